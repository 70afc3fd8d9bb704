// Package baseline has distributed estimators of λ₂ from the literature, to compare
// others with: [Yang], [Kempe] and [Flooding].
//
// Each is written as one [spi.Node], so a step is one round of messages and the
// simulator counts its cost. All need links that fail in both directions at once.
//
// No fixed gains suit all networks, so Yang and Kempe take their defaults from what a
// designer can read off the possible links of the first step, with no probability and
// no solver: μ, an upper bound on λ₂ from a breadth-first search, and Λ, one on λ_N
// from the degrees. Where links are seldom on, or change much, set the fields yourself.
package baseline

import (
	"math"
	"slices"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

func start(nodes spi.PerNode, links mac.Source, from spi.Origin) (spi.Stepper, error) {
	if links.OneWay() {
		return nil, spi.ErrOneWay
	}
	return nodes.Start(links, from)
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }

func nonNegative(values ...float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return x != 0 && !positive(x) })
}

// unitMeanSquare returns a node's start at a scale where the mean of x² is about 1.
// A cold start is uniform in ±1, and a warm one has unit length.
func unitMeanSquare(s spi.NodeStart, from spi.Origin) float64 {
	if from.Z == nil {
		return s.X * math.Sqrt(3)
	}
	return s.X * math.Sqrt(float64(s.Nodes))
}
