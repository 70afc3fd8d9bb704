package trace

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A timedTable is an edge list or a table of positions with a time in each row.
type timedTable struct {
	*netfile.Table
	in     *input
	width  int
	places bool // the rows are positions

	// The columns that only recordings have, or −1.
	time, date, end, state int
	joined                 []byte
}

func (in *input) readTable() (*Recording, error) {
	if in.Format != "" && in.Format != "edges" && in.Format != "positions" {
		return nil, in.Refuse(0, "the file is not a recording in the "+in.Format+" format", "leave out "+in.Spell("format", in.Format))
	}
	sheet, err := in.Table()
	if err != nil {
		return nil, err
	}
	t := &timedTable{Table: sheet, in: in, width: len(sheet.Header), time: -1, date: -1, end: -1, state: -1}
	for _, row := range t.Sample {
		t.width = max(t.width, len(row.Cells))
	}
	ends := t.hasRoles("source", "target")
	coordinates := t.hasRoles("x", "y") || t.hasRoles("latitude", "longitude")
	if in.Expect == netfile.Positions && ends && !coordinates && in.Columns == "" {
		return nil, in.noPositions()
	}
	t.places = in.Format == "positions" || in.Format == "" && (in.Expect == netfile.Positions || coordinates && !ends)
	if err := t.findColumns(); err != nil {
		return nil, err
	}
	in.clock.survey = func(visit func([]byte) bool) {
		t.survey(func(sc *table.Scanner) bool { return visit(t.cell(sc, t.time)) })
	}
	if t.places {
		return t.readTracks()
	}
	return t.readLinks(ends)
}

// hasRoles reports whether the header or the user gives each role to a column.
func (t *timedTable) hasRoles(roles ...string) bool {
	return !slices.ContainsFunc(roles, func(role string) bool {
		return !strings.Contains(","+t.in.Columns, ","+role+"=") && len(t.columnsWhere(func(c int) bool { return t.Role(c) == role })) == 0
	})
}

var errEnough = errors.New("the survey has seen enough")

// survey visits the rows until visit returns false. What is wrong with a row is
// reported when the table is read.
func (t *timedTable) survey(visit func(*table.Scanner) bool) {
	_ = t.Rows(func(sc *table.Scanner) error {
		if !visit(sc) {
			return errEnough
		}
		return nil
	})
}

// cell returns the time in column c, after the date if that has its own column.
func (t *timedTable) cell(sc *table.Scanner, c int) []byte {
	if t.date < 0 || len(sc.Field(c)) == 0 {
		return sc.Field(c)
	}
	t.joined = append(append(append(t.joined[:0], sc.Field(t.date)...), ' '), sc.Field(c)...)
	return t.joined
}

func (t *timedTable) readTime(sc *table.Scanner, c int) (float64, error) {
	if len(sc.Field(c)) == 0 {
		return 0, t.in.Refuse(sc.Line, t.Title(c)+" is empty, but should hold a time", "fill it in, or remove the row")
	}
	return t.in.clock.read(sc.Line, t.cell(sc, c))
}

// taken returns the columns that netfile is not to read, and how they are read here.
func (t *timedTable) taken() (columns []int, how string) {
	for k, c := range []int{t.date, t.time, t.end, t.state} {
		if c >= 0 {
			columns, how = append(columns, c), fmt.Sprintf("%s, %s %s", how, ownRoles[k], t.Title(c))
		}
	}
	aside := t.columnsWhere(func(c int) bool { return !slices.Contains(columns, c) && t.isBeside(c) })
	if len(aside) > 0 {
		t.in.Notef("ignored %s", t.titles(aside))
	}
	return append(columns, aside...), how
}

