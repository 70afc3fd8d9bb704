package figure

import (
	"cmp"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/chart"
)

func (d *drawing) heatMap() *Figure {
	x, y, names := d.key(d.X), d.key(d.Y[0]), newNamer(d.selection)
	h := &chart.HeatMap{
		X: chart.Axis{Label: cmp.Or(d.XLabel, keyLabel(d.keys[x])), Categories: names.categories(d.selection, x)},
		Y: chart.Axis{Label: cmp.Or(d.YLabel, keyLabel(d.keys[y])), Categories: names.categories(d.selection, y)},
		Z: chart.Axis{Label: cmp.Or(d.ZLabel, d.metricsLabel([]string{d.Z})), Log: d.ZScale == logScale, Min: d.ZMin, Max: d.ZMax},
	}
	columns, rows := positions(d.values(x)), positions(d.values(y))
	for range rows {
		h.Values = append(h.Values, slices.Repeat([]float64{math.NaN()}, len(columns)))
	}
	var behind evidence
	for _, p := range d.points {
		if hasSamples(p, d.Z) {
			last := p.Find(d.Z).Last()
			h.Values[rows[p.Values[y]]][columns[p.Values[x]]] = last.Mean
			behind.add(last.Runs, d.deployments(p))
		}
	}
	d.checkValues("z", &h.Z, slices.Concat(h.Values...))
	h.Page = d.page(d.caption(h.Z.Label, []string{h.X.Label, h.Y.Label}, d.traced(d.Z)) + behind.sentence(false) + d.divergence())
	return d.figure(h, h.Page)
}
