package netfile

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// An edge list has a row for each link: two nodes, and maybe a value.
var edgesFormat = format{
	name: "edges", what: "a list of links", fit: fitEdges, read: readEdges,
}

// An edgeList is the state of reading one.
type edgeList struct {
	*sheet
	preamble
	nodes  *nodes
	how    string
	layout layout
	rows   int
	stray  tally // words among names that are numbers

	source, target int
	senses         int // a column, or -1
	// value returns a row's weight, or false to skip the row. It is nil if
	// every link counts as 1.
	value func(*table.Scanner) (float64, bool, error)
	scale *scale
}

func readEdges(in *input) (*parsed, error) {
	s, err := in.records()
	if err != nil {
		return nil, err
	}
	e, err := s.edgeList()
	if err != nil {
		return nil, err
	}
	l := &links{in: in, directedBy: e.directedBy, calledDirected: e.saysDirected, summed: e.multiple}
	l.ends = make([][2]int32, 0, min(bytes.Count(s.text, []byte("\n"))+1, len(s.text)/4, in.limits.rows))
	if c := s.timeColumn(e.layout); c >= 0 {
		l.times = s.title(c)
	}
	if e.dynamic {
		err = e.replay(l)
	} else {
		err = e.readRows(func(sc *table.Scanner, from, to int32, weight float64, s sense) error {
			return l.add(sc.Line, from, to, weight, s)
		})
	}
	if err != nil {
		return nil, err
	}
	l.renumber(e.nodes.sort())
	return &parsed{how: e.kindOfList() + " " + e.how, nodes: e.nodes, links: l, implausible: s.width > 4 && 4*l.loops.count > e.rows}, nil
}

// edgeList finds the columns of the links.
func (s *sheet) edgeList() (*edgeList, error) {
	l, err := s.layout(roleSource, roleTarget, roleValue)
	if err != nil {
		return nil, err
	}
	if err := s.findEnds(l); err != nil {
		return nil, err
	}
	if err := s.checkStates(l); err != nil {
		return nil, err
	}
	e := &edgeList{sheet: s, layout: l, preamble: readPreamble(s), nodes: newNodes(s.in)}
	e.source, e.target, e.senses = l[roleSource], l[roleTarget], s.findSenses(l)
	values, err := e.findValues(l)
	e.how = s.explain(l) + values
	return e, err
}

type rowVisitor func(sc *table.Scanner, from, to int32, weight float64, s sense) error

func (e *edgeList) readRows(visit rowVisitor) error {
	if err := e.read(func(sc *table.Scanner) error { return e.addRow(sc, visit) }); err != nil {
		return err
	}
	return e.finish()
}

// findValues sets e.value, and returns the end of the first note.
func (e *edgeList) findValues(l layout) (how string, err error) {
	const ones = ", each link counts as 1"
	if c := e.width - 1; !l.uses(c) && e.all(c, isDict) {
		if name, err := e.valuesFromDicts(c); err != nil || name != "" {
			return ", value attribute " + quote(name), err
		}
		return ones, nil
	}
	if e.dynamic {
		return ones, nil
	}
	if e.ratings && e.in.Values == "" {
		e.in.warnf("KONECT marks the values as ratings, whose scale has no natural zero; give %s", e.in.either("values", "weight", "none"))
	}
	if e.konect && e.width > 2 && !l.has(roleValue) {
		l[roleValue] = 2 // a fourth column is a time
	}
	if err := e.findValue(l); err != nil {
		return "", err
	}
	e.noteIgnored(l, e.senses)
	c, ok := l[roleValue]
	if !ok {
		return ones, nil
	}
	if e.isEmpty(c) {
		e.in.warnf("%s has no values, so each link counts as 1", e.title(c))
		delete(l, roleValue)
		return ones, nil
	}
	if e.scale, err = e.in.newScale(e.name(c)); err != nil {
		return "", err
	}
	numbers := e.numbers(c)
	e.value = func(sc *table.Scanner) (float64, bool, error) {
		n, ok, err := numbers.parse(sc, c)
		if !ok && err == nil && e.multiple {
			return 1, true, nil // KONECT may leave out a multiplicity of 1
		} else if !ok {
			e.scale.missing.add(sc.Line)
			return 0, false, err
		}
		w, err := e.scale.weight(sc.Line, n)
		return w, err == nil, err
	}
	return "", nil
}

