package trace

import (
	"errors"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/internal/netfile"
)

const (
	k7Header = "{\"channels\": [11, 12]}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\n"
	twoNodes = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 10\n$node_(1) set Y_ 0\n"
)

var (
	unit     = Options{Step: 1}
	directed = with(1, netfile.Options{Directed: "yes"})
	placed   = with(1, netfile.Options{Expect: netfile.Positions})
)

// readings has the steps of each file, as show writes them, and a part of its only warning.
var readings = []struct {
	name, text     string
	options        Options
	steps, warning string
}{
	{"receptions", "time,src,dst\n0,a,b\n0.5,a,b\n1,b,c\n3,a,b\n", unit, "ab|bc||ab", ""},
	{"rows out of order", "time,src,dst\n3,a,b\n1,b,c\n0,a,b\n", unit, "ab|bc||ab", ""},
	{"receptions both ways", "time,src,dst\n0,a,b\n0,b,a\n1,b,a\n", unit, "ab|ab", "--directed yes"},
	{"directed receptions", "time,src,dst\n0,a,b\n0,b,a\n1,b,a\n", directed, "ab|ab=0.5", ""},
	{"combined by min", "time,src,dst\n0,a,b\n0,b,a\n1,b,a\n", with(1, netfile.Options{Directed: "yes", Combine: "min"}), "ab|", ""},
	{"signal and sequence", "seq,timestamp,src,dst,rssi\n7,0,a,b,-80\n9,1,b,c,-70\n", unit, "ab|bc", ""},
	{"sequence as time", "src,dst,seq\na,b,7\nb,c,8\n", unit, "ab|bc", ""},
	{"ratios", "time,source,target,pdr\n0,a,b,0.2\n0.5,a,b,0.6\n1,b,a,0\n2,b,a,1\n", with(1, netfile.Options{Directed: "no"}), "ab=0.4||ab", ""},
	{"ratios that differ", "time,source,target,pdr\n0,a,b,0.2\n0,b,a,0.6\n1,a,b,0.5\n", unit, "ab=0.4|ab=0.25", ""},
	{"weights", "time,source,target,weight\n0,a,b,3\n", unit, "ab=3", "weights"},
	{"self-loop", "time,src,dst\n0,a,b\n1,c,c\n", unit, "ab|", ""},
	{"chosen columns", "x1,x2,x3\na,0,b\nb,1,c\n", with(1, netfile.Options{Columns: "time=x2,source=1,target=3"}), "ab|bc", ""},
	{"tenths", "time,src,dst\n0,a,b\n0.1,a,b\n0.3,b,c\n", Options{Step: 0.1}, "ab|ab||bc", ""},
	{"tenths of a Unix time", "time,src,dst\n1700000000.1,a,b\n1700000000.2,a,b\n1700000000.4,b,c\n", Options{Step: 0.1}, "ab|ab||bc", ""},
	{"nanoseconds", "time,src,dst\n1700000000000000001,a,b\n1700000000000000002,b,c\n", unit, "ab|bc", "nanoseconds"},
	{"decimal comma", "time;src;dst\n0,5;a;b\n1,500;b;c\n", unit, "ab|bc", ""},
	{"step too long", "time,src,dst\n0,a,b\n3,b,c\n", Options{Step: 60}, "ab bc", "one step"},
	{"days of a spreadsheet", "time,src,dst\n45356.4,a,b\n45420.5,b,c\n", Options{Step: 60}, "ab|bc", "spreadsheet"},
	{"step too short", "time,src,dst\n0,a,b\n3,a,b\n", unit, "ab|||ab", "--step 3"},
	{"date and time apart", "date,time,src,dst\n2024-12-31,23:59:59,a,b\n2025-01-01,00:00:00,b,c\n", unit, "ab|bc", ""},
	{"date and time between blanks", "2024-12-31 23:59:59 1 2\n2025-01-01 00:00:00 2 3\n", unit, "12|23", ""},
	{"a later date settles the order", "time,src,dst\n12/01/2024,a,b\n13/01/2024,b,c\n", Options{Step: 86400}, "ab|bc", ""},
	{"chosen order", "time,src,dst\n01/02/2024,a,b\n01/03/2024,b,c\n", Options{Step: 86400, Dates: "mdy"}, "ab|bc", ""},

	{"SocioPatterns", "1700000020\t11\t12\n1700000040\t13\t12\n", Options{Step: 20}, "1112|1213", ""},
	{"SocioPatterns from 0", "20 11 12\n20 12 13\n40 11 12\n", Options{Step: 20}, "1112 1213|1112", ""},
	{"SocioPatterns with classes", "20\t11\t12\t3B\t3B\n20\t12\t13\t3B\t4A\n40\t11\t12\t3B\t3B\n", Options{Step: 20}, "1112 1213|1112", ""},
	{"time last", "11 12 20\n12 13 20\n12 11 40\n", Options{Step: 20}, "1112 1213|1112", ""},

	{"ONE", "0 CONN 1 2 up\n1 C M1 1 2 500\n2 CONN 2 1 down\n4 CONN 2 10 up\n4 CONN 2 10 down\n", unit, "12|12|12||210", ""},
	{"ONE with overlap", "0 CONN 1 2 up\n1 CONN 2 1 up\n1 CONN 1 2 down\n2 CONN 2 1 down\n3 CONN 2 3 up\n", unit, "12|12|12|23", ""},
	{"ONE backwards", "2 CONN 1 2 down\n2 CONN 1 2 up\n0 CONN 1 2 down\n0 CONN 1 2 up\n", unit, "12||12", ""},
	{"ONE without an up", "0 CONN 1 2 down\n1 CONN 2 3 up\n", unit, "|23", "had not begun"},
	{"ONE with a repeated up", "0 CONN 1 2 up\n0 CONN 1 2 up\n1 CONN 1 2 down\n2 CONN 2 3 up\n", unit, "12|12|12 23", "never ends"},
	{"states", "time,a,b,event\n0,x,y,up\n1,x,y,DOWN\n2,y,z,up\n", unit, "xy|xy|yz", ""},
	{"intervals", "start,end,node1,node2\n0,1,a,b\n1,3,b,c\n", unit, "ab|ab bc|bc|bc", ""},

	{"K7", k7Header + "2018-01-11T16:00:00.0,0,1,11,-70,0.8,100\n2018-01-11T16:00:01.0,0,1,12,-70,0.4,100\n" +
		"2018-01-11T16:00:01.5,0,1,12,-70,0.8,100\n2018-01-11T16:00:03.0,1,0,,-70,1,100\n", unit, "01=0.2|01=0.35|01=0.4|01=0.9", ""},
	{"K7 undirected", k7Header + "2018-01-11 16:00:00,0,1,,-70,0.8,100\n2018-01-11 16:00:01,1,0,,-70,0,100\n",
		with(1, netfile.Options{Directed: "no"}), "01=0.8|01=0.4", ""},

	{"tracks", "time,node,x,y\n2,a,3,0\n0,a,1,0\n0,b,5,5\n0.5,a,2,0\n", unit, "a(2 0) b(5 5)|a(2 0) b(5 5)|a(3 0) b(5 5)", ""},
	{"a late track", "time,node,x,y\n0,a,1,0\n1,b,5,5\n", unit, "a(1 0) b(5 5)|a(1 0) b(5 5)", "wait at its first position"},
	{"two places at once", "time,node,x,y\n0,a,2,0\n0,a,1,0\n", unit, "a(2 0)", "same time"},
	{"tracks without a header", "0 a 1.5 0\n0 b 5 5\n1 a 2.5 0\n", placed, "a(1.5 0) b(5 5)|a(2.5 0) b(5 5)", ""},
	{"setdest", twoNodes + "$god_ set-dist 0 1 1\n$ns_ at 0.5 \"$node_(0) setdest 3 4 2\"\n$ns_ at 4 \"$god_ set-dist 0 1 2\"\n", unit,
		"0(0 0) 1(10 0)|0(0.6 0.8) 1(10 0)|0(1.8 2.4) 1(10 0)|0(3 4) 1(10 0)|0(3 4) 1(10 0)", ""},
	{"setdest that turns and stops", twoNodes + "$ns_ at 3 \"$node_(1) setdest 0 0 0\"\n$ns_ at 0 \"$node_(1) setdest 100 0 1\"\n" +
		"$ns_ at 2 \"$node_(1) setdest 12 50 2\"\n$ns_ at 4 \"$node_(0) set Y_ 7\"\n", Options{Step: 2}, "0(0 0) 1(10 0)|0(0 0) 1(12 0)|0(0 7) 1(12 2)", ""},
}

