package rgg

import (
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/disjoint"
	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/pkg/graph"
)

// Neighbours is a Verlet list for nodes that move in small steps. It holds the links at
// some power, and also the pairs that would be links if they were closer by a slack. So
// it has every link until a node has moved by half the slack, and until then a move costs
// one distance for each pair, and no search.
//
// It allocates only to grow, and is not safe for concurrent use.
type Neighbours struct {
	radio     Radio
	rayleigh  bool
	shadowing *shadowing
	names     []int32

	tree     tree    // without shadowing, where the nodes were listed
	at       []Point // where they are now
	power    float64 // of the list
	links    []graph.Link
	stretch  []float64 // by link; empty without shadowing
	squared  []float64 // by link, its stretched squared length
	exponent *fmath.Powers

	sets  *disjoint.Sets // scratch
	spare []pair
}

// Neighbours returns an empty list for the nodes of d, with their radio and fading.
func (d *Deployment) Neighbours() *Neighbours {
	return &Neighbours{
		radio: d.radio, rayleigh: d.rayleigh, shadowing: d.tree.shadowing, names: d.names,
		tree: *newTree(d.points, d.names, nil), at: slices.Clone(d.points), sets: disjoint.New(len(d.points)),
	}
}

// reach returns the most that a link at a power needs.
func (n *Neighbours) reach(power float64) float64 {
	if n.rayleigh {
		power *= rayleighCut
	}
	return power
}

// List makes the list anew where the nodes are now, for a power in mW and a slack in metres.
func (n *Neighbours) List(power, slack float64) error {
	if !(power >= 0 && slack >= 0) {
		return fmt.Errorf("rgg: the power is %g mW and the slack %g m; both must be 0 or more", power, slack)
	}
	n.replant()
	n.power, n.links, n.stretch = power, n.links[:0], n.stretch[:0]
	_, squared := n.band(power)
	radius := math.Sqrt(squared)
	farthest := radius/math.Sqrt(n.shadowing.least()) + slack
	for p := range n.tree.pairs(float64(farthest*farthest) * margin) {
		if n.shadowing != nil {
			stretch, closest := n.shadowing.between(n.name(p.i), n.name(p.j)), max(math.Sqrt(p.squared)-slack, 0)
			if closest*closest*stretch > squared*margin {
				continue
			}
			n.stretch = append(n.stretch, stretch)
		}
		if n.links = append(n.links, graph.Link{I: int(p.i), J: int(p.j), Weight: 1}); len(n.links) > maxLinks {
			return fmt.Errorf("a power of %g mW gives %w; use a lower one", power, errTooManyLinks)
		}
	}
	n.squared = slices.Grow(n.squared[:0], len(n.links))[:len(n.links)]
	n.measure()
	return nil
}

func (n *Neighbours) name(node int32) int32 {
	if n.names == nil {
		return node
	}
	return n.names[node]
}

// replant builds the tree where the nodes are now.
func (n *Neighbours) replant() {
	t := &n.tree
	for k := range t.sites {
		p := n.at[t.sites[k].node]
		t.sites[k].at = vector{p.X, p.Y, p.Z}
	}
	t.cells = t.cells[:0]
	t.divide(0, len(t.sites))
}

// Move puts the nodes at a copy of the points. It returns the farthest that one then is
// from where it was listed.
func (n *Neighbours) Move(points []Point) (drift float64, err error) {
	if len(points) != len(n.at) {
		return 0, fmt.Errorf("rgg: %d points for %d nodes; give one per node", len(points), len(n.at))
	}
	for k := range n.tree.sites {
		s := &n.tree.sites[k]
		p := &points[s.node]
		drift = max(drift, squaredDistance(&s.at, &vector{p.X, p.Y, p.Z}))
	}
	if !(drift <= maxCoordinate) {
		if err := checkPoints(points); err != nil {
			return 0, err
		}
	}
	copy(n.at, points)
	n.measure()
	return math.Sqrt(drift), nil
}

func (n *Neighbours) measure() {
	at, squared := n.at, n.squared[:len(n.links)]
	for l, link := range n.links {
		a, b := &at[link.I], &at[link.J]
		x, y, z := a.X-b.X, a.Y-b.Y, a.Z-b.Z
		squared[l] = float64(x*x) + float64(y*y) + float64(z*z)
	}
	for l, stretch := range n.stretch {
		squared[l] *= stretch
	}
}

// Links returns the listed pairs, each with the weight 1. The slice is valid until the
// next List, and must not be changed.
func (n *Neighbours) Links() []graph.Link { return n.links }

// band returns the squared lengths between which rounding decides if a link exists at a power.
func (n *Neighbours) band(power float64) (low, high float64) {
	radius := n.radio.Radius(n.reach(power))
	return radius * radius / margin, radius * radius * margin
}

// Mark adds some bits to sets[l] if the listed pair l is a link of [Deployment.Graph]
// at a power, which is at most that of the list.
func (n *Neighbours) Mark(sets []uint8, bits uint8, power float64) {
	low, high := n.band(power)
	if nearest := markBelow(sets, bits, n.squared, low); nearest > high {
		return
	}
	for l, squared := range n.squared {
		if low <= squared && squared <= high && n.radio.powerAt(squared) <= n.reach(power) {
			sets[l] |= bits
		}
	}
}

// markBelow marks the values below a limit, and returns the least of the others. Values
// of 0 or more order as their bits do, and integers are compared without a branch.
func markBelow(sets []uint8, bits uint8, values []float64, limit float64) float64 {
	first := math.Float64bits(limit)
	least, sets := math.Float64bits(math.Inf(1))-first, sets[:len(values)]
	for l, v := range values {
		above := math.Float64bits(v) - first
		sets[l] |= bits & uint8(int64(above)>>63)
		least = min(least, above)
	}
	return math.Float64frombits(first + least)
}

// LinkPowers returns the power in mW that each listed pair needs, as in
// [Deployment.LinkPowers] but to ten digits. It reuses the buffer if that is large enough.
func (n *Neighbours) LinkPowers(buffer []float64) []float64 {
	if n.exponent == nil {
		n.exponent = fmath.NewPowers(n.radio.Exponent / 2)
	}
	powers := slices.Grow(buffer[:0], len(n.squared))[:len(n.squared)]
	n.exponent.Raise(powers, n.squared, n.radio.Threshold)
	return powers
}

// ConnectingPower is that of a [Deployment] where the nodes are now, as far as it takes
// to tell which powers from low to high give a connected graph. It may return 0 if all
// of them do, and +Inf if none does.
func (n *Neighbours) ConnectingPower(low, high float64) float64 {
	surely, _ := n.band(min(low, n.power))
	_, longest := n.band(min(high, n.power))
	n.sets.Reset()
	n.spare = n.spare[:0]
	for l, squared := range n.squared {
		if link := &n.links[l]; squared < surely {
			n.sets.Join(link.I, link.J)
		} else if squared <= longest {
			n.spare = append(n.spare, pair{int32(link.I), int32(link.J), squared})
		}
	}
	if n.sets.Count() == 1 {
		return 0
	}
	n.spare = slices.DeleteFunc(n.spare, func(p pair) bool { return n.sets.Find(int(p.i)) == n.sets.Find(int(p.j)) })
	slices.SortFunc(n.spare, byLength)
	for _, p := range n.spare { // Kruskal's method
		if n.sets.Join(int(p.i), int(p.j)); n.sets.Count() == 1 {
			return n.radio.powerAt(p.squared)
		}
	}
	if high <= n.power {
		return math.Inf(1)
	}
	return n.radio.powerAt(newTree(n.at, n.names, n.shadowing).longestSpanningLink())
}
