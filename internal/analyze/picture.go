package analyze

import (
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// picture returns the whole network, with its largest component coloured by
// the Fiedler vector and the weakest cut marked.
func (r *result) picture(source string) *chart.Network {
	n := r.graph.Nodes()
	p := &chart.Network{Page: chart.Page{Title: r.title(source)}, Nodes: n, Names: convert(r.file.Names, label)}
	if r.file.Positions != nil {
		p.Positions = convert(r.file.Positions, func(at rgg.Point) chart.Point { return chart.Point{X: at.X, Y: at.Y} })
	}
	c := r.largest.cut
	if c == nil {
		return p
	}
	p.Values, p.ValueLabel = slices.Repeat([]float64{math.NaN()}, n), "Fiedler vector"
	onSide := make([]bool, n)
	for k, i := range r.largest.nodes {
		p.Values[i], onSide[i] = r.largest.fiedler[k], c.onSide[k]
	}
	p.CutLabel = fmt.Sprintf("weakest cut: %s, %s split off", phrase.Count(len(c.crossing), "link"), phrase.Count(len(c.side), "node"))
	p.Links = make([]chart.Link, len(r.graph.Links()))
	for k, l := range r.graph.Links() {
		p.Links[k] = chart.Link{From: l.I, To: l.J, Weight: l.Weight, Cut: onSide[l.I] != onSide[l.J]}
	}
	return p
}

func (r *result) title(source string) string {
	title := chart.Escape(label(source))
	if r.radio != nil {
		title += ", $r$ = " + short(r.radio.analyzed.radius) + " m"
	}
	title += `: $\lambda_2$ = ` + short(r.largest.lambda2)
	if !r.connected() {
		title += fmt.Sprintf(" in the largest of %d components", len(r.components))
	}
	return title
}
