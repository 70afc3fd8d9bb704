package spi

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/pkg/mac"
)

// RestartOn is [Batch.Restart] on other nodes, as when some have failed or returned.
// For each node of links, origins has its present index, or -1 for a new node, which
// starts near 0.
func (b *Batch) RestartOn(m Method, links mac.Source, origins []int) error {
	if len(origins) != links.Nodes() || slices.Max(origins) >= len(b.vectors) {
		return fmt.Errorf("spi: give an origin below %d for each of the %d nodes", len(b.vectors), links.Nodes())
	}
	from := Origin{X: make([]vec, len(origins)), Z: new(vec), Random: b.random}
	var unit []float64
	for lane := range mac.Lanes {
		from.Z[lane], unit = b.Result(lane).Estimate, b.AppendVector(unit[:0], lane)
		for i, origin := range origins {
			// The new Fiedler vector may be orthogonal to the old one, so a little of
			// every direction is mixed in.
			from.X[i][lane] = randomEntry(b.random) / float64(len(origins))
			if origin >= 0 {
				from.X[i][lane] += unit[origin]
			}
		}
	}
	if err := b.Err(); err != nil {
		return err
	}
	b.links, b.vectors = drawsOnly{links}, make([]vec, len(origins))
	return b.start(m, from)
}
