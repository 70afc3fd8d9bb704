package trace

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// ownRoles are those of the columns setting that only recordings have.
var ownRoles = []string{"date", "time", "end", "state"}

// takeColumns moves the items with those roles from the columns setting to
// picks, and leaves the others to netfile.
func (in *input) takeColumns() {
	in.picks = map[string]string{}
	var others []string
	for item := range strings.SplitSeq(in.Columns, ",") {
		role, column, named := strings.Cut(item, "=")
		if role = strings.ToLower(strings.TrimSpace(role)); named && slices.Contains(ownRoles, role) {
			in.picks[role] = strings.TrimSpace(column)
		} else {
			others = append(others, item)
		}
	}
	in.Columns = strings.Join(others, ",")
	for _, choice := range []*string{&in.Format, &in.Combine, &in.Directed, &in.Values} {
		*choice = strings.ToLower(strings.TrimSpace(*choice))
	}
}

// The words in a header that tell what a column is.
var (
	timeWords = strings.Fields(`time times timestamp timestamps datetime date ts epoch unixtime utc simtime zeit zeitstempel uhrzeit datum
		temps heure horodatage tiempo fecha hora tempo tijd czas время дата 时间 時間 時刻 日時`)
	// These stand for the time only if no other column does, and only as the whole name.
	counterWords = strings.Fields(`t step timestep tick round slot timeslot asn frame sweep snapshot window seq seqno seqnum sequence
		sequencenumber sec secs second seconds ms minute minutes hour hours day week`)
	startWords = strings.Fields(`start starttime begin onset`)
	endWords   = strings.Fields(`end endtime stop finish until terminus`)
	// A log of receptions often says how strong each was, which does not make it more or less of a reception.
	signalWords = strings.Fields(`rssi rss lqi snr sinr`)
)