func (s *sheet) isEmpty(c int) bool {
	empty := true
	s.scan(func(sc *table.Scanner) bool {
		empty = table.IsMissing(string(sc.Field(c)))
		return empty
	})
	return empty
}

func (e *edgeList) addRow(sc *table.Scanner, visit rowVisitor) error {
	source, target := sc.Field(e.source), sc.Field(e.target)
	if len(source) == 0 || len(target) == 0 {
		return e.missingEnd(sc)
	}
	e.rows++
	weight := 1.0
	if e.value != nil {
		w, ok, err := e.value(sc)
		if !ok {
			return err
		}
		weight = w
	}
	s := e.sense
	if e.senses >= 0 {
		s = senseOf(sc.Field(e.senses))
	}
	if e.bipartite {
		source, target = append([]byte("left "), source...), append([]byte("right "), target...)
	}
	known := len(e.nodes.byText)
	from, to := e.nodes.number(source), e.nodes.number(target)
	if len(e.nodes.byText) > known && e.in.Format == "" {
		if err := cmp.Or(e.checkName(sc, e.source), e.checkName(sc, e.target)); err != nil {
			return err
		}
	}
	return visit(sc, from, to, weight, s)
}

var halfTuple = regexp.MustCompile(`\A(\([^)]*|\d+\)( \(\d+)?)\z`)

// checkName refuses what stands in for a lost name: a failed formula, half a tuple,
// NaN among numbers, or a value that moved up between blanks.
func (e *edgeList) checkName(sc *table.Scanner, c int) error {
	name, kind := string(sc.Field(c)), e.kind(c)
	lost := table.IsError(name) || strings.ContainsAny(name, "()") && halfTuple.MatchString(name)
	if kind.numeric && !lost {
		lost = table.IsMissing(name) || table.IsNumber(name) && !hasDigit(tidyName(name)) ||
			e.dialect.Separator == table.Blanks && !kind.fractional && isFraction(name)
		if isText(name) && e.stray.count == 0 {
			e.stray.add(sc.Line)
			e.in.warnf("%s on line %d is a node, though most names are numbers", quote(name), sc.Line)
		}
	}
	if lost {
		return e.in.ask(sc.Line, quote(name)+" stands where the other rows name a node", "correct the row", with("format", "edges", "if that is a name"))
	}
	return nil
}

func (e *edgeList) missingEnd(sc *table.Scanner) error {
	if len(sc.Fields) == 1 {
		return refuse(sc.Line, fmt.Sprintf("the row has only %s, but a link needs two nodes (the table is %s)", quote(string(sc.Fields[0])), e.describe()),
			"write one link on each line, not an adjacency list, and a node without links as a link to itself")
	}
	c := e.source
	if len(sc.Field(c)) > 0 {
		c = e.target
	}
	return refuse(sc.Line, e.title(c)+" is empty, but a link needs two nodes", "fill it in, or remove the row")
}

func (e *edgeList) finish() error {
	if e.startsWithCounts() {
		return e.unclearHeader(e.data[0].Line, "the first row could be a link, or the numbers of nodes and links")
	}
	first := e.data[0].Cells
	switch {
	case e.header.Cells != nil || e.in.Header != "" || e.rows < 4:
	case len(first) == 2 && e.width > 2 && first[0] == strconv.Itoa(e.rows-1) && first[1] != first[0] && e.in.Format == "":
		return e.in.ask(e.data[0].Line, "the first row counts the rows below it, as in a METIS graph, but they do not list each link at both its ends",
			"correct them", with("format", "edges", "if they are links"))
	case e.dialect.Separator == ',' && slices.Equal(first, []string{"0", "1", "2"}):
		e.in.warnf("the first row, 0,1,2, was read as a link, though pandas gives nameless columns that header; give %s", e.in.either("header", "yes", "no"))
	}
	e.compareCounts(e.in, len(e.nodes.names), e.rows)
	if e.scale != nil {
		return e.scale.finish()
	}
	return nil
}

// startsWithCounts recognises a first row "NODES LINKS" or "NODES NODES LINKS".
func (e *edgeList) startsWithCounts() bool {
	first := e.data[0].Cells
	if e.header.Cells != nil || e.in.Header != "" || e.rows < 5 || len(first) < e.width || first[len(first)-1] != strconv.Itoa(e.rows-1) {
		return false
	}
	nodes, ok := smallInteger([]byte(first[0]))
	return ok && nodes >= len(e.nodes.names)-2 && (len(first) == 2 || first[0] == first[1])
}
