package netfile

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// findEnds completes the layout with the columns that name a link's two nodes.
func (s *sheet) findEnds(l layout) error {
	if l.has(roleSource) && l.has(roleTarget) {
		return nil
	}
	free := slices.DeleteFunc(s.used(), l.uses)
	choice := "give " + s.in.spell("columns", "SOURCE,TARGET[,VALUE]")
	if l.has(roleSource) || l.has(roleTarget) {
		return s.findOtherEnd(l, free, choice)
	}
	if a, b, ok := s.namedPair(free); ok {
		l[roleSource], l[roleTarget] = a, b
		return nil
	}
	if len(free) < 2 {
		return refuse(s.data[0].Line, "the table has one column, but a link needs two nodes",
			"write source and target on each line, or give "+s.in.spell("separator", "NAME"))
	}
	// Drop what is unlike a node, for as long as two columns remain.
	for _, unlike := range []func(c int) bool{
		func(c int) bool { q := quantityOf(s.name(c)); return q != unknown && q != label },
		func(c int) bool { return s.kind(c).fractional || s.all(c, arrow.MatchString) },
		func(c int) bool { return quantityOf(s.name(c)) == label || s.all(c, dateOrTime.MatchString) },
	} {
		if rest := slices.DeleteFunc(slices.Clone(free), unlike); len(rest) >= 2 {
			free = rest
		}
	}
	a, b := free[0], free[1]
	if s.in.Format == "" {
		for _, c := range []int{a, b} {
			if s.kind(c).fractional || quantityOf(s.name(c)).isWeight() {
				return refuse(s.data[0].Line, s.title(c)+" should name nodes, but seems to hold measurements",
					choice+", or "+s.in.either("format", "positions", "matrix"))
			}
		}
	}
	if len(free) > 2 && !s.shareNames(a, b) && (!s.kind(b).numeric || !s.kind(free[2]).numeric) && (s.shareNames(a, free[2]) || s.shareNames(b, free[2])) {
		return refuse(s.data[0].Line, "cannot tell which two of "+s.titles(free)+" are the ends of a link", choice)
	}
	l[roleSource], l[roleTarget] = a, b
	return nil
}

// findOtherEnd looks for the column with the same names as the one end that is known.
func (s *sheet) findOtherEnd(l layout, free []int, choice string) error {
	known, missing := roleSource, roleTarget
	if l.has(roleTarget) {
		known, missing = missing, known
	}
	free = slices.DeleteFunc(free, func(c int) bool {
		q := quantityOf(s.name(c))
		return s.kind(c).fractional || q != unknown && q != label || len(free) > 1 && !s.shareNames(l[known], c)
	})
	if len(free) != 1 {
		return refuse(s.header.Line, fmt.Sprintf("%s is the %s of a link, but no column is its %s", s.title(l[known]), known, missing), choice)
	}
	l[missing] = free[0]
	return nil
}

func (s *sheet) namedPair(free []int) (a, b int, ok bool) {
	free = free[:min(len(free), maxTitles)]
	for _, a := range free {
		for _, b := range free {
			if isPair(s.name(a), s.name(b)) && !s.kind(a).fractional && !s.kind(b).fractional {
				return a, b, true
			}
		}
	}
	return 0, 0, false
}

// shareNames reports whether a name in column a is in column b too.
func (s *sheet) shareNames(a, b int) bool {
	names := map[string]bool{}
	for _, row := range s.data {
		names[row.Cell(a)] = true
	}
	return slices.ContainsFunc(s.data, func(row table.Row) bool { return row.Cell(b) != "" && names[row.Cell(b)] })
}

// all reports whether column c has values in the sample, and test accepts each.
func (s *sheet) all(c int, test func(cell string) bool) bool {
	return s.kind(c).filled && !slices.ContainsFunc(s.data, func(row table.Row) bool {
		return !table.IsMissing(row.Cell(c)) && !test(row.Cell(c))
	})
}

// arrow matches what stands between the nodes in "a -- b" or "a -> b".
var arrow = regexp.MustCompile(`\A(<?--?>|--|→|↔)\z`)

