package mac

import "github.com/fiedler/fiedler/internal/drawn"

// Source is a series of draws, and all that an estimator knows of a network.
// A [Stream] is one, and your own can fill a [Buffer]. A draw is valid until the
// source is used again.
type Source interface {
	// Nodes returns the number of nodes, which never changes.
	Nodes() int
	// OneWay reports whether a link can be on in one direction only.
	OneWay() bool
	// Next draws the links L[k] of the next step.
	Next() *Draw
	// NextRound draws those of a communication round between two steps.
	NextRound() *Draw
}

// Draw is the links that are on in one step of each of [Lanes] runs. It holds no
// probability.
//
// The slices that its methods take have one element per node, and must not
// overlap. In a set of lanes, bit r is lane r.
type Draw drawn.Links

func (d *Draw) drawn() *drawn.Links { return (*drawn.Links)(d) }

// Nodes returns the number of nodes.
func (d *Draw) Nodes() int { return len(d.drawn().Rows()) }

// Links returns the number of possible links, on or off.
func (d *Draw) Links() int { return d.drawn().Count() }

// Link returns the ends of a possible link, and the weight that it has when it is on.
func (d *Draw) Link(link int) (i, j int, weight float64) { return d.drawn().Link(link) }

// Layout returns a number above 0 that changes whenever the list of possible links
// may have, as when nodes move. A method that keeps something for each link must
// then match the links by their ends.
func (d *Draw) Layout() uint64 { return d.drawn().Layout() }

// On reports, for one lane and the index of one of the graph's links, whether J
// hears I and whether I hears J.
func (d *Draw) On(lane, link int) (forward, backward bool) { return d.drawn().On(lane, link) }

// Mul sets dst to L[k]·x in every lane, that is dstᵢ = Σⱼ aᵢⱼ[k]·(xᵢ − xⱼ).
func (d *Draw) Mul(dst, x [][Lanes]float64) { d.drawn().Mul(dst, x) }

// Max sets dstᵢ to the largest of xᵢ and the xⱼ that node i hears.
func (d *Draw) Max(dst, x [][Lanes]float64) { d.drawn().Max(dst, x) }

// Degrees sets dstᵢ to Σⱼ aᵢⱼ[k].
func (d *Draw) Degrees(dst [][Lanes]float64) { d.drawn().Degrees(dst) }

// Heard returns the lanes in which a node hears any neighbour.
func (d *Draw) Heard(node int) (lanes uint8) { return d.drawn().Heard(node) }

// Receive returns a number as it arrives over a link; see [Noise]. Mul and Max apply
// the same to every number that they pass between nodes.
func (d *Draw) Receive(sent float64) float64 { return d.drawn().Receive(sent) }
