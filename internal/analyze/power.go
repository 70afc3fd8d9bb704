package analyze

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// radioAnswer holds the answers about the transmit power.
type radioAnswer struct {
	settings             Radio // with the defaults and, for Channels, Area filled in
	deployment           *rgg.Deployment
	nodes                int
	analyzed, connecting level
	target               *level // nil if not asked for, or out of reach
	best                 *level // nil without channels
	failure              error  // of a search; the other answers still hold
}

// A level is one transmit power.
type level struct {
	power, radius float64
	p             float64  // that a link works
	lambda2       *float64 // of the expected graph; nil where it would cost a solve that nobody asked for
}

func (a *radioAnswer) unreachable() bool {
	return a.settings.Target > 0 && a.target == nil && a.failure == nil
}

func (a *radioAnswer) pathLoss() rgg.Radio { return a.settings.pathLoss() }

// success returns p_c of (25)–(26) at a power.
func (a *radioAnswer) success(power float64) float64 {
	if a.settings.Channels == 0 {
		return 1
	}
	degree := mac.Degree(a.pathLoss().Radius(power), float64(a.nodes)/a.settings.Area)
	return mac.Collision{Channels: a.settings.Channels, Degree: degree}.Success()
}

func (a *radioAnswer) at(power float64) level {
	return level{power: power, radius: a.pathLoss().Radius(power), p: a.success(power)}
}

// deploy sets the graph and the power that it is analyzed at from the positions.
func (r *result) deploy(points []rgg.Point, s Radio) error {
	if r.file.Graph != nil {
		r.notes = append(r.notes, "the links come from the positions and the radio; those in the file are not used")
	}
	s = s.withDefaults()
	r.notes = append(r.notes, s.fadingNotes()...)
	if s.Channels > 0 && s.Area == 0 {
		if s.Area = rgg.BoundingArea(points); s.Area == 0 {
			return refuse("the positions span no area, so the density for --channels is unknown; give --area in m²")
		}
		r.notes = append(r.notes, "the area is taken as the bounding box, "+precise(s.Area)+" m²; --area sets another")
	}
	if s.Radius == 0 && s.Power == 0 {
		how := ""
		if s.Rayleigh {
			how = " by links of probability 1/e or more"
		}
		r.notes = append(r.notes, "analyzed at the least power that connects the nodes"+how+"; --power or --radius sets another")
	}
	r.radio = &radioAnswer{settings: s, nodes: len(points)}
	d, err := s.deployment(points)
	if err == nil {
		r.graph, err = r.radio.link(d)
	}
	if err != nil {
		return &InputError{err}
	}
	if r.radio.analyzed.p == 0 {
		r.notes = append(r.notes, "every packet collides, so no link works; use more channels or less power")
	}
	r.radio.deployment = d
	return nil
}

// link settles the power to analyze, and returns the expected graph there.
func (a *radioAnswer) link(d *rgg.Deployment) (*graph.Graph, error) {
	connecting, err := d.ConnectingPower()
	if err != nil {
		return nil, err
	}
	a.connecting, a.analyzed = a.at(connecting), a.at(cmp.Or(a.settings.Power, connecting))
	var g *graph.Graph
	if radius := a.settings.Radius; radius > 0 {
		a.analyzed = a.at(a.pathLoss().Power(radius))
		a.analyzed.radius = radius
	}
	if radius := a.settings.Radius; radius > 0 && !a.settings.fades() {
		g, err = rgg.Within(d.Points(), radius)
	} else {
		g, err = d.Graph(a.analyzed.power)
	}
	switch {
	case err != nil:
		return nil, err
	case math.IsInf(a.analyzed.power+a.analyzed.radius+a.connecting.radius, 0):
		return nil, errors.New("the power or its radius overflows; check --power, --radius, --threshold and --exponent")
	}
	return scaled(g, a.analyzed.p)
}

// scaled returns g with every weight multiplied by p, and without those that become 0.
func scaled(g *graph.Graph, p float64) (*graph.Graph, error) {
	if p == 1 {
		return g, nil
	}
	links := slices.Clone(g.Links())
	for k := range links {
		links[k].Weight *= p
	}
	return graph.New(g.Nodes(), slices.DeleteFunc(links, func(l graph.Link) bool { return l.Weight == 0 }))
}

// search finds the best power and the power for the target, if asked.
func (a *radioAnswer) search(ctx context.Context) error {
	d := a.deployment
	if a.settings.Channels > 0 {
		power, lambda2, err := d.BestPower(ctx, a.success)
		if err != nil {
			return fmt.Errorf("cannot find the best power for --channels %d: %w", a.settings.Channels, err)
		}
		a.best = new(a.at(power))
		a.best.lambda2 = &lambda2
	}
	if a.settings.Target == 0 {
		return nil
	}
	power, err := d.PowerFor(ctx, a.settings.Target, a.success)
	if errors.Is(err, rgg.ErrUnreachable) {
		return nil
	}
	if err != nil {
		return fmt.Errorf("cannot find the power for --target %g: %w", a.settings.Target, err)
	}
	lambda2, err := d.Lambda2(ctx, power)
	if err != nil {
		return err
	}
	a.target = new(a.at(power))
	a.target.lambda2 = new(a.target.p * lambda2)
	return nil
}

func (r *result) whyUnreachable() string {
	switch {
	case r.graph.Nodes() == 1:
		return "there is only one node"
	case r.radio.best != nil:
		return fmt.Sprintf("collisions hold it to about %s; use more channels or a lower target", short(*r.radio.best.lambda2))
	case r.radio.settings.Rayleigh:
		return fmt.Sprintf("under fading it stays below %d, the number of nodes", r.graph.Nodes())
	}
	return fmt.Sprintf("with all pairs linked it is %d, the number of nodes", r.graph.Nodes())
}
