package scenario

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

const (
	maxPlacements = 10000
	maxWeight     = 1e50 // keeps a squared error well below what counts as divergence
)

// site says which of a seed's random placements a point uses.
type site struct{ deployment, attempt int }

func findSite(ctx context.Context, p Phase, deployment int) (site, error) {
	if !p.Connected {
		return site{deployment: deployment}, nil
	}
	nodes, links := p.Size()
	attempts := int(min(maxPlacements, 1+1e8/(nodes+links)))
	for attempt := range attempts {
		if err := ctx.Err(); err != nil {
			return site{}, err
		}
		at := site{deployment, attempt}
		g, err := rgg.Within(at.place(p), p.Geometry.Radio.Radius(p.Geometry.Power))
		if err != nil || len(g.Components()) == 1 {
			return at, err
		}
	}
	return site{}, fmt.Errorf("none of %d random placements is connected; raise radio.power, or lower network.area", attempts)
}

func (at site) place(p Phase) []rgg.Point {
	seed := kernel.Derive(p.Seed, uint64(at.deployment))
	return rgg.Uniform(p.Nodes, p.Geometry.Area, rand.NewPCG(seed, kernel.Derive(seed, uint64(at.attempt))))
}

func buildNetwork(p Phase, at site, memo *Memo) (*Network, error) {
	n := &Network{Start: p.Start, Links: p.Links, memo: memo}
	if p.Data != nil {
		n.id, n.Names, n.Positions = p.Data.Digest, p.Data.Names, p.Data.Positions
	}
	if p.Geometry == nil {
		n.Graph = p.Data.Graph
		if slices.ContainsFunc(n.Graph.Links(), func(l graph.Link) bool { return l.Weight > maxWeight }) {
			return nil, fmt.Errorf("%s has weights above %g, too large for statistics; scale them down, or use `runexp analyze`", p.File, maxWeight)
		}
		return n, nil
	}
	n.radio, n.Power, n.density = p.Geometry.Radio, p.Geometry.Power, float64(p.Nodes)/p.Geometry.Area
	if p.Data == nil {
		n.id = fmt.Sprint(p.Nodes, p.Geometry.Area, p.Seed, at)
	}
	n.id += fmt.Sprint(n.radio)

	nodes, links := p.Size()
	var err error
	n.deployment, err = remember(memo, memoKey{what: n.id}, int(100*(nodes+links)), func() (*rgg.Deployment, error) {
		if p.Data == nil {
			return rgg.New(at.place(p), n.radio)
		}
		return rgg.New(p.Data.Positions, n.radio)
	})
	if err != nil {
		return nil, err
	}
	n.Positions = n.deployment.Points()
	n.Graph, err = n.deployment.Graph(n.Power)
	return n, err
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
