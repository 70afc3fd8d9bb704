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
	name: "k7",
	detect: func(in *input) (bool, error) {
		fields, end := jsonPrologue(in.text)
		rest := bytes.TrimSpace(in.text[end:])
		return fields != nil && len(rest) > 0 && (fields["channels"] != nil || bytes.HasPrefix(rest, []byte("datetime"))), nil
	},
	read:    readK7,
	ignores: []string{"columns"},
}

// jsonPrologue returns the short JSON object that text starts with, and its end.
func jsonPrologue(text []byte) (fields map[string]json.RawMessage, end int) {
	d := json.NewDecoder(bytes.NewReader(text[:min(len(text), 1<<16)]))
	if d.Decode(&fields) != nil {
		return nil, 0
	}
	return fields, int(d.InputOffset())
}

// allChannels stands for the empty channel of a row.
const allChannels = -1

// A trace holds the sums of a K7 file, in the order of their first rows.
type trace struct {
	channels []float64
	cells    []traceCell
	index    map[traceKey]int
}

type traceKey struct {
	from, to int32
	channel  int // an index into channels, or allChannels
}

type traceCell struct {
	traceKey
	line      int
	sum, rows float64
}

func readK7(in *input) (*parsed, error) {
	fields, end := jsonPrologue(in.text)
	t := &trace{index: map[traceKey]int{}}
	if json.Unmarshal(fields["channels"], &t.channels) != nil || len(t.channels) == 0 {
		return nil, refuse(1, "the K7 header does not list the channels", `start the file with a line like {"channels": [11, 12]}`)
	}
	slices.Sort(t.channels)
	t.channels = slices.Compact(t.channels)
	s, err := in.newSheet(in.text[end:], 1+bytes.Count(in.text[:end], []byte("\n")))
	if err != nil {
		return nil, err
	}
	if err := s.findHeader(); err != nil {
		return nil, err
	}
	p := &parsed{
		how:   fmt.Sprintf("a K7 trace: pdr averaged over time, then over %s, where one without rows counts as 0", phrase.Count(len(t.channels), "channel")),
		nodes: newNodes(in),
		links: &links{in: in, directedBy: "it is a K7 trace"},
	}
	if err := t.readRows(s, p.nodes); err != nil {
		return nil, err
	}
	if err := t.average(p.links); err != nil {
		return nil, err
	}
	var stated int
	if json.Unmarshal(fields["node_count"], &stated) == nil && stated > len(p.nodes.names) {
		in.notef("the header announces %d nodes, but only the %d that have rows are counted", stated, len(p.nodes.names))
	}
	p.links.renumber(p.nodes.sort())
	return p, nil
}

func (t *trace) readRows(s *sheet, n *nodes) error {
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
	var unlisted tally
	err = s.read(func(sc *table.Scanner) error {
		if len(sc.Field(src)) == 0 || len(sc.Field(dst)) == 0 {
			return refuse(sc.Line, "src or dst is empty, but a link needs two nodes", "fill it in, or remove the row")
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
		key := traceKey{n.number(sc.Field(src)), n.number(sc.Field(dst)), allChannels}
		if hasChannel {
			if key.channel, ok = slices.BinarySearch(t.channels, c.Value); !ok {
				unlisted.add(sc.Line)
				return nil
			}
		}
		w, err := scale.weight(sc.Line, value)
		t.add(sc.Line, key, w)
		return err
	})
	if err != nil {
		return err
	}
	if unlisted.count > 0 {
		s.in.notef("skipped %s", unlisted.of("row on a channel that the header does not list"))
	}
	return scale.finish()
}

func (t *trace) add(line int, key traceKey, pdr float64) {
	k, ok := t.index[key]
	if !ok {
		k, t.index[key] = len(t.cells), len(t.cells)
		t.cells = append(t.cells, traceCell{traceKey: key, line: line})
	}
	t.cells[k].sum += pdr
	t.cells[k].rows++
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
		key := traceKey{cell.from, cell.to, allChannels}
		if _, ok := index[key]; !ok {
			index[key] = len(directions)
			common := traceCell{traceKey: key, line: cell.line}
			if k, ok := t.index[key]; ok {
				common = t.cells[k]
			}
			directions = append(directions, direction{common: common})
		}
		if d := &directions[index[key]]; cell.channel != allChannels {
			d.sum += (cell.sum + d.common.sum) / (cell.rows + d.common.rows)
			d.channels++
		}
	}
	for _, d := range directions {
		if d.common.rows > 0 {
			d.sum += float64(d.common.sum / d.common.rows * float64(len(t.channels)-d.channels))
		}
		weight := d.sum / float64(len(t.channels))
		if l.in.Values == "none" && weight > 0 {
			weight = 1
		}
		if err := l.add(d.common.line, d.common.from, d.common.to, weight, unstated); err != nil {
			return err
		}
	}
	return nil
}
