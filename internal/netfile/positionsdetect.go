package netfile

import "slices"

// fitPositions tells positions from links: by the user's columns, by the
// header, by what the caller expects, and last by the numbers.
func fitPositions(in *input) fit {
	s, err := in.records()
	if err != nil {
		return ruledOut
	}
	chosen, _ := in.columnItems()
	named := mapped(s.header.Cells, roleOf)
	has := func(roles []role, wanted ...role) bool {
		return slices.ContainsFunc(roles, func(r role) bool { return slices.Contains(wanted, r) })
	}
	columns := s.used()
	numeric := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !s.kind(c).numeric })
	_, _, paired := s.namedPair(columns)
	switch {
	case len(chosen) > 0:
		return fitIf(!has(chosen, roleSource, roleTarget, roleValue) && (in.Expect == Positions || has(chosen, allRoles...)), certain)
	case has(named, roleSource) && has(named, roleTarget), paired && (!has(named, roleX) || !has(named, roleY)), readPreamble(s) != preamble{}:
		return ruledOut
	case has(named, roleX, roleY, roleLatitude, roleLongitude) && s.hasNumbers(), has(named, roleLatitude) && has(named, roleLongitude):
		return certain
	case has(named, roleSource, roleTarget), paired, slices.ContainsFunc(s.header.Cells, measuresLink), len(numeric) < 2:
		return ruledOut
	case in.Expect == Positions:
		// A radius does not say that the file has positions as plainly as a config key does.
		if len(columns) == 2 && in.Spelling == Flags && s.joinsNumberedNodes(columns[0], columns[1]) {
			return allowed
		}
		return certain
	case len(columns)-len(numeric) > 1 || len(columns) > 4:
		return ruledOut
	case s.kind(columns[0]).fractional || s.kind(columns[1]).fractional:
		return fitIf(in.Expect != Links || fitEdges(in) == ruledOut, allowed)
	}
	return fitIf(in.Expect != Links && len(columns) > 2 && s.kind(columns[1]).numeric && s.kind(columns[2]).numeric &&
		in.Values+in.Combine+in.Directed+in.Repeats == "" && len(s.data) > 2 && s.isUnique(columns[0]) && !s.readsAsLinks(columns), allowed)
}

// fitEdges allows any table whose first columns can name nodes, also after a probability.
func fitEdges(in *input) fit {
	s, err := in.records()
	if err != nil || len(s.used()) < 2 {
		return allowed
	}
	columns := s.used()
	if len(columns) == 3 && s.kind(columns[0]).fractional && s.all(columns[0], isProbability) {
		columns = columns[1:]
	}
	return fitIf(!s.kind(columns[0]).fractional && !s.kind(columns[1]).fractional, allowed)
}

func measuresLink(name string) bool {
	q := quantityOf(name)
	return q.isWeight() || q == etx || q == loss
}

// isCrossTable recognises probabilities with labels above and beside them, as
// in a pivot table of senders against receivers.
func (s *sheet) isCrossTable(columns []int) bool {
	labelled := s.header.Cells != nil || s.kind(columns[0]).numeric && isText(s.data[0].Cell(columns[0]))
	return labelled && len(columns) > 2 && !s.kind(columns[0]).fractional && s.kind(columns[1]).fractional && areProbabilities(s.data[1:], columns[1])
}

// readsAsLinks judges rows that each start with another node. As links they
// are a ring, a path or a tree, which whole-numbered coordinates hardly form.
func (s *sheet) readsAsLinks(columns []int) bool {
	o, value := s.overlap(columns[0], columns[1], allRows), columns[2]
	return s.holdsProbabilities(value) || o.loops == 0 && (s.all(value, func(cell string) bool { return numberIn(cell) == 1 }) ||
		o.components == 1 && s.all(value, func(cell string) bool { return numberIn(cell) > 0 }))
}

// joinsNumberedNodes reports whether two columns hold every integer of a range,
// and never the same one in a row.
func (s *sheet) joinsNumberedNodes(a, b int) bool {
	o := s.overlap(a, b, allRows)
	ids := mapped(o.names, numberIn)
	return o.loops == 0 && !s.kind(a).fractional && !s.kind(b).fractional && slices.Max(ids)-slices.Min(ids) == float64(len(ids)-1)
}
