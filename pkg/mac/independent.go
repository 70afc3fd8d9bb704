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

func (m Independent) validate() error {
	if !(m.P >= 0 && m.P <= 1) {
		return fmt.Errorf("mac: P is %v; a probability lies from 0 to 1", m.P)
	}
	return nil
}

func (m Independent) losses() Independent { return m }

func (Independent) interference(uint64) interference { return nil }
