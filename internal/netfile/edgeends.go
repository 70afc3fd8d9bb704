package netfile

import (
	"fmt"
	"regexp"
	"slices"
)

// findEnds completes the layout with the columns that name a link's two nodes.
func (s *sheet) findEnds(l layout) error {
	if l.has(roleSource) && l.has(roleTarget) {
		return nil
	}
	free := slices.DeleteFunc(s.used(), l.uses)
	if l.has(roleSource) || l.has(roleTarget) {
		return s.findOtherEnd(l, free)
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
	if err := s.checkEnds(free[0], free[1]); err != nil {
		return err
	}
	pairs := s.possibleEnds(free, someRows)
	if pairs[0] != [2]int(free) {
		pairs = s.possibleEnds(free, allRows)
	}
	if len(pairs) > 1 {
		return s.in.ask(s.data[0].Line, "cannot tell which two of "+s.titles(free)+" are the ends of a link", "", mapped(pairs, s.offerEnds)...)
	}
	l[roleSource], l[roleTarget] = pairs[0][0], pairs[0][1]
	if passed := free[:slices.Index(free, pairs[0][0])]; len(passed) > 0 {
		s.hidden = append(s.hidden, passed...)
		s.in.notef("passed over %s, since %s name the nodes", s.titles(passed), s.titles(pairs[0][:]))
	}
	return nil
}

// possibleEnds returns the pairs of columns that could be the ends. Custom puts
// them first, so a later pair needs evidence: its names are more alike, and the
// first column could be a time, an index or a tag.
func (s *sheet) possibleEnds(columns []int, rows int) (pairs [][2]int) {
	first, second := columns[0], columns[1]
	if len(columns) == 2 {
		return [][2]int{{first, second}}
	}
	usual, stands := s.overlap(first, second, rows), true
	isTime := usual.shared == 0 && s.all(first, isTimestamp) && !s.all(second, isTimestamp)
	isTag := usual.rows > 1 && usual.distinct[0] == 1 && !s.kind(first).numeric
	isStar := isTag && s.width <= 3 && usual.repeats == 0 // only there can a constant word be a hub
	for _, p := range [][2]int{{0, 2}, {1, 2}, {2, 3}} {
		if p[1] == len(columns) {
			break
		}
		a, b := columns[p[0]], columns[p[1]]
		o := s.overlap(a, b, rows)
		isNetwork := a != first && o.loops == 0 && (o.components < o.rows || isTime) && (o.components == 1 || !isStar)
		rivals := o.shared > 0 && usual.shared == 0
		if s.kind(b).numeric && s.kind(columns[p[1]-1]).numeric { // b may be a weight, which is often a node's number too
			rivals = isNetwork && a == second && (s.couldBeTimes(first, usual, o) || s.couldBeIndex(first, b, usual, o))
		}
		moreAlike := usual.shared == 0 && (isTag || usual.distinct[0] > 1 && s.ascends(first)) && s.alike(a, b) && !s.alike(columns[max(p[0]-1, 0)], a)
		if !rivals && (!isNetwork || !moreAlike && (!isTime || a != second)) {
			continue
		}
		pairs = append(pairs, [2]int{a, b})
		stands = stands && (a == first || !isTime && (!isTag || isStar || o.shared == 0))
	}
	if stands {
		pairs = append(pairs, [2]int{first, second})
	}
	return pairs
}

// couldBeTimes judges a first column c by the links with it, and the later ones
// without it. In a log the later links recur, and the others make little sense.
func (s *sheet) couldBeTimes(c int, usual, later overlap) bool {
	recurs, strange := 8*later.repeats >= later.rows, usual.repeats > 0 && usual.jaccard() < 0.5
	return usual.distinct[0] > 1 && s.ascends(c) && (later.distinct[1] > 1 || usual.shared == 0) &&
		(recurs && (later.isCloser(usual) || strange || usual.loops > 0 && later.jaccard() > 0.2) || strange && later.isCloser(usual))
}

// couldBeIndex does the same for a column that differs in each row. The later links end in column last.
func (s *sheet) couldBeIndex(c, last int, usual, later overlap) bool {
	switch {
	case usual.distinct[0] < usual.rows:
		return false
	case !s.kind(c).numeric:
		return later.isCloser(usual)
	}
	scattered := usual.components == usual.rows || usual.distinct[1] == 1 && s.data[0].Cell(c) == "0"
	return usual.rows > 1 && s.ascends(c) &&
		(usual.loops > 0 || s.holdsValues(last+1) || later.rows > 3 && later.distinct[1] > 1 && (later.isCloser(usual) || scattered))
}

// alike reports whether two columns start with names of one kind: words, or such as n7 and n12.
func (s *sheet) alike(a, b int) bool {
	x, y := tidyName(s.data[0].Cell(a)), tidyName(s.data[0].Cell(b))
	return shape(x) == shape(y) || !hasDigit(x+y)
}

// offerEnds offers two columns as the ends, with the numbers after them as values.
func (s *sheet) offerEnds(pair [2]int) offer {
	a, b := pair[0], pair[1]
	columns, row := s.ref(a)+","+s.ref(b), s.data[0]
	if s.holdsValues(b + 1) {
		columns += "," + s.ref(b+1)
	}
	return with("columns", columns, fmt.Sprintf("if the first link joins %s and %s", quote(row.Cell(a)), quote(row.Cell(b))))
}

func (s *sheet) holdsValues(c int) bool {
	return s.kind(c).numeric && quantityOf(s.name(c)) != label && !s.all(c, isTimestamp)
}

// checkEnds refuses two columns that became the ends of a link only for want
// of better ones.
func (s *sheet) checkEnds(a, b int) error {
	switch second := fold(s.name(b)); {
	case s.in.Format != "":
	case fold(s.name(a)) == "suid":
		return refuse(s.header.Line, "the table is from Cytoscape, and has no columns for the ends of a link", "export the network as GraphML, or "+s.nameEnds())
	case roleOf(s.name(a)) == roleNode && (second == "label" || second == "name") && second != fold(s.name(a)):
		return refuse(s.header.Line, "the table lists nodes by "+s.titles([]int{a, b})+", without links or positions", "export the table of links, or "+s.nameEnds())
	case mentions(s.name(a), roleSource) && mentions(s.name(b), roleSource):
		return refuse(s.header.Line, s.titles([]int{a, b})+" both describe the source of a link", s.nameEnds())
	case s.kind(a).fractional || s.kind(b).fractional || quantityOf(s.name(a)).isWeight() || quantityOf(s.name(b)).isWeight():
		return s.in.ask(s.data[0].Line, s.titles([]int{a, b})+" should name nodes, but seem to hold measurements", s.nameEnds(),
			with("format", "positions", ""), with("format", "matrix", ""))
	}
	return nil
}

func (s *sheet) nameEnds() string { return "give " + s.in.spell("columns", "SOURCE,TARGET[,VALUE]") }

// findOtherEnd looks for the column with the same names as the one end that is known.
func (s *sheet) findOtherEnd(l layout, free []int) error {
	known, missing := roleSource, roleTarget
	if l.has(roleTarget) {
		known, missing = missing, known
	}
	free = slices.DeleteFunc(free, func(c int) bool {
		q := quantityOf(s.name(c))
		return s.kind(c).fractional || q != unknown && q != label || len(free) > 1 && s.overlap(l[known], c, sampleRows).shared == 0
	})
	if len(free) != 1 {
		return refuse(s.header.Line, fmt.Sprintf("%s is the %s of a link, but no column is its %s", s.title(l[known]), known, missing), s.nameEnds())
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

// arrow matches what stands between the nodes in "a -- b" or "a -> b".
var arrow = regexp.MustCompile(`\A(<?--?>|--|→|↔)\z`)
