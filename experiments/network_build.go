package experiments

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

// buildNetworks returns the network at the start and in each phase.
func buildNetworks(ctx context.Context, s Settings, deployment int, memo *Memo) ([]*network, error) {
	timeline := s.timeline()
	at, err := findSite(ctx, timeline[0], deployment)
	if err != nil {
		return nil, err
	}
	networks := make([]*network, len(timeline))
	for i, phase := range timeline {
		if phase.Data != s.Data {
			if phase.Data, err = reorder(phase.Data, s.Data); err != nil {
				return nil, err
			}
		}
		if networks[i], err = buildNetwork(phase, at, memo); err != nil {
			return nil, err
		}
	}
	return networks, nil
}

func findSite(ctx context.Context, p Phase, deployment int) (site, error) {
	if !isRandom(p.Values) || !p.Values.Bool(connectedKey) {
		return site{deployment: deployment}, nil
	}
	nodes, links := p.size()
	attempts := int(min(maxPlacements, 1+1e8/(nodes+links)))
	for attempt := range attempts {
		if err := ctx.Err(); err != nil {
			return site{}, err
		}
		at := site{deployment, attempt}
		g, err := rgg.Within(at.place(p), radioOf(p.Values).Radius(powerOf(p.Values)))
		if err != nil || len(g.Components()) == 1 {
			return at, err
		}
	}
	return site{}, fmt.Errorf("none of %d random placements is connected; raise radio.power, or lower network.area", attempts)
}

func (at site) place(p Phase) []rgg.Point {
	seed := kernel.Derive(uint64(p.Values.Float(networkSeedKey)), uint64(at.deployment))
	return rgg.Uniform(p.nodes(), p.area(), rand.NewPCG(seed, kernel.Derive(seed, uint64(at.attempt))))
}

func buildNetwork(p Phase, at site, memo *Memo) (*network, error) {
	model := linkModels.chosen(p.Values)
	n := &network{start: p.Start, values: p.Values, memo: memo, model: model, success: model.success(p.Values)}
	if p.Data != nil {
		n.id, n.names, n.positions = p.Data.Digest, p.Data.Names, p.Data.Positions
	}
	if !hasGeometry(p.Values) {
		n.graph = p.Data.Graph
		if slices.ContainsFunc(n.graph.Links(), func(l graph.Link) bool { return l.Weight > maxWeight }) {
			return nil, fmt.Errorf("%s has weights above %g, too large for statistics; scale them down, or use `runexp analyze`", p.Values.Text(FileKey), maxWeight)
		}
		return n, nil
	}
	n.radio, n.power, n.density = radioOf(p.Values), powerOf(p.Values), float64(p.nodes())/p.area()
	if p.Data == nil {
		n.id = fmt.Sprint(p.nodes(), p.area(), p.Values.Float(networkSeedKey), at)
	}
	n.id += fmt.Sprint(n.radio)

	nodes, links := p.size()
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
	n.positions = n.deployment.Points()
	n.graph, err = n.deployment.Graph(n.power)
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
