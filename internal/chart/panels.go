package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// MaxPanels is the number of letters.
const MaxPanels = 26

// Panels is several charts in one figure, named (a), (b) and so on, row by row.
// Of a chart's Page, only the title is used.
type Panels struct {
	Page
	Charts  []Chart
	Columns int
	// ShareX and ShareY give one range to all axes of [Lines] that agree in their
	// label, scale and limits, and leave the labels to the outer ones.
	ShareX, ShareY bool
}

func (p *Panels) check() error {
	if !within(len(p.Charts), 1, MaxPanels) || !within(p.Columns, 1, len(p.Charts)) {
		return fmt.Errorf("a figure cannot have %d panels in %d columns", len(p.Charts), p.Columns)
	}
	for _, c := range p.Charts {
		if err := c.check(); err != nil {
			return err
		}
	}
	return nil
}

func (p *Panels) height(width float64) float64 {
	const heading = 0.2 // inches
	tallest, rows := 0.0, (len(p.Charts)+p.Columns-1)/p.Columns
	for _, c := range p.Charts {
		tallest = max(tallest, c.height(width/float64(p.Columns)))
	}
	if rows > p.Columns {
		tallest *= 0.75
	}
	return float64(rows)*(max(tallest, 1.4)+heading) + heading
}

func (p *Panels) summary() string {
	parts := make([]string, len(p.Charts))
	for i, c := range p.Charts {
		parts[i] = PanelName(i) + " " + c.summary()
	}
	return strings.Join(parts, "; ")
}

// PanelName returns "(a)" for 0, and so on.
func PanelName(i int) string { return fmt.Sprintf("(%c)", 'a'+i) }

func (p *Panels) grid(s *sheet, width vg.Length) grid {
	g := grid{columns: p.Columns, panels: make([]*panel, len(p.Charts))}
	width /= vg.Length(p.Columns)
	var all []*Lines
	var theirs []*panel
	for i, c := range p.Charts {
		if l, ok := c.(*Lines); ok {
			g.panels[i] = &panel{}
			all, theirs = append(all, l), append(theirs, g.panels[i])
		} else {
			g.panels[i] = c.grid(s, width).panels[0]
		}
		g.panels[i].title = strings.TrimSpace(PanelName(i) + " " + c.page().Title)
	}
	fillLines(all, theirs, width, p.ShareX, p.ShareY)
	for i, c := range p.Charts {
		l, _ := c.(*Lines)
		alike := func(j int, axis func(*Lines) Axis) bool {
			other, ok := p.Charts[j].(*Lines)
			return ok && l != nil && axis(l).like(axis(other))
		}
		g.panels[i].hideX = p.ShareX && i+p.Columns < len(p.Charts) && alike(i+p.Columns, func(l *Lines) Axis { return l.X })
		g.panels[i].hideY = p.ShareY && i%p.Columns > 0 && alike(i-1, func(l *Lines) Axis { return l.Y })
	}
	// A legend for all would give its names to a curve that has none, and boxes have no dashes.
	named := func(l *Lines) bool {
		return slices.ContainsFunc(l.Legend, func(e Entry) bool { return e.Series != Shared })
	}
	if !slices.ContainsFunc(all, func(l *Lines) bool { return named(l) != named(all[0]) || (l.Boxes == nil) != (all[0].Boxes == nil) }) {
		g.shareLegend()
	}
	return g
}

func (a Axis) like(b Axis) bool {
	return a.Label == b.Label && a.Log == b.Log && slices.Equal(a.Categories, b.Categories) &&
		cmp.Compare(a.limit(a.Min), b.limit(b.Min)) == 0 && cmp.Compare(a.limit(a.Max), b.limit(b.Max)) == 0
}

// shareLegend draws one legend for all panels, unless a style stands for
// different things in two of them: above the panels, or in the first one's fixed corner.
func (g *grid) shareLegend() {
	var shared legend
	var users []*panel
	for _, p := range g.panels {
		for _, k := range p.legend.keys {
			i := slices.IndexFunc(shared.keys, func(other key) bool { return other.Style == k.Style || other.Label == k.Label })
			if i < 0 {
				shared.keys = append(shared.keys, k)
			} else if shared.keys[i].Entry != k.Entry {
				return
			}
		}
		if len(p.legend.keys) > 0 {
			users = append(users, p)
		}
	}
	if len(users) < 2 {
		return
	}
	for _, p := range users {
		p.legend.keys = nil
	}
	if slices.Contains(corners, users[0].legend.place) {
		users[0].legend.keys = shared.keys
	} else {
		g.legend = shared
	}
}
