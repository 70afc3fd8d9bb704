package analyze

import (
	"cmp"
	"fmt"

	"github.com/fiedler/fiedler/pkg/rgg"
)

// The channel where Radio leaves it open, as in a config.
const (
	DefaultThreshold = 0.01 // mW
	DefaultExponent  = 2.0
	DefaultSeed      = 1
)

// Radio turns positions into links. A field is finite and above 0, or 0 if the
// user did not give it.
type Radio struct {
	Radius    float64 // m
	Power     float64 // mW; without it and Radius, the least that connects the nodes
	Threshold float64 // mW
	Exponent  float64
	Target    float64 // the λ₂ to find a power for
	Channels  int     // without them no packets collide
	Area      float64 // m², for the density in (25); without it, the bounding box
	Rayleigh  bool
	Shadowing float64 // dB
	Seed      *uint64 // of the shadowing; nil for DefaultSeed
}

func (s Radio) given() bool { return s != Radio{} }

func (s Radio) pathLoss() rgg.Radio { return rgg.Radio{Threshold: s.Threshold, Exponent: s.Exponent} }

func (s Radio) check() error {
	switch {
	case s.Radius > 0 && s.Power > 0:
		return refuse("--radius and --power both set how far a node reaches; give one of them")
	case s.Area > 0 && s.Channels == 0:
		return refuse("--area only sets the density for collisions; add --channels, or leave it out")
	case s.Seed != nil && s.Shadowing == 0:
		return refuse("--seed only chooses the shadowing; add --shadowing, or leave it out")
	}
	return nil
}

// withDefaults fills in the threshold, the exponent and, for shadowing, the seed.
func (s Radio) withDefaults() Radio {
	s.Threshold, s.Exponent = cmp.Or(s.Threshold, DefaultThreshold), cmp.Or(s.Exponent, DefaultExponent)
	if s.Shadowing > 0 && s.Seed == nil {
		s.Seed = new(uint64(DefaultSeed))
	}
	return s
}

func (s Radio) fades() bool { return s.Rayleigh || s.Shadowing > 0 }

func (s Radio) deployment(points []rgg.Point) (*rgg.Deployment, error) {
	return rgg.NewFading(points, s.pathLoss(), rgg.Fading{Rayleigh: s.Rayleigh, Shadowing: s.Shadowing, Seed: *cmp.Or(s.Seed, new(uint64))})
}

// fadingNotes says what the fading assumes.
func (s Radio) fadingNotes() (notes []string) {
	if s.Rayleigh {
		notes = append(notes, "under Rayleigh fading a link's weight is the probability that it works, which is 1/e at the radius; "+
			"links below 0.000045 are left out")
	}
	if s.Shadowing > 0 {
		notes = append(notes, fmt.Sprintf("the shadowing of %g dB is one random draw, with --seed %d; other seeds show how much it matters", s.Shadowing, *s.Seed))
	}
	return notes
}
