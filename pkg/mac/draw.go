package mac

import "github.com/fiedler/fiedler/internal/drawn"

// Draw is the links that are on in one step of each of [Lanes] runs. A [Stream]
// makes it.
type Draw drawn.Links

// On reports, for one lane and the index of one of the graph's links, whether J
// hears I and whether I hears J.
func (d *Draw) On(lane, link int) (forward, backward bool) { return (*drawn.Links)(d).On(lane, link) }

// Mul sets dst to L[k]·x in every lane, that is dstᵢ = Σⱼ aᵢⱼ[k]·(xᵢ − xⱼ). Both
// have one element per node, and they must not overlap.
func (d *Draw) Mul(dst, x [][Lanes]float64) { (*drawn.Links)(d).Mul(dst, x) }
