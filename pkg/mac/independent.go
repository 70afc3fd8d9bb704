package mac

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
)

// Independent lets every link fail by itself, so that L̄ = P·L.
type Independent struct {
	P      float64 // p_c, from 0 to 1; it multiplies a link's own probability
	OneWay bool    // the two directions of a link fail separately
}

// Reception returns P for every node.
func (m Independent) Reception(g *graph.Graph) []float64 {
	return slices.Repeat([]float64{m.P}, g.Nodes())
}

// Losses returns m, or an error if P is no probability.
func (m Independent) Losses() (Independent, error) {
	if !isProbability(m.P) {
		return m, fmt.Errorf("mac: P is %v; a probability lies from 0 to 1", m.P)
	}
	return m, nil
}

// Interference returns nil: no link gets in another's way.
func (Independent) Interference(uint64) Interference { return nil }

func isProbability(p float64) bool { return p >= 0 && p <= 1 }
