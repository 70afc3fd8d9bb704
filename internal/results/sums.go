package results

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/fiedler/fiedler/experiments"
)

// Sums accumulates consecutive runs, cell by cell.
//
// It sums x − x₁ and its square, where x₁ is the first run's value. That needs
// no division, is exact for a constant, and cannot cancel by more than a
// factor of the number of runs. Runs are added strictly one after another, so
// stored sums can be continued with the bits of an uninterrupted pass.
type Sums struct {
	Runs     int // all that were added
	Diverged int // those of them that were left out
	cells    []cellSums
}

type cellSums struct{ first, sum, squares float64 }

// NewSums returns the sums of no runs.
func NewSums(cells int) *Sums { return &Sums{cells: make([]cellSums, cells)} }

// Add adds the runs in lanes from to to−1 of b.
func (s *Sums) Add(b *experiments.Batch, from, to int) {
	values := b.Values[:len(s.cells)]
	if to-from == experiments.Lanes && b.Diverged == [experiments.Lanes]bool{} {
		s.begin(values, 0)
		s.addAll(values)
		s.Runs += experiments.Lanes
		return
	}
	for lane := from; lane < to; lane++ {
		if b.Diverged[lane] {
			s.Diverged++
		} else {
			s.begin(values, lane)
			for i := range values {
				c := &s.cells[i]
				c.sum, c.squares = step(c.sum, c.squares, values[i][lane]-c.first)
			}
		}
		s.Runs++
	}
}

// begin takes the values in lane as x₁, if no run has counted yet.
func (s *Sums) begin(values [][experiments.Lanes]float64, lane int) {
	if s.Runs > s.Diverged {
		return
	}
	for i := range values {
		s.cells[i].first = values[i][lane]
	}
}

// addAll adds all lanes. It is unrolled, since it sees every value of a sweep.
func (s *Sums) addAll(values [][8]float64) {
	cells := s.cells[:len(values)]
	for i := range values {
		c, x := &cells[i], &values[i]
		sum, squares := step(c.sum, c.squares, x[0]-c.first)
		sum, squares = step(sum, squares, x[1]-c.first)
		sum, squares = step(sum, squares, x[2]-c.first)
		sum, squares = step(sum, squares, x[3]-c.first)
		sum, squares = step(sum, squares, x[4]-c.first)
		sum, squares = step(sum, squares, x[5]-c.first)
		sum, squares = step(sum, squares, x[6]-c.first)
		c.sum, c.squares = step(sum, squares, x[7]-c.first)
	}
}

func step(sum, squares, d float64) (float64, float64) {
	return sum + d, squares + float64(d*d)
}

// Moments returns the statistics of the runs that were added.
func (s *Sums) Moments() *Moments {
	counted := s.Runs - s.Diverged
	m := &Moments{Runs: counted, Diverged: s.Diverged, n: counted}
	if counted == 0 {
		return m
	}
	m.cells = make([]cellMoments, len(s.cells))
	for i, c := range s.cells {
		offset := c.sum / float64(counted)
		m.cells[i] = cellMoments{c.first + offset, max(c.squares-float64(offset*c.sum), 0)}
	}
	return m
}

// Append appends the stored form of s to b: both counts and then three
// numbers for each cell, all in eight bytes, little-endian.
func (s *Sums) Append(b []byte) []byte {
	b = slices.Grow(b, storedSize(len(s.cells)))
	b = binary.LittleEndian.AppendUint64(b, uint64(s.Runs))
	b = binary.LittleEndian.AppendUint64(b, uint64(s.Diverged))
	for _, c := range s.cells {
		for _, x := range [...]float64{c.first, c.sum, c.squares} {
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
		}
	}
	return b
}

// ParseSums reads the sums at the start of b, and returns the rest of b.
// The sums are nil if b is too short.
func ParseSums(b []byte, cells int) (*Sums, []byte) {
	if len(b) < storedSize(cells) {
		return nil, b
	}
	next := func() uint64 {
		word := binary.LittleEndian.Uint64(b)
		b = b[8:]
		return word
	}
	s := NewSums(cells)
	s.Runs, s.Diverged = int(next()), int(next())
	for i := range s.cells {
		s.cells[i] = cellSums{math.Float64frombits(next()), math.Float64frombits(next()), math.Float64frombits(next())}
	}
	return s, b
}

func storedSize(cells int) int { return 16 + 24*cells }
