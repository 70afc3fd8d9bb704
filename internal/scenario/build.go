package scenario

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

const (
	maxPlacements = 10000
	maxWeight     = 1e50 // keeps a squared error well below what counts as divergence
)

// findSite returns the first attempt that is connected, if that is asked for.
func findSite(ctx context.Context, p Phase, at site) (site, error) {
	if !p.Connected {
		return at, nil
	}
	nodes, links := p.Size()
	attempts := int(min(maxPlacements, 1+1e8/(nodes+links)))
	for at.attempt = range attempts {
		if err := ctx.Err(); err != nil {
			return at, err
		}
		if connected, err := at.connected(p); err != nil || connected {
			return at, err
		}
	}
	if p.Family != nil {
		return at, fmt.Errorf("none of %d random graphs is connected; raise network.degree", attempts)
	}
	return at, fmt.Errorf("none of %d random placements is connected; raise radio.power, or lower network.area", attempts)
}

func (at site) connected(p Phase) (bool, error) {
	if p.Family != nil {
		g, err := at.generate(p)
		return err == nil && len(g.Components()) == 1, err
	}
	if !p.Geometry.Rayleigh && p.Geometry.Shadowing == 0 { // this spares sorting the links
		points, radius := at.place(p), p.Geometry.Radio.Radius(p.Geometry.Power)
		if hasIsolated(points, 1.001*radius) { // a node at the very edge is left to rgg's rounding
			return false, nil
		}
		g, err := rgg.Within(points, radius)
		return err == nil && len(g.Components()) == 1, err
	}
	d, err := at.deploy(p)
	if err != nil {
		return false, err
	}
	least, err := d.ConnectingPower()
	return least <= p.Geometry.Power, err
}

// hasIsolated reports whether a point of the plane has no other within the radius. Most
// placements that are split have one, and it is found far sooner than all the links.
func hasIsolated(points []rgg.Point, radius float64) bool {
	points = slices.Clone(points)
	slices.SortFunc(points, func(a, b rgg.Point) int { return cmp.Compare(a.X, b.X) })
	hasNeighbour := func(i, direction int) bool {
		for j := i + direction; j >= 0 && j < len(points) && math.Abs(points[j].X-points[i].X) <= radius; j += direction {
			if math.Hypot(points[j].X-points[i].X, points[j].Y-points[i].Y) <= radius {
				return true
			}
		}
		return false
	}
	for i := range points {
		if !hasNeighbour(i, 1) && !hasNeighbour(i, -1) {
			return true
		}
	}
	return false
}

func (at site) generate(p Phase) (*graph.Graph, error) {
	return p.Family.Graph(p.Shape, at.source(p, forNetwork))
}

func buildNetwork(p Phase, at site, memo *Memo) (n *Network, err error) {
	n = &Network{Start: p.Start, Links: p.Links, memo: memo}
	if p.Data != nil {
		n.id, n.Names, n.Positions = p.Data.Digest, p.Data.Names, p.Data.Positions
	}
	nodes, links := p.Size()
	bytes := int(100 * (nodes + links))
	switch {
	case p.Family != nil:
		n.id = fmt.Sprint(p.Family.Name, p.Shape, p.Seed, at.deployment, at.attempt)
		n.Graph, err = remember(memo, memoKey{what: n.id}, bytes, func() (*graph.Graph, error) { return at.generate(p) })
		n.repair = "raise network.degree, or set network.connected = true"
	case p.Geometry == nil:
		n.Graph, n.repair = p.Data.Graph, "see its components with `runexp analyze`, and keep one"
		if slices.ContainsFunc(n.Graph.Links(), func(l graph.Link) bool { return l.Weight > maxWeight }) {
			err = fmt.Errorf("%s has weights above %g, too large for statistics; scale them down, or use `runexp analyze`", p.File, maxWeight)
		}
	default:
		n.radio, n.Power, n.density = p.Geometry.Radio, p.Geometry.Power, nodes/p.Geometry.Area
		n.rayleigh = p.Geometry.Rayleigh
		n.id += fmt.Sprintf(" %d %v %d %#v %v %v %v", p.Nodes, p.Geometry.Area, p.Seed, at, n.radio, n.rayleigh, p.Geometry.Shadowing)
		var d *rgg.Deployment
		if d, err = remember(memo, memoKey{what: n.id}, bytes, func() (*rgg.Deployment, error) { return at.deploy(p) }); err == nil {
			err = n.deploy(d)
		}
	}
	return n, err
}

func (at site) deploy(p Phase) (*rgg.Deployment, error) {
	fading := rgg.Fading{Rayleigh: p.Geometry.Rayleigh, Shadowing: p.Geometry.Shadowing, Seed: at.source(p, forShadowing).Uint64()}
	return rgg.NewFading(at.place(p), p.Geometry.Radio, fading)
}

func (n *Network) deploy(d *rgg.Deployment) (err error) {
	n.deployment, n.Positions = d, d.Points()
	n.Graph, err = d.Graph(n.Power)
	return err
}

// reorder numbers the nodes of d as they are in like, which has the same names.
func reorder(d, like *Dataset) (*Dataset, error) {
	index := make(map[string]int, len(like.Names))
	for i, name := range like.Names {
		index[name] = i
	}
	out := &Dataset{Digest: d.Digest + like.Digest, Names: like.Names}
	if d.Positions != nil {
		out.Positions = make([]rgg.Point, len(d.Positions))
		for i, point := range d.Positions {
			out.Positions[index[d.Names[i]]] = point
		}
	}
	if d.Graph == nil {
		return out, nil
	}
	links := make([]graph.Link, len(d.Graph.Links()))
	for l, link := range d.Graph.Links() {
		links[l] = graph.Link{I: index[d.Names[link.I]], J: index[d.Names[link.J]], Weight: link.Weight}
	}
	var err error
	out.Graph, err = graph.New(len(d.Names), links)
	return out, err
}
