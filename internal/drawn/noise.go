package drawn

import (
	"math/bits"

	"github.com/fiedler/fiedler/internal/kernel"
)

// MaxBits is the number of significant binary digits of a float64.
const MaxBits = 53

// Noise is what happens to a number on its way: the sender rounds it, and the
// channel adds a Gaussian error.
type Noise struct {
	stdDev  float64
	dropped int // binary digits
	normal  *kernel.Normal

	rounded, sums []kernel.Vec // by node
	squares       []float64    // of the weights, by slot
	layout        uint64       // that squares is for
}

// NewNoise returns a noise that changes nothing until it is set.
func NewNoise(seed uint64) *Noise { return &Noise{normal: kernel.NewNormal(seed)} }

// Set keeps from 1 to MaxBits significant binary digits.
func (n *Noise) Set(stdDev float64, digits int) { n.stdDev, n.dropped = stdDev, MaxBits-digits }

// SetNoise makes n act on every number that a node hears. With nil, none does.
func (d *Links) SetNoise(n *Noise) { d.noise = n }

// Receive returns a number as it arrives over a link.
func (d *Links) Receive(sent float64) float64 {
	if d.noise == nil {
		return sent
	}
	return d.noise.disturb(d.noise.round(sent))
}

func (n *Noise) round(x float64) float64 {
	if n.dropped == 0 {
		return x
	}
	return kernel.Rounded(x, n.dropped)
}

func (n *Noise) disturb(x float64) float64 {
	if n.stdDev == 0 {
		return x
	}
	return x + float64(n.stdDev*n.normal.Next())
}

// send returns x as the nodes send it.
func (n *Noise) send(x []kernel.Vec) []kernel.Vec {
	if n.dropped == 0 {
		return x
	}
	n.rounded = kernel.Resize(n.rounded, len(x))
	kernel.Round(n.rounded, x, n.dropped)
	return n.rounded
}

// mul sets dstᵢ to Σⱼ aᵢⱼ·(xᵢ − qⱼ − eᵢⱼ), where q is x rounded and the errors e are
// independent. That is (L·q)ᵢ + dᵢ·(xᵢ − qᵢ), plus one Gaussian error of the variance
// σ²·Σⱼ aᵢⱼ², so a node takes one random number and not one for each neighbour.
func (n *Noise) mul(d *Links, dst, x []kernel.Vec) {
	x = x[:len(d.rows)]
	q := n.send(x)
	d.topology.Mul(dst, q, d.masks)
	n.sums = kernel.Resize(n.sums, len(x))
	d.Degrees(n.sums)
	if n.dropped > 0 {
		kernel.Correct(dst, n.sums, x, q)
	}
	if n.stdDev == 0 {
		return
	}
	if len(d.weights) > 0 {
		d.topology.Sums(n.sums, d.masks, n.squaredWeights(d))
	}
	n.normal.Disturb(dst, n.sums, n.stdDev)
}

func (n *Noise) squaredWeights(d *Links) []float64 {
	if n.layout != d.layout {
		n.layout, n.squares = d.layout, n.squares[:0]
		for _, w := range d.weights {
			n.squares = append(n.squares, w*w)
		}
	}
	return n.squares
}

func (n *Noise) max(d *Links, dst, x []kernel.Vec) {
	q := n.send(x[:len(d.rows)])
	for i, arcs := range d.rows {
		dst[i] = x[i]
		for _, arc := range arcs {
			for on := d.masks[arc.Slot]; on != 0; on &= on - 1 {
				lane := bits.TrailingZeros8(on)
				if v := n.disturb(q[arc.From][lane]); v > dst[i][lane] {
					dst[i][lane] = v
				}
			}
		}
	}
}