func TestReadings(t *testing.T) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			r := read(t, c.text, c.options)
			if got := show(r); got != c.steps {
				t.Errorf("steps %q, want %q; notes %q", got, c.steps, r.Notes)
			}
			if c.warning == "" && r.Warnings != nil || c.warning != "" && (len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], c.warning)) {
				t.Errorf("warnings %q, want %q", r.Warnings, c.warning)
			}
		})
	}
}

var refusals = []struct {
	text    string
	options Options
	message string
}{
	{"time,src,dst\n01/02/2024,a,b\n01/03/2024,b,c\n", unit,
		`log:2: the date "01/02/2024" is ambiguous, and no other date settles it; choose 1 February 2024 (--dates dmy) or 2 January 2024 (--dates mdy)`},
	{"time,src,dst\n25/12/24,a,b\n", with(1, netfile.Options{Spelling: netfile.ConfigKeys}), `24 December 2025 (network.dates = "ymd")`},
	{"time,src,dst\n13/01/2024,a,b\n01/13/2024,b,c\n", unit, `log:3: "01/13/2024" is not a date with the day first`},
	{"time,src,dst\n2023-02-29,a,b\n", unit, "is not a date"},
	{"time,src,dst\n2024-01-01 10:00Z,a,b\n2024-01-01 10:01,a,b\n", unit, "log:3: the time \"2024-01-01 10:01\" is a date without a time zone"},
	{"time,src,dst\n23:59:59,a,b\n00:00:01,a,b\n", unit, "midnight"},
	{"time,src,dst\n0,a,b\n1,a,b\nsoon,a,b\n", unit, `log:4: "soon" is not a time`},
	{"time,src,dst\n0,a,b\n1,a,b\nNaN,a,b\n", unit, "log:4: "},
	{"time,src,dst\n0,a,b\n,a,b\n", unit, `log:3: "time" is empty`},
	{"time;src;dst\n1.500;a;b\n", unit, "--decimal comma"},
	{"time,src,dst\n0,a,b\n1700000000,a,b\n", unit, "from 0 (line 2) to 1700000000 (line 3)"},
	{"source,target,pdr\na,b,0.5\n", unit, "no column seems to hold the time"},
	{"tx_time,rx_time,src,dst\n0,1,a,b\n", unit, `several columns could be the time: "tx_time", "rx_time"`},
	{"1 2 3\n2 3 4\n3 4 5\n", unit, "several columns could be the time: column 1, column 3"},
	{"0 1 1.5 2\n0 2 5 5\n1 1 2.5 0\n", placed, "several columns could be the time"},
	{"time,src,dst\n0,a,b\n", with(1, netfile.Options{Columns: "time=when"}), `no column "when"`},
	{"time,src,dst\n0,a,b\n", placed, "has links, not positions"},
	{"time,node,x,y\n0,a,1,2\n", with(1, netfile.Options{Expect: netfile.Links}), "has positions, not links"},
	{"time,src,dst\n0,a,b\n", Options{}, "step above 0"},
	{"time,src,dst\n0,a,b\n", Options{Step: 1, Dates: "dym"}, "not one of dmy"},
	{"start,end,node1,node2\n5,1,a,b\n", unit, "log:2: the contact ends before it begins"},
	{"0 CONN 1 2 up\n1 CONN 1 2 sideways\n", unit, "log:2: the row is not an event"},
	{twoNodes + "$ns_ at 1 \"$node_(2) setdest 1 1 1\"\n", unit, "log:5: node 2 has no position at the start"},
	{twoNodes + "$node_($i) set X_ $xx\n", unit, "log:5: the line is not a movement in plain numbers"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		_, err := Read(strings.NewReader(c.text), "log", c.options)
		if _, ok := errors.AsType[*netfile.Error](err); !ok || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%q: error %v, want %s", c.text, err, c.message)
		}
	}
}

