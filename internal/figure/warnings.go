package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/chart"
)

func (d *drawing) warn(format string, args ...any) {
	d.warnings = append(d.warnings, fmt.Sprintf(format, args...))
}

// checkAxis warns of the values that an axis cannot show.
func (l *linesDrawing) checkAxis(name string, a *chart.Axis, of func(chart.Curve) []float64) {
	var values []float64
	for _, c := range l.chart.Curves {
		values = append(values, of(c)...)
	}
	if l.Type == CDF { // each run is two corners, and the first share is 0 by design
		ends := values[:0]
		for i := 1; i < len(values); i += 2 {
			ends = append(ends, values[i])
		}
		values = ends
	}
	for _, b := range l.chart.Boxes {
		if name == "y" {
			values = append(values, b.Values...)
		}
	}
	if name == "x" && l.sampler.trace && a.Log { // every trace starts at 0, which is no news
		values = slices.DeleteFunc(values, func(x float64) bool { return x == 0 })
	}
	l.checkValues(name, a, values)
}

// checkValues makes the scale linear if a log scale would be empty.
func (d *drawing) checkValues(name string, a *chart.Axis, values []float64) {
	var finite, positive, inside int
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			continue
		}
		finite++
		if v > 0 {
			positive++
		}
		if (a.Min == nil || v >= *a.Min) && (a.Max == nil || v <= *a.Max) {
			inside++
		}
	}
	switch {
	case finite == 0 && name != "x":
		d.warn("%s is empty, since no run gave a value", d.subject())
	case finite == 0:
	case a.Log && positive == 0:
		a.Log, a.Min, a.Max = false, nil, nil
		d.warn("%s has no %s value above 0, so that scale is linear; remove %[2]sscale", d.subject(), name)
	case inside == 0:
		d.warn("%s has no value between %smin and %[2]smax; widen or remove them", d.subject(), name)
	case a.Log && positive < finite:
		fate := map[string]string{"x": "are left out", "y": "are arrows at the lower edge", "z": "have the lowest colour"}[name]
		if d.Type == Box {
			fate = "lie below the frame"
		}
		d.warn("in %s, %s values of 0 or less (%d of %d) %s; remove %[2]sscale to place them", d.subject(), name, finite-positive, finite, fate)
	}
}

func (p Plot) subject() string {
	if p.Name == "" {
		return "the plot"
	}
	return "plot " + p.Name
}
