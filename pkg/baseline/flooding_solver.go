package baseline

import (
	"context"
	"math"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

// solver finds the Fiedler pair of a node's database. The nodes of a run mostly hold
// the same one, so it keeps its last answers. That saves time and changes no result.
type solver struct {
	links   []graph.Link
	answers [2 * mac.Lanes]answer
	oldest  int
}

type answer struct {
	links []graph.Link
	pair  graph.Eigenpair
}

// solve returns λ₂, and one node's entry of the vector.
func (s *solver) solve(database []advertisement, node int) (z, x float64) {
	s.list(database)
	i := slices.IndexFunc(s.answers[:], func(a answer) bool { return a.pair.Vector != nil && slices.Equal(a.links, s.links) })
	if i < 0 {
		pair, err := fiedlerPair(len(database), s.links)
		if err != nil {
			return math.NaN(), 0
		}
		i, s.oldest = s.oldest, (s.oldest+1)%len(s.answers)
		s.answers[i] = answer{links: append(s.answers[i].links[:0], s.links...), pair: pair}
	}
	return s.answers[i].pair.Value, s.answers[i].pair.Vector[node]
}

// list gathers the links of a database, less those that noise has made impossible.
func (s *solver) list(database []advertisement) {
	s.links = s.links[:0]
	for i, a := range database {
		last := i
		for l := 0; l < len(a.links); l += 2 {
			j, known := index(a.links[l], len(database))
			if weight := a.links[l+1] / a.rounds; known && j > last && positive(weight) {
				s.links, last = append(s.links, graph.Link{I: i, J: j, Weight: weight}), j
			}
		}
	}
}

func fiedlerPair(nodes int, links []graph.Link) (graph.Eigenpair, error) {
	g, err := graph.New(nodes, links)
	if err != nil {
		return graph.Eigenpair{}, err
	}
	pairs, err := g.Eigenpairs(context.Background(), 1)
	if err != nil {
		return graph.Eigenpair{}, err
	}
	return pairs[0], nil
}
