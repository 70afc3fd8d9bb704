package figure

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/chart/mathtext"
	"github.com/fiedler/fiedler/internal/setting"
)

func withUnit(label, unit string) string {
	if unit == "" {
		return label
	}
	return label + " (" + unit + ")"
}

func keySymbol(k *setting.Key) string { return cmp.Or(k.Symbol, k.Name) }

func keyLabel(k *setting.Key) string { return withUnit(keySymbol(k), k.Unit) }

func metricSymbol(m *experiments.Metric) string { return cmp.Or(m.Symbol, m.Name) }

// metricEntry names a metric in a legend, where a bare symbol would not say
// that it is exact.
func metricEntry(m *experiments.Metric) string {
	if m.Exact && strings.HasPrefix(m.Symbol, "$") && strings.HasSuffix(m.Symbol, "$") {
		return "Exact " + m.Symbol
	}
	return metricSymbol(m)
}

// metricsLabel names an axis that the metrics share.
func (s selection) metricsLabel(names []string) string {
	var symbols, labels, units []string
	for _, name := range names {
		m := s.metric(name)
		symbols, units = append(symbols, metricSymbol(m)), append(units, m.Unit)
		labels = append(labels, withUnit(metricSymbol(m), m.Unit))
	}
	if len(slices.Compact(units)) == 1 {
		return withUnit(strings.Join(symbols, ", "), units[0])
	}
	return strings.Join(labels, ", ")
}

// namer writes the values of the swept keys as markup.
type namer []map[setting.Value]string

// newNamer gives each value the shortest text that tells it from the key's others.
func newNamer(s selection) namer {
	n := make(namer, len(s.keys))
	for i, k := range s.keys {
		values := s.values(i)
		for digits := 3; digits <= 17; digits++ {
			n[i] = make(map[setting.Value]string, len(values))
			distinct := map[string]bool{}
			for _, v := range values {
				n[i][v] = valueText(k, v, digits)
				distinct[n[i][v]] = true
			}
			if len(distinct) == len(values) {
				break
			}
		}
	}
	return n
}

// valueText rounds a computed number to digits, but keeps one that was typed.
// At the fewest digits, a path loses its folders.
func valueText(k *setting.Key, v setting.Value, digits int) string {
	const typed = 6 // digits, at most
	switch {
	case k.Type == setting.Int:
		return "$" + mathtext.Number(v.Number, 17) + "$"
	case k.Numeric() && mathtext.Number(v.Number, typed) == mathtext.Number(v.Number, 13):
		return "$" + mathtext.Number(v.Number, max(digits, typed)) + "$"
	case k.Numeric():
		return "$" + mathtext.Number(v.Number, digits) + "$"
	case k.Type == setting.Path && digits == 3:
		return chart.Escape(path.Base(strings.ReplaceAll(v.Text, `\`, "/")))
	}
	return chart.Escape(k.Format(v))
}

func (n namer) categories(s selection, key int) []string {
	var names []string
	for _, v := range s.values(key) {
		names = append(names, n[key][v])
	}
	return names
}

// describe returns text such as "$p_c$ = 0.8, averaged" for a group of points.
func (n namer) describe(g selection, keys []int) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		k := g.keys[key]
		value := strings.TrimSpace(n[key][g.points[0].Values[key]] + " " + k.Unit)
		switch {
		case k.Type == setting.Bool:
			parts[i] = keySymbol(k) + ": " + value
		case k.Type == setting.Choice || k.Type == setting.Path:
			parts[i] = value
		case k.Symbol != "" && !strings.ContainsAny(k.Symbol, "$ "): // a noun, as in "Node 3"
			parts[i] = k.Symbol + " " + value
		default:
			parts[i] = keySymbol(k) + " = " + value
		}
	}
	return strings.Join(parts, ", ")
}

// fill returns the template with the values of the group's first point.
func (n namer) fill(template string, g selection) string {
	return substitute(template, func(name string, _ bool) (string, bool) {
		if key := g.key(name); key >= 0 {
			return n[key][g.points[0].Values[key]], true
		}
		for _, p := range g.points {
			if series := p.Find(name); series != nil && len(series.Samples) > 0 {
				return "$" + mathtext.Number(series.Last().Mean, 3) + "$", true
			}
		}
		return "", false
	})
}

// unknownPlaceholders returns the names in a template that stand for nothing.
// In maths, only a dotted name is surely meant as one.
func unknownPlaceholders(template string, s selection) []string {
	var unknown []string
	substitute(template, func(name string, inMaths bool) (string, bool) {
		if s.key(name) < 0 && s.metric(name) == nil && (!inMaths || strings.Contains(name, ".")) {
			unknown = append(unknown, name)
		}
		return "", false
	})
	return unknown
}

// placeholder matches a name in braces, and the command before it.
var placeholder = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:\\([A-Za-z]+))?\{([A-Za-z][\w.]*)\}`)
})

// substitute replaces each placeholder for which value returns markup, which is
// either all plain or all maths.
func substitute(template string, value func(name string, inMaths bool) (string, bool)) string {
	var out strings.Builder
	for _, span := range mathtext.Split(template) {
		text := placeholder().ReplaceAllStringFunc(span.Text, func(match string) string {
			parts := placeholder().FindStringSubmatch(match)
			if span.Maths && mathtext.TakesArgument(parts[1]) {
				return match
			}
			markup, ok := value(parts[2], span.Maths)
			before, _, _ := strings.Cut(match, "{")
			switch {
			case !ok:
				return match
			case !span.Maths:
				return before + markup
			case strings.HasPrefix(markup, "$"):
				return before + "{" + strings.Trim(markup, "$") + "}"
			}
			return before + "$" + markup + "$" // plain text steps out of the maths
		})
		if span.Maths {
			text = "$" + text + "$"
		}
		out.WriteString(text)
	}
	return out.String()
}
