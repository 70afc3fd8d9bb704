package mac

import (
	"math"

	"github.com/fiedler/fiedler/internal/fmath"
)

// Degree returns the mean number of neighbours of equation (25), d = π r² ϱ, for
// a radius r in metres and a density ϱ in nodes per m². It ignores the border
// of the area, where nodes have fewer.
func Degree(radius, density float64) float64 { return math.Pi * radius * radius * density }

// Collision is a node among neighbours that each pick a channel at random. It is
// no [Model], but gives one its probability.
type Collision struct {
	Channels int     // M, at least 1
	Degree   float64 // d, at least 0
}

// Success returns the probability that a packet has its channel to itself,
// p_c = (1 − 1/M)ᵈ of equation (26). The paper uses it as [Independent].P.
func (c Collision) Success() float64 { return fmath.Pow(1-1/float64(c.Channels), c.Degree) }
