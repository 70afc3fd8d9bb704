package mac

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
)

// ErrNoExact says that a model's L̄ is not diag(s) times a symmetric Laplacian. Its
// eigenvalues may then be complex, and [Eigenpairs] cannot find them.
var ErrNoExact = errors.New("mac: the model's mean has no exact λ₂ here: " +
	"a link's two directions may differ only by a factor for each receiver")

// meanByLink is a model whose mean is not that of Reception.
type meanByLink interface {
	Mean(g *graph.Graph) (forward, backward []float64)
}

// Eigenpairs returns λ₂, λ₃, … of L̄ with their vectors, count in all, as
// [graph.Graph.Eigenpairs] does for L. Where L̄ is not symmetric, the vectors are
// those of [graph.Graph.ScaledEigenpairs], or the error is [ErrNoExact].
func Eigenpairs(ctx context.Context, g *graph.Graph, m Model, count int) ([]graph.Eigenpair, error) {
	losses, err := lossesOf(m)
	if err != nil || g.Nodes() == 0 {
		return nil, err
	}
	s := m.Reception(g)
	if byLink, ok := m.(meanByLink); ok && s == nil {
		forward, backward := byLink.Mean(g)
		if !losses.OneWay {
			backward = forward
		}
		if s, g, err = factor(g, forward, backward); err != nil {
			return nil, err
		}
	} else if err := checkProbabilities("the model's Reception", s, g.Nodes(), "nodes"); err != nil {
		return nil, err
	}
	if slices.Min(s) != slices.Max(s) {
		if slices.Min(s) == 0 {
			return nil, errors.New("mac: a node has so many neighbours that its chance to hear one rounds to 0; use more channels, or less power")
		}
		return g.ScaledEigenpairs(ctx, s, count)
	}
	pairs, err := g.Eigenpairs(ctx, count)
	for i := range pairs {
		pairs[i].Value *= s[0]
	}
	return pairs, err
}

func checkProbabilities(what string, p []float64, count int, of string) error {
	if len(p) != count {
		return fmt.Errorf("mac: %s has %d probabilities; give one for each of the %d %s", what, len(p), count, of)
	}
	if at := slices.IndexFunc(p, func(p float64) bool { return !isProbability(p) }); at >= 0 {
		return fmt.Errorf("mac: %s has %v at index %d; a probability lies from 0 to 1", what, p[at], at)
	}
	return nil
}

// factorTolerance is the relative asymmetry that counts as rounding.
const factorTolerance = 1e-10

// factor writes L̄ as diag(s) times the Laplacian of a graph. That can be done if
// sⱼ/sᵢ = forward/backward on every link, which is Kolmogorov's criterion.
func factor(g *graph.Graph, forward, backward []float64) (s []float64, symmetric *graph.Graph, err error) {
	for _, p := range [][]float64{forward, backward} {
		if err := checkProbabilities("the model's Mean", p, len(g.Links()), "links"); err != nil {
			return nil, nil, err
		}
	}
	s = receiverFactors(g, forward, backward)
	var links []graph.Link
	for l, link := range g.Links() {
		there, back := forward[l]/s[link.J], backward[l]/s[link.I]
		if !(math.Abs(there-back) <= factorTolerance*min(there, back)) {
			return nil, nil, fmt.Errorf("%w, and those between nodes %d and %d do not", ErrNoExact, link.I, link.J)
		}
		if link.Weight *= there; link.Weight > 0 {
			links = append(links, link)
		}
	}
	symmetric, err = graph.New(g.Nodes(), links)
	return s, symmetric, err
}

// receiverFactors sets s along a spanning forest of the links that work both ways.
func receiverFactors(g *graph.Graph, forward, backward []float64) []float64 {
	type neighbour struct {
		node  int
		ratio float64
	}
	neighbours := make([][]neighbour, g.Nodes())
	for l, link := range g.Links() {
		if forward[l] > 0 && backward[l] > 0 {
			neighbours[link.I] = append(neighbours[link.I], neighbour{link.J, forward[l] / backward[l]})
			neighbours[link.J] = append(neighbours[link.J], neighbour{link.I, backward[l] / forward[l]})
		}
	}
	s, seen := make([]float64, g.Nodes()), make([]bool, g.Nodes())
	for root := range s {
		if seen[root] {
			continue
		}
		s[root], seen[root] = 1, true
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if !seen[next.node] {
					s[next.node], seen[next.node] = s[queue[0]]*next.ratio, true
					queue = append(queue, next.node)
				}
			}
		}
	}
	return s
}
