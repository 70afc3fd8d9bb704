package scenario

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// derive returns a copy of n for the caller to change. The suffix must tell the
// result from all else that is derived from n.
func (n *Network) derive(suffix string) *Network {
	return &Network{
		Phase: n.Phase, Start: n.Start, Names: n.Names, Positions: n.Positions, Graph: n.Graph, Links: n.Links, Alive: n.Alive,
		id: n.id + " " + suffix, memo: n.memo, repair: n.repair,
		Power: n.Power, deployment: n.deployment, radio: n.radio, density: n.density, rayleigh: n.rayleigh,
	}
}

// moved returns n with its nodes at other points.
func (n *Network) moved(points []rgg.Point, suffix string) (*Network, error) {
	d, err := n.deployment.Moved(points)
	if err != nil {
		return nil, err
	}
	m := n.derive(suffix)
	return m, m.deploy(d)
}

// without returns the network of the nodes that are neither named nor down. If that
// would leave fewer than two, and so no λ₂, the first nodes that are down stay up.
func (n *Network) without(named []int, down []bool) (*Network, error) {
	if len(named) == 0 && !slices.Contains(down, true) {
		return n, nil
	}
	nodes := n.Graph.Nodes()
	failed := make([]bool, nodes)
	for _, i := range named {
		failed[i] = true
	}
	var alive, resting []int
	for i := range nodes {
		switch {
		case failed[i]:
		case down != nil && down[i]:
			resting = append(resting, i)
		default:
			alive = append(alive, i)
		}
	}
	if len(alive) < 2 {
		alive = append(alive, resting[:2-len(alive)]...)
		slices.Sort(alive)
	}
	m := n.derive(fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, alive))))
	m.Alive, m.Names, m.Positions, m.density = alive, pick(n.Names, alive), pick(n.Positions, alive), n.density*float64(len(alive))/float64(nodes)
	m.repair = "the failed nodes cut it, so let others fail"
	if m.Graph = n.Graph.Subgraph(alive); n.deployment == nil {
		return m, nil
	}
	var err error
	m.deployment, err = n.deployment.Subset(alive)
	return m, err
}

func pick[T any](all []T, indices []int) (picked []T) {
	if all == nil {
		return nil
	}
	for _, i := range indices {
		picked = append(picked, all[i])
	}
	return picked
}

// Origins returns, for each node of n, its index in before, or -1 if it was not there.
func (n *Network) Origins(before *Network) []int {
	origins := make([]int, n.Graph.Nodes())
	for i := range origins {
		if origins[i] = i; n.Alive != nil {
			origins[i] = n.Alive[i]
		}
		if before.Alive != nil {
			var found bool
			if origins[i], found = slices.BinarySearch(before.Alive, origins[i]); !found {
				origins[i] = -1
			}
		}
	}
	return origins
}

// reweighted returns n with other weights, and without the links whose weight is 0.
func (n *Network) reweighted(weight func(link int) float64, suffix string) (m *Network, err error) {
	var links []graph.Link
	for l, link := range n.Graph.Links() {
		if link.Weight = weight(l); link.Weight > 0 {
			links = append(links, link)
		}
	}
	m = n.derive(suffix)
	p := n.p(n.Power) // the draws keep it, whatever the degree
	m.Links.Success = Fixed(p)
	m.Graph, err = graph.New(n.Graph.Nodes(), links)
	return m, err
}
