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

// The path loss where Radio leaves it open, as in a config.
const (
	DefaultThreshold = 0.01 // mW
	DefaultExponent  = 2.0
)

// Radio turns positions into links. A field is finite and above 0, or 0 if the
// user did not give it.
type Radio struct {
	Radius    float64 // m
	Power     float64 // mW; without it and Radius, the least that connects the nodes
	Threshold float64 // mW
	Exponent  float64
	Target    float64 // the λ₂ to find a power for
	Channels  int     // without them no packets collide
	Area      float64 // m², for the density in (25); without it, the bounding box
}

func (s Radio) given() bool { return s != Radio{} }

func (s Radio) pathLoss() rgg.Radio { return rgg.Radio{Threshold: s.Threshold, Exponent: s.Exponent} }

func (s Radio) check() error {
	switch {
	case s.Radius > 0 && s.Power > 0:
		return refuse("--radius and --power both set how far a node reaches; give one of them")
	case s.Area > 0 && s.Channels == 0:
		return refuse("--area only sets the density for collisions; add --channels, or leave it out")
	}
	return nil
}

// radioAnswer holds the answers about the transmit power.
type radioAnswer struct {
	settings             Radio // with Threshold, Exponent and, for Channels, Area filled in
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

// deploy sets the graph and the answers about power from the positions.
func (r *result) deploy(ctx context.Context, points []rgg.Point, s Radio) error {
	if r.file.Graph != nil {
		r.notes = append(r.notes, "the links come from the positions and the radio; those in the file are not used")
	}
	s.Threshold, s.Exponent = cmp.Or(s.Threshold, DefaultThreshold), cmp.Or(s.Exponent, DefaultExponent)
	if s.Channels > 0 && s.Area == 0 {
		if s.Area = rgg.BoundingArea(points); s.Area == 0 {
			return refuse("the positions span no area, so the density for --channels is unknown; give --area in m²")
		}
		r.notes = append(r.notes, "the area is taken as the bounding box, "+precise(s.Area)+" m²; --area sets another")
	}
	if s.Radius == 0 && s.Power == 0 {
		r.notes = append(r.notes, "analyzed at the least power that connects the nodes; --power or --radius sets another")
	}
	r.radio = &radioAnswer{settings: s, nodes: len(points)}
	d, err := rgg.New(points, r.radio.pathLoss())
	if err == nil {
		r.graph, err = r.radio.link(d)
	}
	if err != nil {
		return &InputError{err}
	}
	if r.radio.analyzed.p == 0 {
		r.notes = append(r.notes, "every packet collides, so no link works; use more channels or less power")
	}
	if r.radio.failure = r.radio.search(ctx, d); r.radio.failure != nil {
		r.notes = append(r.notes, r.radio.failure.Error())
	}
	return ctx.Err()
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
	return withWeight(g, a.analyzed.p)
}

// withWeight returns g, whose weights are 1, with the weight p on every link.
func withWeight(g *graph.Graph, p float64) (*graph.Graph, error) {
	switch p {
	case 1:
		return g, nil
	case 0:
		return graph.New(g.Nodes(), nil)
	}
	links := slices.Clone(g.Links())
	for k := range links {
		links[k].Weight = p
	}
	return graph.New(g.Nodes(), links)
}

// search finds the best power and the power for the target, if asked.
func (a *radioAnswer) search(ctx context.Context, d *rgg.Deployment) error {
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
	}
	return fmt.Sprintf("with all pairs linked it is %d, the number of nodes", r.graph.Nodes())
}
