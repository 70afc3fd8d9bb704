package netfile

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/internal/phrase"
)

// A K7 trace has a JSON object that lists the channels, and then a table of
// delivery ratios by sender, receiver, channel and time.
var k7Format = format{
	name:    "k7",
	fit:     func(in *input) fit { return fitIf(isK7(in.text), certain) },
	read:    readK7,
	ignores: []string{"columns"},
}

func isK7(text []byte) bool {
	fields, end := jsonPrologue(text)
	rest := bytes.TrimSpace(text[end:])
	return fields != nil && len(rest) > 0 && (fields["channels"] != nil || bytes.HasPrefix(rest, []byte("datetime")))
}

// jsonPrologue returns the short JSON object that text starts with, and its end.
func jsonPrologue(text []byte) (fields map[string]json.RawMessage, end int) {
	d := json.NewDecoder(bytes.NewReader(text[:min(len(text), 1<<16)]))
	if d.Decode(&fields) != nil {
		return nil, 0
	}
	return fields, int(d.InputOffset())
}

// AllChannels stands for the empty channel of a row.
const AllChannels = -1

// A trace holds the sums of a K7 file, in the order of their first rows.
type trace struct {
	channels int
	repeats  bool // some link was measured twice on a channel
	cells    []traceCell
	index    map[traceKey]int
}

type traceKey struct {
	from, to int32
	channel  int // an index into channels, or AllChannels
}

type traceCell struct {
	traceKey
	line      int
	sum, rows float64
}

func readK7(in *input) (p *parsed, err error) {
	t := &trace{index: map[traceKey]int{}}
	p = &parsed{nodes: newNodes(in), links: &links{in: in, directedBy: "it is a K7 trace"}}
	if t.channels, err = in.k7Rows(p.nodes, t.add); err != nil {
		return nil, err
	}
	p.how = fmt.Sprintf("a K7 trace: pdr averaged over time, then over %s, where one without rows counts as 0", phrase.Count(t.channels, "channel"))
	if in.Repeats == "sum" {
		in.notef("%s has no effect on the k7 format", in.spell("repeats", "sum"))
	}
	if t.repeats && in.Repeats != "mean" {
		in.warnf("the trace measures its links several times, and a mean hides how they change; %s", in.overTimeOrMean())
	}
	if err := t.average(p.links); err != nil {
		return nil, err
	}
	p.links.renumber(p.nodes.sort())
	return p, nil
}

// k7Rows visits the measurements, and returns the number of channels.
func (in *input) k7Rows(n *nodes, visit func(K7Row) error) (int, error) {
	fields, end := jsonPrologue(in.text)
	var channels []float64
	if json.Unmarshal(fields["channels"], &channels) != nil || len(channels) == 0 {
		return 0, refuse(1, "the K7 header does not list the channels", `start the file with a line like {"channels": [11, 12]}`)
	}
	slices.Sort(channels)
	channels = slices.Compact(channels)
	s, err := in.newSheet(in.text[end:], 1+bytes.Count(in.text[:end], []byte("\n")))
	if err != nil {
		return 0, err
	}
	if err := s.findHeader(); err != nil {
		return 0, err
	}
	if err := s.k7Table(channels, n, visit); err != nil {
		return 0, err
	}
	var stated int
	if json.Unmarshal(fields["node_count"], &stated) == nil && stated > len(n.names) {
		in.warnf("the header announces %d nodes, but only the %d that have rows are counted", stated, len(n.names))
	}
	return len(channels), nil
}

func (s *sheet) k7Table(listed []float64, n *nodes, visit func(K7Row) error) error {
	var columns [4]int
	for k, name := range []string{"src", "dst", "channel", "pdr"} {
		if columns[k] = findName(s.header.Cells, name); columns[k] < 0 {
			return refuse(s.rows[0].Line, "the K7 table has no column "+quote(name), "start it with datetime,src,dst,channel,mean_rssi,pdr,tx_count")
		}
	}
	src, dst, channel, pdr := columns[0], columns[1], columns[2], columns[3]
	scale, err := s.in.newScale(s.name(pdr))
	if err != nil {
		return err
	}
	channels, values := s.numbers(channel), s.numbers(pdr)
	datetime := max(findName(s.header.Cells, "datetime"), 0)
	var unlisted, endless tally
	err = s.read(func(sc *table.Scanner) error {
		if len(sc.Field(src)) == 0 || len(sc.Field(dst)) == 0 {
			endless.add(sc.Line)
			return nil
		}
		c, hasChannel, err := channels.parse(sc, channel)
		if err != nil {
			return err
		}
		value, ok, err := values.parse(sc, pdr)
		if !ok {
			scale.missing.add(sc.Line)
			return err
		}
		row := K7Row{Line: sc.Line, Time: sc.Field(datetime), From: n.number(sc.Field(src)), To: n.number(sc.Field(dst)), Channel: AllChannels}
		if hasChannel {
			if row.Channel, ok = slices.BinarySearch(listed, c.Value); !ok {
				unlisted.add(sc.Line)
				return nil
			}
		}
		if row.PDR, err = scale.weight(sc.Line, value); err != nil {
			return err
		}
		return visit(row)
	})
	if err != nil {
		return err
	}
	if endless.count > 0 {
		s.in.notef("skipped %s, which K7 allows for a mean over several links", endless.of("row without src or dst"))
	}
	if unlisted.count > 0 {
		s.in.notef("skipped %s", unlisted.of("row on a channel that the header does not list"))
	}
	return scale.finish()
}

func (t *trace) add(row K7Row) error {
	key := traceKey{row.From, row.To, row.Channel}
	k, ok := t.index[key]
	if !ok {
		k, t.index[key] = len(t.cells), len(t.cells)
		t.cells = append(t.cells, traceCell{traceKey: key, line: row.Line})
	}
	t.repeats = t.repeats || ok
	t.cells[k].sum += row.PDR
	t.cells[k].rows++
	return nil
}

// average adds one row to l for each direction that the trace has.
func (t *trace) average(l *links) error {
	type direction struct {
		common   traceCell // its rows for all channels, with the line of its first row
		sum      float64   // of the means of the channels that have rows of their own
		channels int
	}
	var directions []direction
	index := map[traceKey]int{}
	for _, cell := range t.cells {
		key := traceKey{cell.from, cell.to, AllChannels}
		if _, ok := index[key]; !ok {
			index[key] = len(directions)
			common := traceCell{traceKey: key, line: cell.line}
			if k, ok := t.index[key]; ok {
				common = t.cells[k]
			}
			directions = append(directions, direction{common: common})
		}
		if d := &directions[index[key]]; cell.channel != AllChannels {
			d.sum += (cell.sum + d.common.sum) / (cell.rows + d.common.rows)
			d.channels++
		}
	}
	for _, d := range directions {
		if d.common.rows > 0 {
			d.sum += float64(d.common.sum / d.common.rows * float64(t.channels-d.channels))
		}
		weight := d.sum / float64(t.channels)
		if l.in.Values == "none" && weight > 0 {
			weight = 1
		}
		if err := l.add(d.common.line, d.common.from, d.common.to, weight, unstated); err != nil {
			return err
		}
	}
	return nil
}
