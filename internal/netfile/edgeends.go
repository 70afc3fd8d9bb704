package netfile

import (
	"fmt"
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
	if err := s.checkEnds(a, b, choice); err != nil {
		return err
	}
	if len(free) > 2 && !s.shareNames(a, b) && (!s.kind(b).numeric || !s.kind(free[2]).numeric) && (s.shareNames(a, free[2]) || s.shareNames(b, free[2])) {
		return refuse(s.data[0].Line, "cannot tell which two of "+s.titles(free)+" are the ends of a link", choice)
	}
	l[roleSource], l[roleTarget] = a, b
	return nil
}

// checkEnds refuses two columns that became the ends of a link only for want
// of better ones.
func (s *sheet) checkEnds(a, b int, choice string) error {
	switch second := fold(s.name(b)); {
	case s.in.Format != "":
		return nil
	case fold(s.name(a)) == "suid":
		return refuse(s.header.Line, "the table is from Cytoscape, and has no columns for the ends of a link", "export the network as GraphML, or "+choice)
	case roleOf(s.name(a)) == roleNode && (second == "label" || second == "name") && second != fold(s.name(a)):
		return refuse(s.header.Line, "the table lists nodes by "+s.titles([]int{a, b})+", without links or positions", "export the table of links, or "+choice)
	case mentions(s.name(a), roleSource) && mentions(s.name(b), roleSource):
		return refuse(s.header.Line, s.titles([]int{a, b})+" both describe the source of a link", choice)
	}
	for _, c := range []int{a, b} {
		if s.kind(c).fractional || quantityOf(s.name(c)).isWeight() {
			return refuse(s.data[0].Line, s.title(c)+" should name nodes, but seems to hold measurements",
				choice+", or "+s.in.either("format", "positions", "matrix"))
		}
	}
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
