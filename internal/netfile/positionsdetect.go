package netfile

import (
	"math"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/disjoint"
	"github.com/fiedler/fiedler/internal/netfile/table"
)

// detectPositions tells positions from links: by the user's columns, by the
// header, by what the caller expects, and last by the numbers.
func detectPositions(in *input) (bool, error) {
	s, err := in.records()
	if err != nil {
		return false, err
	}
	chosen, _ := in.columnItems()
	var named []role
	for _, name := range s.header.Cells {
		named = append(named, roleOf(name))
	}
	has := func(roles []role, wanted ...role) bool {
		return slices.ContainsFunc(roles, func(r role) bool { return slices.Contains(wanted, r) })
	}
	switch {
	case has(chosen, roleSource, roleTarget, roleValue):
		return false, nil
	case has(chosen, roleNode, roleX, roleY, roleZ, roleLatitude, roleLongitude):
		return true, nil
	case len(chosen) > 0:
		return in.Expect == Positions, nil
	case has(named, roleSource) && has(named, roleTarget), readPreamble(s) != preamble{}:
		return false, nil
	case has(named, roleX, roleY, roleLatitude, roleLongitude) && s.hasNumbers(), has(named, roleLatitude) && has(named, roleLongitude):
		return true, nil
	case has(named, roleSource, roleTarget), slices.ContainsFunc(s.header.Cells, measuresLink):
		return false, nil
	}
	if _, _, ok := s.namedPair(s.used()); ok {
		return false, nil
	}
	return s.holdsPositions()
}

func measuresLink(name string) bool {
	q := quantityOf(name)
	return q.isWeight() || q == etx || q == loss
}

// holdsPositions judges a table by its cells alone.
func (s *sheet) holdsPositions() (bool, error) {
	columns := s.used()
	numeric := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !s.kind(c).numeric })
	switch {
	case len(numeric) < 2 || len(columns)-len(numeric) > 1 && s.in.Expect != Positions:
		return false, nil
	case s.in.Expect == Positions:
		// A radius does not say that the file has positions as plainly as a config key does.
		if len(columns) == 2 && s.in.Spelling == Flags && s.joinsNumberedNodes(columns[0], columns[1]) {
			return false, s.linksOrPositions("(source, target) or positions (x, y)")
		}
		return true, nil
	case len(columns) > 4:
		return false, nil
	case s.startsWithProbability(columns):
		if s.in.Expect == Links {
			return false, nil
		}
		return false, s.linksOrPositions("(weight, source, target) or positions (x, y, z)")
	case s.isCrossTable(columns):
		return false, refuse(s.rows[0].Line, "the table could hold positions, or be a matrix whose rows and columns are different nodes",
			"give "+s.in.spell("format", "positions")+", or write one link on each line")
	case s.kind(columns[0]).fractional || s.kind(columns[1]).fractional:
		return true, nil
	case s.in.Expect == Links || len(columns) < 3 || !s.kind(columns[1]).numeric || !s.kind(columns[2]).numeric:
		return false, nil
	case s.in.Values != "" || s.in.Combine != "" || s.in.Directed != "":
		return false, nil
	case len(s.data) < 3 || !s.isUnique(columns[0]) || s.readsAsLinks(columns[0], columns[1], columns[2]):
		return false, nil
	}
	return false, s.linksOrPositions("(source, target, weight) or positions (node, x, y)")
}

func (s *sheet) linksOrPositions(readings string) error {
	return refuse(s.data[0].Line, "the rows could be links "+readings, "give "+s.in.either("format", "edges", "positions"))
}

func (s *sheet) startsWithProbability(columns []int) bool {
	return len(columns) == 3 && s.kind(columns[0]).fractional && s.all(columns[0], isProbability) &&
		!s.kind(columns[1]).fractional && !s.kind(columns[2]).fractional
}

// isCrossTable recognises probabilities with labels above and beside them, as
// in a pivot table of senders against receivers.
func (s *sheet) isCrossTable(columns []int) bool {
	labelled := s.header.Cells != nil || s.kind(columns[0]).numeric && isText(s.data[0].Cell(columns[0]))
	if !labelled || len(columns) < 3 || s.kind(columns[0]).fractional || !s.kind(columns[1]).fractional {
		return false
	}
	return !slices.ContainsFunc(s.data[1:], func(row table.Row) bool {
		return slices.ContainsFunc(columns[1:], func(c int) bool { return !isProbability(row.Cell(c)) || strings.HasPrefix(row.Cell(c), "-") })
	})
}

// readsAsLinks judges rows that each start with another node. As links they
// are a ring, a path or a tree, which whole-numbered coordinates hardly form.
func (s *sheet) readsAsLinks(source, target, value int) bool {
	if s.holdsProbabilities(value) {
		return true
	}
	var ends [][2]int32
	names, plausible, allOnes := newNodes(s.in), true, true
	s.scan(func(sc *table.Scanner) bool {
		n, _ := table.Guess(string(sc.Field(value)))
		plausible = string(sc.Field(source)) != string(sc.Field(target)) && (n.Value > 0 || len(sc.Field(value)) == 0)
		allOnes = allOnes && n.Value == 1
		ends = append(ends, [2]int32{names.number(sc.Field(source)), names.number(sc.Field(target))})
		return plausible && len(names.names) < s.in.limits.nodes && len(ends) < s.in.limits.rows
	})
	components := disjoint.New(len(names.names))
	for _, e := range ends {
		components.Join(int(e[0]), int(e[1]))
	}
	return plausible && (allOnes || components.Count() == 1)
}

// joinsNumberedNodes reports whether two columns hold every integer of a range,
// and never the same one in a row.
func (s *sheet) joinsNumberedNodes(a, b int) bool {
	names, least, most, plausible := newNodes(s.in), math.MaxInt, 0, true
	s.scan(func(sc *table.Scanner) bool {
		i, okI := smallInteger(sc.Field(a))
		j, okJ := smallInteger(sc.Field(b))
		least, most = min(least, i, j), max(most, i, j)
		plausible = okI && okJ && names.number(sc.Field(a)) != names.number(sc.Field(b))
		return plausible
	})
	return plausible && len(names.names) == most-least+1
}

func (s *sheet) hasNegative(c int) bool {
	return !s.all(c, func(cell string) bool {
		n, _ := table.Guess(cell)
		return n.Value >= 0
	})
}
