// Package disjoint keeps track of which nodes have been joined (union-find).
package disjoint

// Sets is a partition of the nodes 0 … n−1.
type Sets struct {
	parent []int32 // minus the size, for a root
	count  int
}

// New returns n sets of one node each.
func New(n int) *Sets {
	s := &Sets{parent: make([]int32, n)}
	s.Reset()
	return s
}

// Reset puts each node into a set of its own again.
func (s *Sets) Reset() {
	for i := range s.parent {
		s.parent[i] = -1
	}
	s.count = len(s.parent)
}

// Count returns the number of sets.
func (s *Sets) Count() int { return s.count }

// Size returns the number of nodes in the set of i.
func (s *Sets) Size(i int) int { return int(-s.parent[s.Find(i)]) }

// Find returns the node that stands for the set of i.
func (s *Sets) Find(i int) int {
	for s.parent[i] >= 0 {
		up := s.parent[i]
		if above := s.parent[up]; above >= 0 {
			s.parent[i] = above
		}
		i = int(up)
	}
	return i
}

// Join merges the sets of i and j, and reports whether they were apart.
func (s *Sets) Join(i, j int) bool {
	i, j = s.Find(i), s.Find(j)
	if i == j {
		return false
	}
	if s.parent[i] > s.parent[j] {
		i, j = j, i
	}
	s.parent[i] += s.parent[j]
	s.parent[j] = int32(i)
	s.count--
	return true
}
