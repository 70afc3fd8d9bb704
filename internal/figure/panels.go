package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// ValidatePanels returns the reasons why p cannot take its panels from the
// earlier plots, for results of the shape t.
func (p Plot) ValidatePanels(earlier []Plot, t *results.Table) []setting.Problem {
	var v validator
	var names []string
	for _, e := range earlier {
		if e.Name != "" {
			names = append(names, e.Name)
		}
	}
	if p.Panels != nil && len(p.Panels) == 0 {
		v.fail("panels", "is empty; list the names of earlier plots")
	}
	count := 0
	for _, name := range p.Panels {
		switch i := slices.IndexFunc(earlier, func(e Plot) bool { return e.Name == name && name != "" }); {
		case i < 0 && len(names) == 0:
			v.fail("panels", "%q is not the name of an earlier [[plot]]; describe each panel in a [[plot]] with a name, above this one", name)
		case i < 0:
			v.fail("panels", "%q is not the name of an earlier [[plot]]; %s", name, setting.Advice(name, names))
		case earlier[i].Panels != nil:
			v.fail("panels", "%q is made of panels itself; list those here", name)
		case earlier[i].Width != nil || earlier[i].Height != nil || earlier[i].Preset != "" || earlier[i].Columns != nil || earlier[i].Share != nil:
			v.fail("panels", "%q sets width, height, preset, columns or share, which belong to the whole figure; move that here", name)
		default:
			count += len(earlier[i].divide(newSelection(t, earlier[i].Where)))
		}
	}
	if count > chart.MaxPanels {
		v.fail("panels", "the figure would have %d panels, and the limit is %d; list fewer", count, chart.MaxPanels)
	}
	return v.problems
}

// Join puts the plots that others list as panels into those, and returns the rest.
// A name that no plot has is skipped, as is a plot that is left without panels.
func Join(plots []Plot) []Plot {
	var figures []Plot
	for _, p := range plots {
		for _, name := range p.Panels {
			if i := slices.IndexFunc(plots, func(part Plot) bool { return part.Name == name }); i >= 0 {
				p.Parts = append(p.Parts, plots[i])
			}
		}
		listed := slices.ContainsFunc(plots, func(whole Plot) bool { return slices.Contains(whole.Panels, p.Name) })
		if !listed && (p.Panels == nil || p.Parts != nil) {
			figures = append(figures, p)
		}
	}
	return figures
}

// divide returns the points of each panel.
func (p Plot) divide(s selection) []selection {
	if k := s.key(p.PanelBy); k >= 0 {
		return s.split([]int{k})
	}
	return []selection{s}
}

// joinPanels makes one figure of several.
func (p Plot) joinPanels(parts []*Figure) *Figure {
	f, panels := &Figure{}, &chart.Panels{Columns: 2, ShareX: p.shares("x"), ShareY: p.shares("y")}
	var captions []string
	for i, part := range parts {
		panels.Charts, captions = append(panels.Charts, part.Chart), append(captions, chart.PanelName(i)+" "+part.Caption)
		for _, w := range part.Warnings {
			f.Warnings = append(f.Warnings, fmt.Sprintf("panel %s: %s", chart.PanelName(i), w))
		}
	}
	if !slices.ContainsFunc(parts, func(part *Figure) bool { return part.Caption != parts[0].Caption }) {
		captions = []string{parts[0].Caption}
	}
	if p.shares("z") {
		shareColours(panels.Charts)
	}
	panels.Page = p.page(strings.Join(captions, " "))
	const narrowest = 2.3 // inches of a panel, unless columns asks for less
	if len(parts) == 3 || len(parts) > 4 {
		panels.Columns = 3
	}
	if p.Columns != nil {
		panels.Columns = *p.Columns
	} else if panels.Width > 0 {
		panels.Columns = max(1, min(panels.Columns, int(panels.Width/narrowest)))
	}
	panels.Columns = min(panels.Columns, len(parts))
	if panels.Columns > 1 {
		panels.Width = cmp.Or(panels.Width, min(1.6+2.8*float64(panels.Columns), chart.MaxSize))
	}
	f.Chart, f.Caption = panels, panels.Description
	return f
}

func (p Plot) shares(axis string) bool { return p.Share == nil || slices.Contains(p.Share, axis) }

// shareColours gives heat maps of one quantity the same colour for the same value.
func shareColours(charts []chart.Chart) {
	alike := map[string][]*chart.HeatMap{}
	for _, c := range charts {
		if h, ok := c.(*chart.HeatMap); ok {
			name := fmt.Sprint(h.Z.Log, h.Z.Label)
			alike[name] = append(alike[name], h)
		}
	}
	for _, maps := range alike {
		low, high := math.Inf(1), math.Inf(-1)
		for _, h := range maps {
			for _, v := range slices.Concat(h.Values...) {
				if finite(v) && (v > 0 || !h.Z.Log) {
					low, high = min(low, v), max(high, v)
				}
			}
		}
		for _, h := range maps {
			if low < high {
				h.Z.Min, h.Z.Max = cmp.Or(h.Z.Min, &low), cmp.Or(h.Z.Max, &high)
			}
		}
	}
}