func TestTimesAsPeopleWriteThem(t *testing.T) {
	for want, spellings := range map[string][]string{
		"2024-12-31 23:05:09": {
			"2024-12-31T23:05:09", "2024/12/31 23:05:09.000", "31/12/2024 23:05:09", "12/31/2024 11:05:09 PM", "31.12.2024 23:05:09", "31.12.24 23:05:09",
			"12/31/24 23:05:09", "31-Dec-2024 23:05:09", "31-Dec-24 23:05:09", "December 31st, 2024 at 11:05:09 pm", "Tue Dec 31 23:05:09 2024",
			"31. Dez. 2024, 23:05:09", "20241231T230509", "20241231230509", "2024-12-31_23:05:09",
		},
		"2024-12-31 23:05:09Z": {
			"2024-12-31T23:05:09Z", "2025-01-01T00:05:09+01:00", "2024-12-31 18:05:09 -0500", "2025-01-01 04:35:09+05:30",
			"[31/Dec/2024:23:05:09 +0000]", "Tue, 31 Dec 2024 23:05:09 GMT", "Tue Dec 31 23:05:09 UTC 2024",
		},
		"2024-12-31 23:05:09.25": {"2024-12-31 23:05:09.25", "2024-12-31 23:05:09,250"},
		"2024-12-31 00:05:00":    {"2024-12-31 0:05", "12/31/2024 12:05 AM"},
		"00:05:09.5":             {"0:05:09.5", "05:09.500"},
		"1500":                   {"1500", "1.5e3", "1500.0", "1,500.0"},
		"-2.5":                   {"-2.5"},
	} {
		for _, spelling := range spellings {
			r, err := Read(strings.NewReader("time\tsrc\tdst\n"+spelling+"\ta\tb\n"), "log", unit)
			if err != nil {
				t.Errorf("%s: %v", spelling, err)
			} else if got := r.Time(0); got != want {
				t.Errorf("%s is read as %s, want %s", spelling, got, want)
			}
		}
	}
}

