package figure

import (
	"cmp"
	"fmt"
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
	least, most := math.MaxInt, 0
	for _, p := range d.points {
		if hasSamples(p, d.Z) {
			last := p.Find(d.Z).Last()
			h.Values[rows[p.Values[y]]][columns[p.Values[x]]] = last.Mean
			least, most = min(least, last.Runs), max(most, last.Runs)
		}
	}
	d.checkValues("z", &h.Z, slices.Concat(h.Values...))
	description := fmt.Sprintf("%s against %s and %s", h.Z.Label, inSentence(h.X.Label), inSentence(h.Y.Label))
	if d.traced(d.Z) {
		description += ", at the last iteration"
	}
	h.Page = d.page(description + "." + runsText(least, most))
	return d.figure(h, h.Page)
}
