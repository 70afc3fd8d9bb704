package netfile

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// A fit says how well the content of a file suits a format.
type fit int

const (
	ruledOut fit = iota
	allowed
	certain // the file announces the format, or passes a test that chance does not
)

func fitIf(ok bool, f fit) fit {
	if ok {
		return f
	}
	return ruledOut
}

// A format is one way to write a network down.
type format struct {
	name string // the choice of the format setting
	what string // what a refusal calls a table in this format
	fit  func(*input) fit
	read func(*input) (*parsed, error)
	// ignores lists the settings that mean nothing in this format.
	ignores []string
}

// notTable is what a format ignores if it is not a table.
var notTable = []string{"header", "separator", "decimal"}

// formats are in the order in which they may be certain of a file.
var formats []format

// The formats refer to Settings, which lists their names.
func init() {
	formats = []format{
		matrixMarketFormat, gexfFormat, graphMLFormat, k7Format, netJSONFormat, nodeLinkFormat, dotFormat, gmlFormat, pajekFormat,
		metisFormat, matrixFormat, positionsFormat, edgesFormat,
	}
	Settings[0].Choices = slices.Sorted(slices.Values(mapped(formats, func(f format) string { return f.name })))
}

// announcedBy makes a format certain of a file that starts in a given way.
func announcedBy(start *regexp.Regexp) func(*input) fit {
	return func(in *input) fit { return fitIf(start.Match(head(in.text)), certain) }
}

// chooseFormat returns the one format that the content allows.
func (in *input) chooseFormat() (format, error) {
	if i := slices.IndexFunc(formats, func(f format) bool { return f.name == in.Format }); i >= 0 {
		return formats[i], nil
	}
	if err := in.refuseForeignText(); err != nil {
		return format{}, err
	}
	var candidates []format
	for _, f := range formats {
		switch f.fit(in) {
		case certain:
			return f, nil
		case allowed:
			candidates = append(candidates, f)
		}
	}
	if len(candidates) > 1 {
		candidates = slices.DeleteFunc(candidates, func(f format) bool {
			_, err := f.read(in.fork(nil))
			e, refused := errors.AsType[*Error](err)
			return refused && len(e.offers) == 0
		})
	}
	switch len(candidates) {
	case 0:
		return edgesFormat, nil // which says what is wrong
	case 1:
		return candidates[0], nil
	}
	readings := mapped(candidates, func(f format) string { return f.what })
	offers := mapped(candidates, func(f format) offer { return with("format", f.name, "") })
	return format{}, in.ask(in.sheet.rows[0].Line, "the table could be "+strings.Join(readings, " or "), "", offers...)
}

func (in *input) noteUnused(f format) {
	for _, name := range f.ignores {
		if value := *in.field(name); value != "" {
			in.notef("%s has no effect on the %s format", in.spell(name, value), f.name)
		}
	}
}