var wordPattern = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\pL+`)

func (t *timedTable) words(c int) []string {
	if c >= len(t.Header) {
		return nil
	}
	words := wordPattern.FindAllString(t.Header[c], 20)
	for k := range words {
		words[k] = strings.ToLower(words[k])
	}
	return words
}

// says reports whether the name of column c has one of the words.
func (t *timedTable) says(c int, words []string) bool {
	return slices.ContainsFunc(t.words(c), func(word string) bool { return slices.Contains(words, word) })
}

// isCounter also takes a name with a unit, such as "t (s)".
func (t *timedTable) isCounter(c int) bool {
	words := t.words(c)
	return slices.Contains(counterWords, strings.Join(words, "")) || len(words) == 2 && slices.Contains(counterWords, words[0]) && len(words[1]) <= 3
}

// isBeside reports whether column c is known to say nothing of the network,
// and the user has not chosen columns.
func (t *timedTable) isBeside(c int) bool {
	return t.in.Columns == "" && (t.isCounter(c) || t.in.Values == "" && t.says(c, signalWords) || c > 2 && t.hasClasses())
}

// hasClasses recognises the rows "t i j Ci Cj" of SocioPatterns, whose last two
// columns give the group of each person.
func (t *timedTable) hasClasses() bool {
	if t.places || t.Header != nil || t.width != 5 || t.time != 0 {
		return false
	}
	classes := map[string]string{}
	for _, row := range t.Sample {
		for c := 1; c <= 2; c++ {
			if class, known := classes[row.Cell(c)]; known && class != row.Cell(c+2) {
				return false
			}
			classes[row.Cell(c)] = row.Cell(c + 2)
		}
	}
	return len(classes) < 2*len(t.Sample) // or else nobody recurs, and nothing is shown
}

func (t *timedTable) columnsWhere(keep func(c int) bool) (columns []int) {
	for c := range t.width {
		if keep(c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// all reports whether column c has cells in the sample, and test accepts each.
func (t *timedTable) all(c int, test func(cell string) bool) bool {
	filled := func(row table.Row) bool { return row.Cell(c) != "" }
	return slices.ContainsFunc(t.Sample, filled) && !slices.ContainsFunc(t.Sample, func(row table.Row) bool { return filled(row) && !test(row.Cell(c)) })
}

func (t *timedTable) titles(columns []int) string {
	var titles []string
	for _, c := range columns[:min(len(columns), 8)] {
		titles = append(titles, t.Title(c))
	}
	return strings.Join(titles, ", ")
}

// findColumns finds the columns that only recordings have: first the user's,
// then by their names, then by their content.
func (t *timedTable) findColumns() error {
	for k, column := range []*int{&t.date, &t.time, &t.end, &t.state} {
		want, ok := t.in.picks[ownRoles[k]]
		if !ok {
			continue
		}
		*column = slices.IndexFunc(t.Header, func(name string) bool { return strings.EqualFold(name, want) })
		if number, err := strconv.Atoi(want); err == nil {
			*column = number - 1
		}
		if *column < 0 || *column >= t.width {
			return t.in.Refuse(0, "the table has no column "+quote([]byte(want)), "choose from "+t.titles(t.columnsWhere(func(int) bool { return true }))+", or by number from 1")
		}
	}
	if t.time < 0 {
		if err := t.findTime(); err != nil {
			return err
		}
	}
	if dates := t.columnsWhere(func(c int) bool { return t.all(c, isDay) }); t.date < 0 && len(dates) == 1 && t.all(t.time, isTimeOfDay) {
		t.date = dates[0]
	}
	if t.places {
		t.end, t.state = -1, -1
		return nil
	}
	for c := range t.width {
		switch {
		case t.end >= 0 || t.state >= 0 || c == t.time:
		case t.says(c, endWords) && (t.says(c, timeWords) || t.says(t.time, startWords)):
			t.end = c
		case t.all(c, func(cell string) bool { return changeOf([]byte(cell)) != 0 }) && !t.says(c, []string{"direction", "dir"}):
			t.state = c
		}
	}
	return nil
}

func (t *timedTable) findTime() error {
	var found []int
	for _, test := range []func(c int) bool{
		func(c int) bool { return t.says(c, timeWords) && !t.says(c, endWords) },
		func(c int) bool { return t.all(c, isStamp) && !t.says(c, endWords) },
		func(c int) bool { return t.Header != nil && slices.Equal(t.words(c), []string{"t"}) },
		t.isCounter,
		func(c int) bool { return t.says(c, startWords) && t.width > 3 },
		func(c int) bool { return t.all(c, isUnixTime) },
	} {
		if found = t.columnsWhere(func(c int) bool { return c != t.date && c != t.end && test(c) }); len(found) > 0 {
			break
		}
	}
	if slices.ContainsFunc(found, func(c int) bool { return t.all(c, isTimeOfDay) }) {
		found = slices.DeleteFunc(found, func(c int) bool { return t.all(c, isDay) })
	}
	if len(found) != 1 && t.Header == nil && t.width > 2 {
		found = t.guessTime(found)
	}
	switch len(found) {
	case 0:
		return t.in.Refuse(0, "no column seems to hold the time", "name it, as in "+t.in.Spell("columns", "time=1")+", or "+
			t.in.bySpelling("leave out --step", "name the file in network.file")+" if the network does not change")
	case 1:
		t.time = found[0]
		return nil
	}
	return t.in.Refuse(0, "several columns could be the time: "+t.titles(found), "choose one, as in "+t.in.Spell("columns", "time="+strconv.Itoa(found[0]+1)))
}

// guessRows is how many rows a guess at the time column is tested on.
const guessRows = 100_000

// guessTime returns the columns of a table without a header that could be the
// time. Beside it, links have two columns that name the same nodes, but never
// the same in one row. If that leaves a choice, the time is the column that rises.
func (t *timedTable) guessTime(candidates []int) []int {
	switch {
	case len(candidates) > 0:
	case t.places:
		candidates = []int{0, 1}
	default:
		candidates = []int{0, t.width - 1}
	}
	candidates = slices.DeleteFunc(candidates, func(c int) bool { return !t.all(c, table.IsNumber) && !t.all(c, isStamp) })
	if t.places { // A table by node and one by time look alike, unless the times have fractions.
		return prefer(candidates, func(c int) bool { return !t.all(c, isWhole) })
	}
	if candidates = slices.DeleteFunc(candidates, func(c int) bool { return !t.leavesEnds(c) }); len(candidates) > 1 {
		return prefer(candidates, t.rises)
	}
	return candidates
}

// prefer returns the columns that test accepts, or all if there are none.
func prefer(columns []int, test func(c int) bool) []int {
	if some := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !test(c) }); len(some) > 0 {
		return some
	}
	return columns
}

// leavesEnds reports whether the first two columns other than c can be the ends of links.
func (t *timedTable) leavesEnds(c int) bool {
	ends := t.columnsWhere(func(other int) bool {
		return other != c && !t.all(other, func(cell string) bool { return cell == "CONN" })
	})
	if len(ends) < 2 {
		return false
	}
	sides, rows, loops, shared := map[string]int{}, 0, 0, false
	t.survey(func(sc *table.Scanner) bool {
		a, b := string(sc.Field(ends[0])), string(sc.Field(ends[1]))
		if rows++; a == b {
			loops++
		}
		sides[a] |= 1
		sides[b] |= 2
		shared = shared || sides[a] == 3 || sides[b] == 3
		return rows < guessRows
	})
	named := !t.all(ends[0], table.IsNumber) && !t.all(ends[1], table.IsNumber)
	return named || shared && loops == 0
}

func (t *timedTable) rises(c int) bool {
	rows, last, rising := 0, 0.0, true
	t.survey(func(sc *table.Scanner) bool {
		n, _ := table.Guess(string(sc.Field(c)))
		rising = rows == 0 || n.Value >= last
		rows, last = rows+1, n.Value
		return rising && rows < guessRows
	})
	return rising
}

func isWhole(cell string) bool { return strings.Trim(cell, "0123456789") == "" }

func isStamp(cell string) bool {
	_, ok := scanStamp([]byte(cell))
	return ok
}

func isDay(cell string) bool {
	s, ok := scanStamp([]byte(cell))
	return ok && s.parts == 0
}

func isTimeOfDay(cell string) bool {
	s, ok := scanStamp([]byte(cell))
	return ok && !s.hasDate()
}

// isUnixTime takes seconds from 1980 to 2100, or those in a smaller unit.
func isUnixTime(cell string) bool {
	n, _ := table.Guess(cell)
	for n.Value > 4.1e9 && n.Value < 1e19 {
		n.Value /= 1000
	}
	return n.Value > 3e8 && n.Value < 4.1e9
}
