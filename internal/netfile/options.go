package netfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/textenc"
)

// Options settle what a file leaves open. The zero value detects everything.
// [Settings] describes each string; "" means detect.
type Options struct {
	Format    string
	Combine   string
	Directed  string
	Repeats   string
	Values    string
	Columns   string
	Header    string
	Separator string
	Decimal   string
	Encoding  string
	Sheet     string

	// Expect is what the caller needs from the file.
	Expect Content
	// Spelling is how errors and notes write an option.
	Spelling Spelling
}

// Content is what a file describes.
type Content int

// What a caller can expect.
const (
	Either    Content = iota // links or positions, whichever the file has
	Links                    // the result has a Graph
	Positions                // the result has Positions
)

// Spelling is the way that the user sets an option.
type Spelling int

// The two spellings.
const (
	Flags      Spelling = iota // --format edges
	ConfigKeys                 // network.format = "edges"
)

// A Setting describes one string of Options, so that the flag --NAME and the
// config key network.NAME come from one source.
type Setting struct {
	Name    string
	Doc     string
	Choices []string // nil for free text

	field func(*Options) *string
}

// Settings lists the options that a user can set.
var Settings = []Setting{
	{"format", "format of the network file (default: detected from the content)",
		nil, func(o *Options) *string { return &o.Format }},
	{"combine", "how the two directions of a link are joined in a directed file (default: mean)",
		[]string{"mean", "min", "max", "product"}, func(o *Options) *string { return &o.Combine }},
	{"directed", "whether a row is one direction of a link, so that a missing direction is 0 (default: detected)",
		[]string{"yes", "no"}, func(o *Options) *string { return &o.Directed }},
	{"values", "what a link's value v means: the weight v, a percentage v/100, a cost 1/v, a loss 1-v, an entry -v of a laplacian, or none (default: detected)",
		[]string{"weight", "percent", "cost", "loss", "laplacian", "none"}, func(o *Options) *string { return &o.Values }},
	{"columns", "columns to read, by name or number from 1: SOURCE,TARGET[,VALUE], or X,Y[,Z], or by role as in value=pdr or node=1,x=2,y=3 (default: detected)",
		nil, func(o *Options) *string { return &o.Columns }},
	{"header", "whether the first row of a table names its columns (default: detected)",
		[]string{"yes", "no"}, func(o *Options) *string { return &o.Header }},
	{"separator", "what separates the columns of a table (default: detected)",
		[]string{"comma", "semicolon", "tab", "space", "pipe"}, func(o *Options) *string { return &o.Separator }},
	{"decimal", "decimal mark of the numbers in a table (default: detected)",
		[]string{"point", "comma"}, func(o *Options) *string { return &o.Decimal }},
	{"encoding", "text encoding, such as windows-1251 or shift_jis (default: Unicode, else Windows-1252)",
		nil, func(o *Options) *string { return &o.Encoding }},
	{"repeats", "how the values of a link that is listed several times are merged (default: mean, unless the format says sum)",
		[]string{"mean", "sum"}, func(o *Options) *string { return &o.Repeats }},
	{"sheet", "sheet of an xlsx workbook, by name or number from 1 (default: the only one with content)",
		nil, func(o *Options) *string { return &o.Sheet }},
}

// Get returns the setting's value in o.
func (s Setting) Get(o Options) string { return *s.field(&o) }

// Set checks value and stores it in o. A choice may be in any letter case, and
// "" restores detection. The error does not name the setting.
func (s Setting) Set(o *Options, value string) error {
	value = strings.TrimSpace(value)
	if s.Choices != nil {
		value = strings.ToLower(value)
	}
	switch {
	case value == "":
	case s.Choices != nil && !slices.Contains(s.Choices, value):
		return fmt.Errorf("%q is not one of %s", value, strings.Join(s.Choices, ", "))
	case s.Name == "encoding" && !textenc.Known(value):
		return fmt.Errorf("%q is not a known encoding; try utf-8, windows-1250, windows-1251, macintosh, shift_jis or gbk", value)
	}
	*s.field(o) = value
	return nil
}

// normalize passes fields that were assigned directly through Set.
func (o *Options) normalize() error {
	for _, s := range Settings {
		if err := s.Set(o, s.Get(*o)); err != nil {
			return &Error{Cause: fmt.Sprintf("%s: %v", s.Name, err)}
		}
	}
	return nil
}

// spell writes an option with its value as the user would type it.
func (o *Options) spell(name, value string) string {
	if o.Spelling == ConfigKeys {
		return fmt.Sprintf("network.%s = %q", name, value)
	}
	if strings.ContainsAny(value, " ()[]%'\"$&;|<>*?#") {
		value = strconv.Quote(value)
	}
	return fmt.Sprintf("--%s %s", name, value)
}

// either writes the choices of an option: "--header yes or --header no".
func (o *Options) either(name string, values ...string) string {
	var spelled []string
	for _, value := range values {
		spelled = append(spelled, o.spell(name, value))
	}
	last := len(spelled) - 1
	return strings.Join(spelled[:last], ", ") + " or " + spelled[last]
}

func (o *Options) field(name string) *string {
	return Settings[slices.IndexFunc(Settings, func(s Setting) bool { return s.Name == name })].field(o)
}