func (t *timedTable) readLinks(saysDirection bool) (*Recording, error) {
	l, kind := t.in.newLog(instants), "a log of links over time "
	if t.end >= 0 || t.state >= 0 {
		l.meaning, kind = contacts, "contacts, each on from its beginning to its end "
	}
	l.saysDirection = saysDirection
	without, own := t.taken()
	names, how, err := t.Links(without, func(sc *table.Scanner, from, to int32, weight float64) error {
		time, err := t.readTime(sc, t.time)
		switch {
		case err != nil:
			return err
		case l.meaning == contacts:
			return t.addContact(l, sc, row{time, weight, from, to})
		}
		return l.add(sc.Line, row{time, weight, from, to})
	})
	if err != nil {
		return nil, err
	}
	return l.recording("edges", kind+how+own, names)
}

func (t *timedTable) addContact(l *log, sc *table.Scanner, r row) (err error) {
	if r.value != 1 {
		return t.in.Refuse(sc.Line, "the contact has a value, but a contact is either on or off", "give "+t.in.Spell("values", "none")+" to count each as 1")
	}
	if t.state >= 0 {
		if r.value = changeOf(sc.Field(t.state)); r.value == 0 {
			return t.in.Refuse(sc.Line, t.Title(t.state)+" is "+quote(sc.Field(t.state)), "write up or down")
		}
		return l.add(sc.Line, r)
	}
	end := row{value: -1, from: r.from, to: r.to}
	if end.time, err = t.readTime(sc, t.end); err != nil {
		return err
	}
	if end.time < r.time {
		return t.in.Refuse(sc.Line, "the contact ends before it begins", "correct "+t.Title(t.time)+" or "+t.Title(t.end))
	}
	return cmp.Or(l.add(sc.Line, r), l.add(sc.Line, end))
}

// A fix is a row of a table of positions.
type fix struct {
	time      float64
	node, row int32
}

func (t *timedTable) readTracks() (*Recording, error) {
	var fixes []fix
	without, own := t.taken()
	names, points, how, err := t.Places(without, func(sc *table.Scanner, node int32) error {
		if len(fixes) == maxRows {
			return t.in.tooManyRows(sc.Line)
		}
		time, err := t.readTime(sc, t.time)
		fixes = append(fixes, fix{time, node, int32(len(fixes))})
		return err
	})
	if err != nil {
		return nil, err
	}
	r, err := t.in.newRecording("positions", names.Sorted)
	if err != nil {
		return nil, err
	}
	for k := range fixes {
		fixes[k].node = names.Index[fixes[k].node]
	}
	t.in.hold(r, fixes, points)
	t.in.describe(r, "tracks, where a position holds until the next of its node "+how+own)
	return r, nil
}

// hold sets the tracks: in each step a node is at its last fix up to the end of that step.
func (in *input) hold(r *Recording, fixes []fix, points []rgg.Point) {
	slices.SortFunc(fixes, func(a, b fix) int {
		if a.time != b.time {
			return cmp.Compare(a.time, b.time)
		}
		p, q := points[a.row], points[b.row]
		return cmp.Or(int(a.node-b.node), cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z))
	})
	var late, twice []string
	moves, latest := make([]move, 0, len(fixes)), slices.Repeat([]int{-1}, len(r.Names))
	for k, f := range fixes {
		m := move{r.timeline.stepOf(f.time), f.node, points[f.row]}
		if before := fixes[max(k-1, 0)]; before.node == f.node && before.time == f.time && points[before.row] != m.at {
			twice = append(twice, r.Names[f.node])
		}
		switch last := latest[f.node]; {
		case last >= 0 && moves[last].step == m.step:
			moves[last] = m
			continue
		case last < 0 && m.step > 0:
			late = append(late, r.Names[f.node])
			moves = append(moves, move{0, f.node, m.at})
		}
		latest[f.node], moves = len(moves), append(moves, m)
	}
	if len(late) > 0 {
		in.Warnf("the first step has no position for %s, such as %q; such a node is taken to wait at its first position", phrase.Count(len(late), "node"), late[0])
	}
	if len(twice) > 0 {
		in.Warnf("dropped %s that a node, such as %q, has at the same time as another; write the times more precisely", phrase.Count(len(twice), "position"), twice[0])
	}
	r.tracks.moves = sortBy(moves, r.Steps, func(m *move) int32 { return m.step })
	r.setStart()
}
