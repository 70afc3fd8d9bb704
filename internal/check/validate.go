package check

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

type problems []setting.Problem

func (ps *problems) addIf(wrong bool, field, format string, args ...any) {
	if wrong {
		*ps = append(*ps, *blame(field, format, args...))
	}
}

// ValidateNames is the part of Validate that needs only the names of t's keys
// and metrics to be right.
func (c Check) ValidateNames(t *results.Table) []setting.Problem {
	return append(c.validateFields(), c.unknownNames(t)...)
}

func (c Check) validateFields() []setting.Problem {
	var ps problems
	ps.addIf(strings.TrimSpace(c.Claim) == "", "claim", `is missing; say in words what is checked, as in claim = "The error falls"`)
	ps.addIf(c.Metric == "", "metric", `is missing; name the metric to check, as in metric = "mse"`)
	ps.addIf(valueOr(c.From, 0) < 0, "from", "is negative; count iterations from 0")
	ps.addIf(valueOr(c.To, 0) < 0, "to", "is negative; count iterations from 0")
	ps.addIf(c.From != nil && c.To != nil && *c.To < *c.From, "to", "comes before from; swap them")
	ps.addIf(c.Take != "" && len(c.Over) == 0, "take", "has nothing to merge; add over, or remove it")
	ps.addIf(valueOr(c.Tolerance, 0) < 0, "tolerance", "is negative; give a share, such as 0.05 for 5%%")
	ps.addIf(valueOr(c.Margin, 0) < 0, "margin", "is negative; give the largest allowed distance")
	ps.addIf(valueOr(c.Sigmas, 1) <= 0, "sigmas", "must be above 0; give a number of standard errors, such as 3")
	ps.addIf(valueOr(c.Parts, 2) < 2, "parts", "leaves nothing to compare; use 2 or more")
	if c.kind() == nil {
		var names []string
		for _, t := range Types {
			names = append(names, t.Name)
		}
		ps.addIf(true, "type", "is missing; choose %s", setting.List(names, "or"))
		return ps
	}
	c.refuseForeignFields(&ps)
	c.requireOwnFields(&ps)
	return ps
}

func (c Check) refuseForeignFields(ps *problems) {
	for field, value := range reflect.ValueOf(c).Fields() {
		if tag := field.Tag.Get("for"); tag != "" && !value.IsZero() {
			types := strings.Split(tag, ",")
			ps.addIf(!slices.Contains(types, c.Type), field.Tag.Get("toml"),
				"does not apply to a check of type %s, only to %s; remove it", c.Type, setting.List(types, "and"))
		}
	}
}

func (c Check) requireOwnFields(ps *problems) {
	is := func(types ...string) bool { return slices.Contains(types, c.Type) }
	tolerance, factor := valueOr(c.Tolerance, 0), valueOr(c.Factor, 1)
	if is("near", "below", "above") {
		derived := c.Against != "" || len(c.Versus) > 0
		ps.addIf(c.Value == nil && !derived, "type", "%s needs a target; add value, against or versus", c.Type)
		ps.addIf(c.Value != nil && derived, "value", "is a second target beside against or versus; keep one")
		ps.addIf(c.Against != "" && c.Against == c.Metric && len(c.Versus) == 0, "against", "compares the metric with itself; name another one, or use versus")
		ps.addIf(factor <= 0, "factor", "must be above 0; it multiplies the target")
	}
	ps.addIf(is("near", "flat") && c.Tolerance == nil && c.Margin == nil && c.Sigmas == nil, "type",
		"%s needs to know how close; add tolerance (relative) or margin (absolute)", c.Type)
	ps.addIf(is("near", "flat", "peak") && tolerance >= 1, "tolerance",
		"%s allows a deviation of %s; give a share below 1, such as 0.05 for 5%%", number(tolerance), percent(tolerance))
	ps.addIf(is("ordered", "falling") && factor < 1, "factor", "must be at least 1; it is the ratio of the larger value to the smaller")
	ps.addIf(is("below", "above") && c.Strict != nil && c.Sigmas == nil, "strict", "says whether a tie passes, and nothing here makes one; add sigmas, or remove it")
	ps.addIf(is("ordered", "peak") && c.Along == "", "along", "is missing; name the swept key to follow")
	ps.addIf(is("ordered") && c.Direction == "", "direction", `is missing; choose "rising" or "falling"`)
	ps.addIf(is("ordered") && factor > 1 && !valueOr(c.Strict, true), "strict", "allows ties, which factor forbids; keep one")
	ps.addIf(c.Along != "" && slices.Contains(c.Over, c.Along), "over", "merges the points that along compares; remove %s from it", c.Along)
}

// unknownNames reports the keys and metrics that c names and t lacks.
func (c Check) unknownNames(t *results.Table) []setting.Problem {
	var ps problems
	var metrics []string
	swept := setting.Names(t.Keys)
	for _, p := range t.Points {
		for _, s := range p.Series {
			if !slices.Contains(metrics, s.Metric.Name) {
				metrics = append(metrics, s.Metric.Name)
			}
		}
	}
	known := func(field, what string, choices []string, names ...string) {
		for _, name := range names {
			if name == "" || slices.Contains(choices, name) {
				continue
			}
			remedy := "it has none"
			if len(choices) > 0 {
				remedy = setting.Advice(name, choices)
			}
			ps.addIf(true, field, "%q is not a %s of this config; %s", name, what, remedy)
		}
	}
	known("metric", "metric", metrics, c.Metric)
	known("against", "metric", metrics, c.Against)
	known("along", "swept key", swept, c.Along)
	known("over", "swept key", swept, c.Over...)
	known("where", "swept key", swept, slices.Sorted(maps.Keys(c.Where))...)
	for _, name := range slices.Sorted(maps.Keys(c.Versus)) {
		known("versus", "swept key", swept, name)
		ps.addIf(len(c.Versus[name]) != 1, "versus", "must name one point; give one value of %s", name)
		ps.addIf(slices.Contains(c.Over, name), "over", "merges the points that versus compares; remove %s from it", name)
	}
	return ps
}
