package figure

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// joined stands, among the types that read a field, for a plot that lists panels.
const joined = "panels"

// harmless are the settings that ask for nothing, and so suit every type of plot.
var harmless = []string{"type=lines", "xscale=linear", "yscale=linear", "zscale=linear", "legend=auto", "band=true"}

// checkFields refuses the fields that the type of plot would ignore, and markup with a mistake.
func (v *validator) checkFields() {
	kind := cmp.Or(v.Type, Lines)
	if v.Panels != nil {
		kind = joined
	}
	for field, value := range reflect.ValueOf(v.Plot).Fields() {
		name, readers := field.Tag.Get("toml"), field.Tag.Get("in")
		switch {
		case value.IsZero() || slices.Contains(harmless, fmt.Sprint(name, "=", reflect.Indirect(value))):
		case readers == "" || slices.Contains(strings.Split(readers, ","), kind):
			v.checkMarkup(name, value.Interface())
		case kind == joined:
			v.fail(name, "does not apply to a plot that lists panels; set it in those")
		case kind == Lines:
			v.fail(name, `does not apply to a plot of lines; remove it, or set type = "heatmap"`)
		default:
			v.fail(name, "does not apply to a plot of type %q; remove it", v.Type)
		}
	}
	const needsPanels = "does not apply to a single panel; remove it, or set panels or panel_by"
	switch single := v.Panels == nil && v.PanelBy == ""; {
	case single && v.Columns != nil:
		v.fail("columns", needsPanels)
	case single && v.Share != nil:
		v.fail("share", needsPanels)
	case v.Columns != nil && (*v.Columns < 1 || *v.Columns > chart.MaxPanels):
		v.fail("columns", "%d is out of range; use 1 to %d", *v.Columns, chart.MaxPanels)
	case len(v.Share) > 1 && slices.Contains(v.Share, "none"):
		v.fail("share", `has "none" beside an axis; remove one`)
	}
}

func (v *validator) checkMarkup(name string, value any) {
	texts, _ := value.([]string)
	if text, ok := value.(string); ok {
		texts = []string{text}
	}
	for _, text := range texts {
		if err := mathtext.Check(text); err != nil && (name == "title" || name == "caption" || strings.HasSuffix(name, "label")) {
			v.fail(name, "%v", err)
		}
	}
}

func (v *validator) checkRanges() {
	for _, a := range []struct {
		name, scale string
		low, high   *float64
	}{{"x", v.XScale, v.XMin, v.XMax}, {"y", v.YScale, v.YMin, v.YMax}, {"z", v.ZScale, v.ZMin, v.ZMax}} {
		switch {
		case a.scale == logScale && a.low != nil && *a.low <= 0:
			v.fail(a.name+"min", notPositive, *a.low)
		case a.scale == logScale && a.high != nil && *a.high <= 0:
			v.fail(a.name+"max", notPositive, *a.high)
		case a.low != nil && a.high != nil && *a.low >= *a.high:
			v.fail(a.name+"max", "%g is not above %smin = %g; raise it, or swap the two", *a.high, a.name, *a.low)
		}
	}
	v.checkSize("width", v.Width, chart.MinWidth)
	v.checkSize("height", v.Height, chart.MinHeight)
}

const notPositive = "%g is not on a log scale; use a value above 0, or remove it"

func (v *validator) checkSize(field string, inches *float64, least float64) {
	if inches != nil && (*inches < least || *inches > chart.MaxSize) {
		v.fail(field, "%g is out of range; give inches, from %g to %d", *inches, least, chart.MaxSize)
	}
}

// markList is one of the fields that mark lines or spans.
type markList struct {
	name, scale string
	values      []float64
	ends        int // the values of one mark
	labels      []string
}

func (p Plot) markLists() []markList {
	return []markList{
		{"xspan", p.XScale, p.XSpan, 2, p.XSpanLabel}, {"yspan", p.YScale, p.YSpan, 2, p.YSpanLabel},
		{"xline", p.XScale, p.XLine, 1, p.XLineLabel}, {"yline", p.YScale, p.YLine, 1, p.YLineLabel},
	}
}

func (m markList) marks() []chart.Mark {
	marks := make([]chart.Mark, len(m.values)/m.ends)
	for i := range marks {
		marks[i] = chart.Mark{Vertical: m.name[0] == 'x', From: m.values[i*m.ends], To: m.values[(i+1)*m.ends-1]}
		if i < len(m.labels) {
			marks[i].Label = m.labels[i]
		}
	}
	return marks
}

func (v *validator) checkMarks() {
	for _, list := range v.markLists() {
		marks := list.marks()
		if len(list.values)%list.ends != 0 {
			v.fail(list.name, "has an odd number of values; give the start and the end of each span, as in [0, 1000]")
		} else if n := len(list.labels); n > 0 && n != len(marks) {
			v.fail(list.name+"_label", "has %d entries, and %s marks %d; give one for each", n, list.name, len(marks))
		}
		for _, m := range marks {
			if list.ends == 2 && m.From >= m.To {
				v.fail(list.name, "the span from %g to %g is empty; give its start first, and then a greater end", m.From, m.To)
			} else if list.scale == logScale && m.To <= 0 {
				v.fail(list.name, notPositive, m.To)
			}
		}
	}
}
