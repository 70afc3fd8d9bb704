package family

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/graph/graphs/gen"
)

func addErdosRenyi(b *builder, s Shape, src rand.Source) error {
	return gen.Gnp(b, s.Nodes, s.Degree/float64(s.Nodes-1), src)
}

func checkEven(s Shape) error {
	if math.Mod(s.Degree, 2) != 0 {
		return errors.New("each node brings half that many links; use an even number")
	}
	return nil
}

func checkRegular(s Shape) error {
	if s.Degree != math.Trunc(s.Degree) || s.Nodes*int(s.Degree)%2 != 0 {
		return errors.New("a regular graph needs a whole degree, and an even one for an odd number of nodes; change it")
	}
	return nil
}

// linkSet is the links of a graph that is being rewired.
type linkSet struct {
	ends [][2]int
	has  map[[2]int]bool
}

func ordered(i, j int) [2]int { return [2]int{min(i, j), max(i, j)} }

// lattice links each node of a ring to its degree/2 successors, and for an odd
// degree also to the node opposite.
func lattice(nodes, degree int) *linkSet {
	set := &linkSet{has: make(map[[2]int]bool, nodes*degree/2)}
	for i := range nodes {
		for hop := 1; hop <= degree/2; hop++ {
			set.ends = append(set.ends, [2]int{i, (i + hop) % nodes})
		}
		if degree%2 == 1 && i < nodes/2 {
			set.ends = append(set.ends, [2]int{i, i + nodes/2})
		}
	}
	for _, e := range set.ends {
		set.has[ordered(e[0], e[1])] = true
	}
	return set
}

func (s *linkSet) free(i, j int) bool { return i != j && !s.has[ordered(i, j)] }

func (s *linkSet) move(link, i, j int) {
	delete(s.has, ordered(s.ends[link][0], s.ends[link][1]))
	s.ends[link], s.has[ordered(i, j)] = [2]int{i, j}, true
}

func (s *linkSet) addTo(b *builder) {
	for _, e := range s.ends {
		b.link(e[0], e[1])
	}
}

// addWattsStrogatz is ours because gonum's SmallWorldsBB does not start from a ring
// lattice: without rewiring it gives no links at all.
func addWattsStrogatz(b *builder, s Shape, src rand.Source) error {
	set, random := lattice(s.Nodes, int(s.Degree)), rand.New(src)
	degrees := slices.Repeat([]int{int(s.Degree)}, s.Nodes)
	for link, e := range set.ends {
		if random.Float64() >= s.Rewire || degrees[e[0]] == s.Nodes-1 {
			continue
		}
		j := random.IntN(s.Nodes)
		for !set.free(e[0], j) {
			j = random.IntN(s.Nodes)
		}
		set.move(link, e[0], j)
		degrees[e[1]]--
		degrees[j]++
	}
	set.addTo(b)
	return nil
}

// addBarabasiAlbert starts from a star. It is ours because gonum's reweights all
// nodes for each new one, which takes quadratic time.
func addBarabasiAlbert(b *builder, s Shape, src rand.Source) error {
	each, random := int(s.Degree)/2, rand.New(src)
	for i := range each {
		b.link(i, each)
	}
	linkedTo := make([]int, s.Nodes) // the last new node that chose each one
	for node := each + 1; node < s.Nodes; node++ {
		for earlier := len(b.links); len(b.links) < earlier+each; {
			end := random.IntN(2 * earlier) // so a node is picked in proportion to its degree
			link := b.links[end/2]
			if target := [...]int{link.I, link.J}[end%2]; linkedTo[target] != node {
				linkedTo[target] = node
				b.link(target, node)
			}
		}
	}
	return nil
}

// addRegular shuffles a lattice by swapping the ends of pairs of links, which keeps
// the degrees and tends to the uniform distribution.
func addRegular(b *builder, s Shape, src rand.Source) error {
	const swapsPerLink = 10 // a link stays untouched with a probability of about e⁻²⁰
	set, random := lattice(s.Nodes, int(s.Degree)), rand.New(src)
	for range swapsPerLink * len(set.ends) {
		first, second, side := random.IntN(len(set.ends)), random.IntN(len(set.ends)), random.IntN(2)
		i, j, k, l := set.ends[first][0], set.ends[first][1], set.ends[second][side], set.ends[second][1-side]
		if first != second && set.free(i, k) && set.free(j, l) {
			set.move(first, i, k)
			set.move(second, j, l)
		}
	}
	set.addTo(b)
	return nil
}
