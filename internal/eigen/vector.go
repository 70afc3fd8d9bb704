package eigen

import (
	"math"
	"math/rand/v2"
)

// newSource returns the fixed stream behind start vectors and sampling, which
// makes every result a function of the graph alone.
func newSource() *rand.PCG { return rand.NewPCG(0x6669656c, 0x646c6572) }

// uniform returns a number in [0, 1).
func uniform(src *rand.PCG) float64 { return float64(float64(src.Uint64()>>11) * 0x1p-53) }

func sum(x []float64) (total float64) {
	for _, v := range x {
		total += v
	}
	return total
}

func dot(x, y []float64) float64 {
	y = y[:len(x)]
	var even, odd float64 // two chains of additions overlap
	i := 1
	for ; i < len(x); i += 2 {
		even += float64(x[i-1] * y[i-1])
		odd += float64(x[i] * y[i])
	}
	if i == len(x) {
		even += float64(x[i-1] * y[i-1])
	}
	return even + odd
}

func norm(x []float64) float64 { return math.Sqrt(dot(x, x)) }

func multiply(x []float64, factor float64) {
	for i := range x {
		x[i] *= factor
	}
}

// addScaled adds factor·x to y.
func addScaled(y []float64, factor float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += float64(factor * v)
	}
}

// A matrix is a small dense matrix, by rows.
type matrix [][]float64

func newMatrix(rows, columns int) matrix {
	m, entries := make(matrix, rows), make([]float64, rows*columns)
	for i := range m {
		m[i] = entries[i*columns : (i+1)*columns]
	}
	return m
}

func identity(n int) matrix {
	m := newMatrix(n, n)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// plus adds other to m, and returns m.
func (m matrix) plus(other matrix) matrix { //nolint:unused // sumSpans calls it through its constraint
	for i, row := range m {
		addScaled(row, 1, other[i])
	}
	return m
}

// times returns m·other.
func (m matrix) times(other matrix) matrix {
	product := newMatrix(len(m), len(other[0]))
	for i, row := range m {
		for k, v := range row {
			if v != 0 {
				addScaled(product[i], v, other[k])
			}
		}
	}
	return product
}

// A rotation turns a plane by the angle with cosine c and sine s.
type rotation struct{ c, s float64 }

func (r rotation) turn(x, y float64) (float64, float64) {
	return float64(r.c*x) - float64(r.s*y), float64(r.s*x) + float64(r.c*y)
}

func (r rotation) turnAll(x, y []float64) {
	y = y[:len(x)]
	for i := range x {
		x[i], y[i] = r.turn(x[i], y[i])
	}
}
