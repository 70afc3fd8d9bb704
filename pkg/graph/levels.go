package graph

import (
	"cmp"
	"context"
	"slices"

	"github.com/fiedler/fiedler/internal/disjoint"
)

// negligible is the relative change of an eigenvalue that dropping links may
// cause, and also the one that merging nodes may cause.
const negligible = 1e-10

// levels solves a connected graph whose weights span too many decades for one
// pass. To one eigenvalue, far weaker links are as good as absent, and the ends
// of far stronger links are as good as one node. Without both, little range is left.
type levels struct {
	*Graph
	mass []float64 // 1/scale
	tree []Link    // a maximum spanning tree, weakest first: tree[k] sets the level of pair k
}

// solveByLevels is the solver that takes the eigenvalues in groups, from the top.
func (g *Graph) solveByLevels(ctx context.Context, scale []float64, count int) ([]Eigenpair, error) {
	v := levels{g, slices.Repeat([]float64{1}, g.Nodes()), g.spanningTree()}
	for i, s := range scale {
		v.mass[i] = 1 / s
	}
	var pairs []Eigenpair
	for first, end := count-1, count; first >= 0; first-- {
		floor := 0.0 // links up to this weight are dropped
		if first > 0 {
			if floor = v.tree[first-1].Weight; floor > negligible*v.tree[first].Weight {
				continue
			}
		}
		group, err := v.group(ctx, floor, first, end)
		if err != nil {
			return nil, err
		}
		if v.dropped(floor) <= negligible*group[0].Value {
			pairs, end = append(group, pairs...), first
		}
	}
	return pairs, nil
}

func (g *Graph) spanningTree() []Link {
	links := slices.Clone(g.links)
	slices.SortStableFunc(links, func(a, b Link) int { return cmp.Compare(b.Weight, a.Weight) })
	sets := disjoint.New(g.Nodes())
	var tree []Link
	for _, l := range links {
		if sets.Join(l.I, l.J) {
			tree = append(tree, l)
		}
	}
	slices.Reverse(tree)
	return tree
}

// dropped bounds how much the links up to the weight floor add to any eigenvalue.
func (v *levels) dropped(floor float64) float64 {
	degrees := make([]float64, v.Nodes())
	for _, l := range v.links {
		if l.Weight <= floor {
			degrees[l.I] += l.Weight / v.mass[l.I]
			degrees[l.J] += l.Weight / v.mass[l.J]
		}
	}
	return 2 * slices.Max(degrees)
}

// group returns the pairs first … end−1 of the graph without the links up to
// the weight floor, which has first+1 components.
func (v *levels) group(ctx context.Context, floor float64, first, end int) (pairs []Eigenpair, err error) {
	var total float64
	for _, m := range v.mass {
		total += m
	}
	// Merging nodes only raises eigenvalues, so each round bounds the next, and
	// shows how much that one may merge. The first merges all it can.
	bound := 0.0
	for _, allowed := range []float64{0, 1, negligible} {
		kept := len(v.tree)
		for change := 0.0; kept > end; kept-- {
			// Merging across a link lowers 1/λ by at most the total mass over its weight.
			if change += float64(bound / v.tree[kept-1].Weight * total); change > allowed {
				break
			}
		}
		if pairs, err = v.merged(ctx, floor, kept, end-first); err != nil {
			return nil, err
		}
		bound = pairs[len(pairs)-1].Value
	}
	return pairs, nil
}

// merged returns the count smallest positive eigenpairs after dropping the
// links up to the weight floor and merging the ends of tree[kept:].
func (v *levels) merged(ctx context.Context, floor float64, kept, count int) ([]Eigenpair, error) {
	sets := disjoint.New(v.Nodes())
	for _, l := range v.tree[kept:] {
		sets.Join(l.I, l.J)
	}
	owner := make([]int, v.Nodes())
	scale := make([]float64, sets.Count())
	for k, nodes := range members(sets, v.Nodes()) {
		for _, i := range nodes {
			owner[i] = k
			scale[k] += v.mass[i]
		}
		scale[k] = 1 / scale[k]
	}
	small := assemble(len(scale), v.quotient(owner, floor))
	pairs, err := small.positivePairs(ctx, small.Components(), scale, count, (*Graph).solveWhole)
	for k := range pairs {
		pairs[k].Vector = gather(pairs[k].Vector, owner)
	}
	return pairs, err
}

// quotient returns the links above the weight floor between different owners,
// with parallel ones added up.
func (g *Graph) quotient(owner []int, floor float64) []Link {
	var links []Link
	place := map[[2]int]int{}
	for _, l := range g.links {
		i, j := min(owner[l.I], owner[l.J]), max(owner[l.I], owner[l.J])
		if i == j || l.Weight <= floor {
			continue
		}
		k, found := place[[2]int{i, j}]
		if !found {
			k, links = len(links), append(links, Link{I: i, J: j})
			place[[2]int{i, j}] = k
		}
		links[k].Weight += l.Weight
	}
	return links
}
