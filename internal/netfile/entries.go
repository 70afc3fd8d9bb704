package netfile

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// entries turns the entries of a matrix into links. Negative entries are allowed
// only in a Laplacian, which shows itself by rows that add up to 0.
type entries struct {
	links *links
	scale *scale
	size  int

	signs    [2]bool   // whether positive and negative entries stand off the diagonal
	negative error     // the refusal of the first negative entry
	diagonal []float64 // allocated with the first entry there
}

func (in *input) newEntries(size int, name string) (*entries, error) {
	scale, err := in.newScale(name)
	return &entries{links: &links{in: in, isMatrix: true}, scale: scale, size: size}, err
}

// add records an entry. 0 is no link whatever the values mean, unless they are losses.
func (m *entries) add(line, i, j int, n table.Number, direction sense) (err error) {
	meaning, weight := m.scale.meaning, 1.0
	if n.Value == 0 && (meaning != "loss" || i == j) || i == j && !isFinite(n.Value) {
		return nil
	}
	if meaning == "" || meaning == "laplacian" {
		if err := m.checkSign(line, i, j, n.Value); err != nil {
			return err
		}
		n.Value = math.Abs(n.Value)
	}
	if meaning != "none" {
		if weight, err = m.scale.weight(line, n); err != nil {
			return err
		}
	}
	return m.links.add(line, int32(i), int32(j), weight, direction)
}

func (m *entries) checkSign(line, i, j int, v float64) error {
	if v < 0 && m.negative == nil {
		m.negative = m.scale.negative(line, v)
	}
	switch {
	case i == j:
		if m.diagonal == nil {
			m.diagonal = make([]float64, m.size)
		}
		m.diagonal[i] += v
	case v < 0:
		m.signs[1] = true
	default:
		m.signs[0] = true
	}
	if m.signs[0] && m.signs[1] {
		return m.negative
	}
	return nil
}

// laplacianTolerance allows for entries that were written with four digits.
const laplacianTolerance = 2e-3

// finish returns what kind of matrix the entries make.
func (m *entries) finish() (kind string, err error) {
	in := m.links.in
	if m.negative == nil {
		return "adjacency matrix", m.scale.finish()
	}
	if row := m.unbalancedRow(); row >= 0 && in.Values == "" {
		if !m.signs[1] || m.diagonal == nil {
			return "", m.negative
		}
		return "", in.ask(0, fmt.Sprintf("the entries off the diagonal are negative, as in a Laplacian, but row %d does not add up to 0", row+1), "",
			with("values", "laplacian", "to take their magnitudes as the weights, which is wrong for a normalized Laplacian"))
	}
	m.links.loops = tally{}
	return "Laplacian", m.scale.finish()
}

// unbalancedRow returns the first row whose diagonal does not cancel the rest, or -1.
func (m *entries) unbalancedRow() int {
	l, sums, sign := m.links, make([]float64, m.size), -1.0
	if m.signs[1] {
		sign = 1
	}
	for row, e := range l.ends {
		if sums[e[0]] += l.weight(row); l.both != nil && l.both[row] || !l.isMatrix {
			sums[e[1]] += l.weight(row)
		}
	}
	for i, sum := range sums {
		if m.diagonal == nil || math.Abs(float64(sign*m.diagonal[i])-sum) > laplacianTolerance*sum {
			return i
		}
	}
	return -1
}