var dateOrTime = regexp.MustCompile(`\A(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d(:\d\d)?)([T .Z]|\z)`)

// isTimestamp takes seconds or milliseconds from 1980 to 2100.
func isTimestamp(cell string) bool {
	n, _ := table.Guess(cell)
	return n.Value > 3e8 && n.Value < 4.1e9 || n.Value > 3e11 && n.Value < 4.1e12
}

func isProbability(cell string) bool {
	n, ok := table.Guess(cell)
	return !ok || n.Percent || math.IsNaN(n.Value) || n.Value <= 1
}

// findValue completes the layout with the column of the links' values, if any.
func (s *sheet) findValue(l layout) error {
	if roles, _ := s.in.columnItems(); s.in.Values == "none" || len(roles) == 2 && roles[1] == "" {
		delete(l, roleValue)
		return nil
	}
	if l.has(roleValue) {
		return nil
	}
	free := slices.DeleteFunc(s.used(), l.uses)
	found := slices.DeleteFunc(slices.Clone(free), func(c int) bool { return !quantityOf(s.name(c)).isWeight() })
	if len(found) == 0 {
		var err error
		if found, err = s.otherNumbers(l, free); err != nil {
			return err
		}
	}
	none := s.in.spell("values", "none") + " to count each link as 1"
	switch {
	case len(found) == 0:
		return nil
	case len(found) > 1:
		return refuse(max(s.header.Line, 1), "several columns could be the link's value: "+s.titles(found),
			"choose one, as in "+s.choose(roleValue, found[0])+", or give "+none+s.wideHint())
	}
	c := found[0]
	if quantityOf(s.name(c)) == unknown && s.in.Values == "" {
		remedy := "give " + s.choose(roleValue, c) + " if it is the link's weight, or " + none
		if s.all(c, isTimestamp) {
			return refuse(s.data[0].Line, s.title(c)+" looks like Unix times, not weights", remedy)
		}
		// A header in words that we know would have said "weight".
		if s.name(c) != "" && roleOf(s.name(l[roleSource])) == roleSource && !saysPercent(s.name(c)) && !s.all(c, isProbability) {
			return refuse(s.header.Line, "cannot tell whether "+s.title(c)+" is the link's weight", remedy)
		}
	}
	l[roleValue] = c
	return nil
}

func (s *sheet) wideHint() string {
	if s.width > 4 && len(s.columnsWhere(func(c int) bool { return s.kind(c).numeric })) >= s.width-1 {
		return "; an adjacency matrix needs as many rows as columns"
	}
	return ""
}

var numberWithUnit = regexp.MustCompile(`\A[-+~<>$€£]?\d+([.,]\d+)? ?[\pL/€]*\z`)

// otherNumbers returns the columns that could hold values, though no name says so.
func (s *sheet) otherNumbers(l layout, free []int) (found []int, err error) {
	for _, c := range free {
		q := quantityOf(s.name(c))
		switch {
		case q == label || !s.kind(c).filled:
		case s.kind(c).numeric:
			if len(found) == 0 || !s.all(c, isTimestamp) {
				found = append(found, c)
			}
		case s.name(c) == "" && (s.shareNames(l[roleSource], c) || s.shareNames(l[roleTarget], c)):
			return nil, refuse(s.data[0].Line, s.title(c)+" names nodes too, as in an adjacency list, which is not supported",
				"write one link on each line, or give "+s.in.spell("columns", "SOURCE,TARGET"))
		case s.name(c) == "" && slices.ContainsFunc(s.data, func(r table.Row) bool { return table.IsNumber(r.Cell(c)) }),
			s.all(c, numberWithUnit.MatchString) && (s.name(c) == "" || q != unknown):
			found = append(found, c) // so that what is wrong with it is reported
		}
	}
	return found, nil
}

// findSenses returns Gephi's column that says Directed or Undirected, or -1.
func (s *sheet) findSenses(l layout) int {
	for _, c := range s.used() {
		if !l.uses(c) && s.name(c) != "" && s.all(c, func(cell string) bool { return senseOf([]byte(cell)) != unstated }) {
			return c
		}
	}
	return -1
}