// FuzzRead wants an *Error or a recording whose steps add up to its mean.
func FuzzRead(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text, c.options.Directed == "yes")
	}
	for _, c := range refusals {
		f.Add(c.text, false)
	}
	f.Fuzz(func(t *testing.T, text string, isDirected bool) {
		options := unit
		if isDirected {
			options = directed
		}
		r, err := Read(strings.NewReader(text), "log", options)
		if _, ok := errors.AsType[*netfile.Error](err); err != nil && !ok {
			t.Fatalf("error %v of type %T", err, err)
		}
		if err != nil || r.Steps > 10_000 {
			return
		}
		if r.Graph == nil {
			if r, err = r.Within(t.Context(), 5); err != nil {
				return // coordinates too large for distances
			}
		}
		checkMean(t, r)
	})
}

func checkMean(t *testing.T, r *Recording) {
	t.Helper()
	means, steps := make([]float64, len(r.Graph.Links())), 0
	for c := r.Cursor(); c.Next(); steps++ {
		index, value := c.Links()
		for k, link := range index {
			if means[link] += value[k] / float64(r.Steps); k > 0 && link <= index[k-1] {
				t.Fatalf("step %d has the links %v", steps, index)
			}
		}
	}
	for k, l := range r.Graph.Links() {
		if steps != r.Steps || !near(means[k], l.Weight, 1e-9*l.Weight+1e-300) {
			t.Fatalf("link %d has the mean %g over %d steps, want %g over %d", k, means[k], steps, l.Weight, r.Steps)
		}
	}
}
