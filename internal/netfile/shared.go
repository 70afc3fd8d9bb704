package netfile

import (
	"cmp"
	"io"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A Source is a file as decoded text. Readers of recordings over time use it to
// treat compression, encodings, tables and names as Read does.
type Source struct {
	SHA256 string // of the file's bytes, in hexadecimal

	name string
	in   *input
}

// Open decompresses and decodes r within the size limit. Errors call it name.
func Open(r io.Reader, name string, o Options) (*Source, error) {
	s := &Source{name: name, in: &input{Options: o, limits: defaultLimits}}
	err := s.in.normalize()
	if err == nil {
		s.SHA256, err = s.in.load(r)
	}
	if err == nil {
		err = s.in.chooseSheet()
	}
	if err != nil {
		return nil, named(name, err)
	}
	return s, nil
}

// Text returns the content as UTF-8 with LF line ends.
func (s *Source) Text() []byte { return s.in.text }

// Notes returns the notes so far, after one that says "read as " and how.
func (s *Source) Notes(how string) []string { return s.in.allNotes(how) }

// Warnings returns the guesses so far that change the answer.
func (s *Source) Warnings() []string { return s.in.warnings }

// Notef adds a note.
func (s *Source) Notef(format string, args ...any) { s.in.notef(format, args...) }

// Warnf adds a warning.
func (s *Source) Warnf(format string, args ...any) { s.in.warnf(format, args...) }

// Spell writes an option with its value as the user would type it.
func (s *Source) Spell(name, value string) string { return s.in.spell(name, value) }

// Refuse returns an *Error about a line of the file, or about all of it if line is 0.
func (s *Source) Refuse(line int, cause, remedy string) error {
	return named(s.name, refuse(line, cause, remedy))
}

// A Table is a Source whose separator and header have been found.
type Table struct {
	Header []string    // nil if there is none
	Sample []table.Row // the first rows of data

	source *Source
	sheet  *sheet
}

// Table reads the text as a table.
func (s *Source) Table() (*Table, error) {
	sheet, err := s.in.records()
	if err != nil {
		return nil, named(s.name, err)
	}
	return &Table{Header: sheet.header.Cells, Sample: sheet.data, source: s, sheet: sheet}, nil
}

// Role returns the role that the header gives column c, as the columns setting
// calls it ("source", "node", "x", "latitude", …), or "".
func (t *Table) Role(c int) string { return string(roleOf(t.sheet.name(c))) }

// Title is what messages call column c.
func (t *Table) Title(c int) string { return t.sheet.title(c) }

// Rows calls visit for each row of data.
func (t *Table) Rows(visit func(*table.Scanner) error) error {
	return named(t.source.name, t.sheet.read(visit))
}

// Names are the nodes of a file, sorted.
type Names struct {
	Sorted []string
	// Index gives the place in Sorted of a number that a visitor was given.
	Index []int32
}

func (s *Source) names(n *nodes) Names {
	n.report(s.in)
	index := n.sort()
	return Names{n.names, index}
}

// A LinkVisitor is given a row with its nodes and its weight, which is 1 if the
// table has no values.
type LinkVisitor func(row *table.Scanner, from, to int32, weight float64) error

// Links reads the table as an edge list, as if it lacked the columns in without.
// Self-loops are visited too. how describes the columns that were read.
func (t *Table) Links(without []int, visit LinkVisitor) (names Names, how string, err error) {
	t.sheet.hidden = without
	e, err := t.sheet.edgeList()
	if err == nil && e.dynamic {
		err = refuse(0, "the rows of a dynamic KONECT file add and remove links, which cannot be followed over time", "write up or down in a column named state")
	}
	if err == nil {
		err = e.readRows(func(sc *table.Scanner, from, to int32, weight float64, _ sense) error {
			return visit(sc, from, to, weight)
		})
	}
	if err != nil {
		return Names{}, "", named(t.source.name, err)
	}
	return t.source.names(e.nodes), e.how, nil
}

// Places reads the table as positions of nodes that may recur, as if it lacked
// the columns in without. It visits each row, and returns the rows' positions
// in metres.
func (t *Table) Places(without []int, visit func(row *table.Scanner, node int32) error) (names Names, at []rgg.Point, how string, err error) {
	s, n := t.sheet, newNodes(t.source.in)
	s.hidden, s.tracks = without, true
	l, err := s.positionLayout()
	if err == nil && !l.has(roleNode) {
		err = refuse(s.data[0].Line, "no column names the nodes", "give "+s.in.spell("columns", "node=COLUMN"))
	}
	if err == nil {
		at, err = s.readPoints(l, func(sc *table.Scanner) error {
			name, err := s.nodeName(sc, l[roleNode])
			if err != nil {
				return err
			}
			return visit(sc, n.number(name))
		})
	}
	if err != nil {
		return Names{}, nil, "", named(t.source.name, err)
	}
	return t.source.names(n), at, s.explain(l), nil
}

// IsK7 reports whether the text is a K7 trace.
func (s *Source) IsK7() bool { return isK7(s.in.text) }

// A K7Row is one measurement of one direction of a link.
type K7Row struct {
	Line     int
	Time     []byte // valid during the visit
	From, To int32
	Channel  int // an index into the header's channels, or AllChannels
	PDR      float64
}

// K7 visits the rows of a K7 trace, and returns how many channels it lists.
func (s *Source) K7(visit func(K7Row) error) (names Names, channels int, err error) {
	n := newNodes(s.in)
	if channels, err = s.in.k7Rows(n, visit); err != nil {
		return Names{}, 0, named(s.name, err)
	}
	return s.names(n), channels, nil
}

// Combiner returns how the combine setting joins the two directions of a link.
func (o *Options) Combiner() func(up, down float64) float64 {
	return combiners[cmp.Or(o.Combine, "mean")]
}

// Differ reports whether two directions differ by more than rounding, which
// makes a file directed.
func Differ(up, down float64) bool { return max(up-down, down-up) > 1e-12*max(up, down) }

func (s *sheet) isHidden(c int) bool { return slices.Contains(s.hidden, c) }
