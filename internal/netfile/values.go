package netfile

import (
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A scale turns the values in a file into weights, and checks them.
type scale struct {
	in      *input
	column  string   // what messages call the values
	kind    quantity // what their name says that they are
	meaning string   // a choice of the values setting
	percent bool     // all values are percentages, with or without the sign

	valued, missing tally
	signed          tally // values with a percent sign
	aboveOne        tally // values above 1 without one
}

// newScale returns the scale for values that the file calls name, if anything.
func (in *input) newScale(name string) (*scale, error) {
	s := &scale{in: in, column: "the value", kind: quantityOf(name), meaning: in.Values}
	if name != "" {
		s.column = quote(name)
	}
	s.percent = s.meaning == "percent" || s.meaning != "weight" && saysPercent(name)
	if s.meaning != "" {
		return s, nil
	}
	switch s.kind {
	case etx:
		s.meaning = "cost"
		in.notef("%s is an expected transmission count, so a link's probability is its inverse", s.column)
	case loss:
		return nil, in.ask(0, s.column+" is a loss, so a larger value is a weaker link", "", with("values", "loss", "to use 1 minus it"), unweighted)
	case cost:
		return nil, in.ask(0, s.column+" is a distance or a cost, so a larger value is a weaker link", "",
			unweighted, with("values", "cost", "to use its inverse"), with("values", "weight", "to use it as it is"))
	case signal:
		return nil, in.ask(0, s.column+" is a signal level, not a probability or a weight", "convert it to a delivery probability", unweighted)
	}
	return s, nil
}

// weight converts the value on a line.
func (s *scale) weight(line int, n table.Number) (float64, error) {
	v := n.Value
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return 0, refuse(line, fmt.Sprintf("%s is %v, not a finite number", s.column, v), "correct it, or leave it empty")
	case v < 0:
		return 0, s.negative(line, v)
	case n.Percent:
		s.signed.add(line)
	case v > 1:
		s.aboveOne.add(line)
	}
	s.valued.add(line)
	if n.Percent || s.percent {
		v /= 100
	}
	switch s.meaning {
	case "cost":
		if math.IsInf(1/v, 0) || v < 1 && s.in.Values == "" {
			return 0, s.in.ask(line, fmt.Sprintf("a cost of %v is too small for its inverse to be the link's value", v), "correct it", unweighted)
		}
		return 1 / v, nil
	case "loss":
		if v > 1 {
			return 0, refuse(line, fmt.Sprintf("a loss of %v is more than 1", v), "write losses as fractions, or with a percent sign")
		}
		return 1 - float64(v), nil
	}
	return v, nil
}

func (s *scale) negative(line int, v float64) error {
	return s.in.ask(line, fmt.Sprintf("%s is negative (%v), but a link needs a probability or a weight of 0 or more", s.column, v), "correct it", unweighted)
}

// finish checks what only all the values together can show.
func (s *scale) finish() error {
	in := s.in
	if in.Values == "" {
		either := []offer{with("values", "percent", ""), with("values", "weight", "")}
		switch {
		case s.missing.count > s.valued.count:
			return in.ask(s.missing.first, fmt.Sprintf("%d of %d links have no value", s.missing.count, s.missing.count+s.valued.count), "",
				unweighted, with("values", "weight", "to skip those without one"))
		case s.percent && s.aboveOne.count == 0 && s.signed.count == 0:
			return in.ask(0, s.column+" says percent, but no value is above 1", "", either...)
		case !s.percent && s.aboveOne.count > 0 && s.signed.count > 0:
			return in.ask(s.aboveOne.first, fmt.Sprintf("this value has no percent sign, but the one on line %d has", s.signed.first), "", either...)
		case !s.percent && s.aboveOne.count > 0 && s.kind == probability:
			return in.ask(s.aboveOne.first, s.column+" is above 1, which a probability cannot be", "correct it", either...)
		}
	}
	if s.percent || s.signed.count > 0 {
		in.notef("percentages were divided by 100")
	}
	switch in.Values {
	case "cost":
		in.notef("a link's weight is the inverse of %s", s.column)
	case "loss":
		in.notef("a link's probability is 1 minus %s", s.column)
	}
	if skipped := s.missing.of("link without a value"); s.missing.count > 0 && in.Values == "" {
		in.warnf("skipped %s; give each link a value, or %s to skip them without this warning", skipped, in.spell("values", "weight"))
	} else if s.missing.count > 0 {
		in.notef("skipped %s", skipped)
	}
	return nil
}

// convert is weight for the text of an attribute, which has a decimal point.
// It reports false if there is no value.
func (s *scale) convert(line int, text string) (weight float64, ok bool, err error) {
	if table.IsMissing(text) {
		s.missing.add(line)
		return 0, false, nil
	}
	n, ok := table.Parse(text, table.Point)
	if mark, ambiguous := table.MarkOf(text); mark == table.Comma {
		n, ok = table.Parse(text, table.Comma)
	} else if ambiguous && !isPlainFloat(text) {
		ok = false
	}
	if !ok {
		return 0, false, refuse(line, fmt.Sprintf("%s is %s, not a plain number", s.column, quote(text)), "write it like 0.75")
	}
	weight, err = s.weight(line, n)
	return weight, err == nil, err
}

// chooseAttribute picks the attribute of the links that holds their values, or
// "" for none. Tools attach all kinds of numbers to links, so only a name that
// says weight or probability is taken unasked.
func (in *input) chooseAttribute(a attributes) (string, error) {
	names, numeric := a.names, a.numeric
	if in.Values == "none" {
		return "", nil
	}
	picks, err := in.parseColumns(roleValue)
	if err != nil {
		return "", err
	}
	if want, ok := picks[roleValue]; ok {
		if i := findName(names, want); i >= 0 {
			return names[i], nil
		}
		return "", refuse(0, "no link has the attribute "+quote(want), "choose from: "+quoteAll(names))
	}
	found := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !quantityOf(name).isWeight() })
	others := slices.DeleteFunc(slices.Clone(numeric), func(name string) bool { return quantityOf(name) == label })
	if len(found) == 0 && in.Values != "" {
		found = slices.Clone(others)
	}
	if i := findName(numeric, "label"); i >= 0 {
		others = append(others, numeric[i]) // as people write a value in a drawing
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return "", in.ask(0, "several attributes could be the link's value: "+quoteAll(found), "",
			with("columns", "value="+found[0], ""), with("columns", "value="+found[1], ""))
	case len(others) > 0:
		in.notef("no attribute is called weight, so each link counts as 1; to use a number from %s, give for example %s",
			quoteAll(others), in.spell("columns", "value="+others[0]))
	}
	return "", nil
}
