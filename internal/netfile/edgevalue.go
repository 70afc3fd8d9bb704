package netfile

import (
	"regexp"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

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
	switch {
	case len(found) > 1:
		return s.in.ask(max(s.header.Line, 1), "several columns could be the link's value: "+s.titles(found)+s.wideHint(l), "",
			append(s.chooseAmong(roleValue, found), unweighted)...)
	case len(found) == 1:
		l[roleValue] = found[0]
		return s.checkValue(l)
	}
	// Whatever their name, probabilities are not passed over in silence.
	if i := slices.IndexFunc(free, s.holdsProbabilities); i >= 0 {
		return s.unclearValue(s.header.Line, free[i], "cannot tell whether "+s.title(free[i])+" is the link's weight")
	}
	return nil
}

func (s *sheet) holdsProbabilities(c int) bool {
	return s.kind(c).fractional && s.all(c, isProbability)
}

// checkValue judges a column of values whose name does not say what they are.
func (s *sheet) checkValue(l layout) error {
	switch c := l[roleValue]; {
	case quantityOf(s.name(c)) != unknown || s.in.Values != "":
	case s.all(c, isTimestamp):
		return s.unclearValue(s.data[0].Line, c, s.title(c)+" looks like Unix times, not weights")
	case slices.Contains([]string{"", "V", "X"}, stem(s.name(c))): // no name, or one that pandas or R made up
	case roleOf(s.name(l[roleSource])) == roleSource && !saysPercent(s.name(c)) && !s.all(c, isProbability):
		// A header in words that we know would have said "weight".
		return s.unclearValue(s.header.Line, c, "cannot tell whether "+s.title(c)+" is the link's weight")
	default:
		s.in.warnf("%s is taken for the link's weight (larger is stronger), though its name does not say so; give %s if it is, or else %s",
			s.title(c), s.in.spell("values", "weight"), s.in.either("values", "none", "cost", "loss"))
	}
	return nil
}

func (s *sheet) unclearValue(line, c int, cause string) error {
	return s.in.ask(line, cause, "", s.choose(roleValue, c, "if it is the link's weight"), unweighted)
}

func (s *sheet) wideHint(l layout) string {
	if s.width > 4 && l[roleSource] == 0 && len(s.columnsWhere(func(c int) bool { return s.kind(c).numeric })) >= s.width-1 {
		return " (an adjacency matrix needs as many rows as columns)"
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
		case s.name(c) == "" && s.overlap(l[roleSource], c, sampleRows).shared+s.overlap(l[roleTarget], c, sampleRows).shared > 0:
			return nil, refuse(s.data[0].Line, s.title(c)+" names nodes too, as in an adjacency list, which is not supported",
				"write one link on each line, or give "+s.in.spell("columns", "SOURCE,TARGET"))
		case s.name(c) == "" && slices.ContainsFunc(s.data, func(r table.Row) bool { return table.IsNumber(r.Cell(c)) }),
			s.all(c, numberWithUnit.MatchString) && (s.name(c) == "" || q != unknown):
			found = append(found, c) // so that what is wrong with it is reported
		}
	}
	return found, nil
}
