package spi

import (
	"math"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// witness tells whether the vector x of a power iteration has converged, which x
// alone cannot: with a small gap λ₃ − λ₂ its quotient falls too slowly to notice.
//
// It is a second start y on the same draws, kept orthogonal to x, so the two come to span
// the vectors of λ₂ and λ₃. The Rayleigh–Ritz method in that plane then shows how far the
// quotient of x still is above λ₂. Once the gap has done its work, y is dropped.
type witness struct {
	power kernel.Power
	y, ly []vec

	// Recent means of xᵀLx, yᵀLx and yᵀLy, for vectors of unit length.
	xx, yx, yy vec
	elapsed    vec   // Σ ε[k], the time for which x has diffused
	converged  uint8 // the lanes in which x has converged for good
}

const (
	// The exponent elapsed·min(λ₃ − λ₂, λ₂) at which nothing is left of the start.
	fullDecay  = 12
	checkEvery = 50
)

// newWitness takes a copy of the generator, so that the run's other choices stay as they are.
func newWitness(x []vec, power *kernel.Power, random rand.PCG) *witness {
	if len(x) == 2 {
		return &witness{converged: kernel.AllLanes} // there is no other vector to find
	}
	w := &witness{power: kernel.Power{PerNode: power.PerNode}, y: randomVector(len(x), &random), ly: make([]vec, len(x))}
	w.power.Measure(w.y)
	w.power.Iterate(w.y, w.ly, 0)
	return w
}

// step takes step k beside x, which has not moved yet, and for which lx is L[k]·x.
func (w *witness) step(k int, draw *mac.Draw, x, lx []vec, power *kernel.Power) {
	if w.converged == kernel.AllLanes {
		return
	}
	one, overlap := kernel.Splat(1), kernel.Dot(x, w.y)
	for lane := range overlap {
		overlap[lane] /= -power.Square[lane]
	}
	kernel.Blend(w.y, x, &one, &overlap)
	w.power.Square, w.power.Epsilon = kernel.Dot(w.y, w.y), power.Epsilon
	draw.Mul(w.ly, w.y)

	xx, yx, yy := kernel.Dot(x, lx), kernel.Dot(w.y, lx), kernel.Dot(w.y, w.ly)
	weight := recentRate / (float64(k) + recentRate)
	for lane := range mac.Lanes {
		xSquare, ySquare := power.Square[lane], w.power.Square[lane]
		w.xx[lane] += float64(weight * (xx[lane]/xSquare - w.xx[lane]))
		w.yx[lane] += float64(weight * (yx[lane]/math.Sqrt(xSquare*ySquare) - w.yx[lane]))
		w.yy[lane] += float64(weight * (yy[lane]/ySquare - w.yy[lane]))
		w.elapsed[lane] += power.Epsilon[lane]
		if k%checkEvery == 0 && w.elapsed[lane]*min(w.yy[lane]-w.xx[lane], w.xx[lane]) >= fullDecay {
			w.converged |= 1 << lane
		}
	}
	w.power.Iterate(w.y, w.ly, 0)
}

// excess estimates how far the quotient of x lies above λ₂. The plane cannot show the
// other N − 3 eigenvectors, so half of them are taken to lie at twice λ₂.
func (w *witness) excess(lane int) float64 {
	if w.converged>>lane&1 != 0 {
		return 0
	}
	xx, yx := w.xx[lane], w.yx[lane]
	half := float64((w.yy[lane] - xx) / 2)
	inPlane := math.Sqrt(float64(half*half)+float64(yx*yx)) - half
	return inPlane + float64(float64(len(w.y)-3)/2*math.Abs(xx)*fmath.Exp(-2*w.elapsed[lane]*xx))
}
