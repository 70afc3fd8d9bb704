package netfile

import "slices"

// A format is one way to write a network down.
type format struct {
	name string // the choice of the format setting
	// detect reports whether the text is in this format. Its error says that
	// the text could be in this format or in another.
	detect func(*input) (bool, error)
	read   func(*input) (*parsed, error)
	// ignores lists the settings that mean nothing in this format.
	ignores []string
}

// formats are tried in this order: those that announce themselves, then the
// tables, of which the edge list takes whatever is left.
var formats = []format{
	matrixMarketFormat,
	graphMLFormat,
	k7Format,
	netJSONFormat,
	matrixFormat,
	positionsFormat,
	edgesFormat,
}

func formatNames() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

func (in *input) chooseFormat() (format, error) {
	if i := slices.IndexFunc(formats, func(f format) bool { return f.name == in.Format }); i >= 0 {
		return formats[i], nil
	}
	if err := refuseForeign(foreignTexts, in.text); err != nil {
		return format{}, err
	}
	for _, f := range formats {
		if ok, err := f.detect(in); ok || err != nil {
			return f, err
		}
	}
	return format{}, refuse(0, "the format is not known", exportEdges)
}

func (in *input) noteUnused(f format) {
	for _, name := range f.ignores {
		if value := in.get(name); value != "" {
			in.notef("%s has no effect on the %s format", in.spell(name, value), f.name)
		}
	}
}
