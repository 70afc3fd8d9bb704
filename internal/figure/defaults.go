package figure

import (
	"cmp"
	"strings"

	"github.com/fiedler/fiedler/internal/results"
)

// Default returns the plot of a config that has none. kind is the value of its
// experiment key, and t has the shape of its results.
func Default(kind string, t *results.Table) Plot {
	if kind == "exact" && len(t.Keys) == 0 {
		return Plot{Type: Network}
	}
	return Plot{Type: Lines}.completed(newSelection(t, nil))
}

// completed returns p with the axes chosen that it leaves open.
func (p Plot) completed(s selection) Plot {
	if strings.Join(p.Label, "") == "" {
		p.Label = nil
	}
	switch p.Type {
	case Network:
		return p
	case HeatMap:
		return p.completedHeatMap(s)
	case CDF:
		p.X, p.Y = cmp.Or(p.X, s.runMetric()), nil
		return p
	case Box:
		if p.Y == nil {
			p.Y = []string{s.runMetric()}
		}
		if k := s.richest(func(int) bool { return true }); p.X == "" && k >= 0 {
			p.X = s.keys[k].Name
		}
		return p
	}
	if len(p.Y) == 0 {
		y, reference := s.mainMetric()
		if p.Y = []string{y}; p.Reference == nil && reference != "" {
			p.Reference = []string{reference}
		}
	}
	if p.X == "" && s.traced(p.Y...) {
		p.X = Iteration
	}
	if k := s.richest(func(int) bool { return true }); p.X == "" && k >= 0 {
		p.X = s.keys[k].Name
	}
	positive := func(limit *float64) bool { return limit == nil || *limit > 0 }
	if k := s.key(p.X); p.XScale == "" && k >= 0 && s.bunched(k) && positive(p.XMin) && positive(p.XMax) {
		p.XScale = logScale
	}
	return p
}

// bunched reports whether a key's values span decades, so that most of them
// would fall into the first fifth of a linear axis.
func (s selection) bunched(key int) bool {
	values := s.values(key)
	least, middle, most := values[0].Number, values[len(values)/2].Number, values[len(values)-1].Number
	return s.quantity(key) && least > 0 && most >= 50*least && middle <= most/5
}

func (p Plot) completedHeatMap(s selection) Plot {
	if p.Z == "" {
		p.Z, _ = s.mainMetric()
	}
	// across returns the richest key that is not paired with the named one.
	across := func(name string) string {
		other := s.key(name)
		if k := s.richest(func(k int) bool { return other < 0 || !s.follows(k, []int{other}) }); k >= 0 {
			return s.keys[k].Name
		}
		return ""
	}
	y := ""
	if len(p.Y) > 0 {
		y = p.Y[0]
	}
	if p.X == "" {
		p.X = across(y)
	}
	if y == "" {
		p.Y = []string{across(p.X)}
	}
	return p
}

// runMetric returns the metric that tells best whether a run failed.
func (s selection) runMetric() string {
	if s.metric("relative_error") != nil {
		return "relative_error"
	}
	y, _ := s.mainMetric()
	return y
}

// mainMetric returns what an experiment is about, and what to compare it with.
func (s selection) mainMetric() (y, reference string) {
	switch {
	case s.traced("exact") && s.metric("maximum") != nil:
		return "exact", "maximum"
	case s.metric("estimate") != nil:
		return "estimate", "exact"
	}
	return "exact", ""
}
