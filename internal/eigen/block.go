package eigen

import "math"

// A block is a tall matrix whose columns are stored in panels.
type block []panel

func newBlock(panels, nodes int) block {
	b := make(block, panels)
	for k := range b {
		b[k] = make(panel, nodes)
	}
	return b
}

func (b block) columns() int { return lanes * len(b) }

// at returns the rows of a span.
func (b block) at(v span) block {
	part := make(block, len(b))
	for k, p := range b {
		part[k] = cut(p, v)
	}
	return part
}

func (b block) clear() {
	for _, p := range b {
		clear(p)
	}
}

// dots returns the product of each column of b with the same one of other.
func (b block) dots(other block) []float64 {
	products := make([]float64, 0, b.columns())
	for k, p := range b {
		four := dots(p, other[k]).array()
		products = append(products, four[:]...)
	}
	return products
}

// gram returns bᵀ·other, which must be symmetric.
func (b block) gram(other block) matrix {
	m := newMatrix(b.columns(), b.columns())
	for p := range b {
		for q := p; q < len(b); q++ {
			// Of the two mirror images, the one with the earlier column of
			// other is kept: for other = A·b it has the smaller error.
			for k, row := range gram(b[q], other[p]) {
				for l, v := range row.array() {
					if i, j := lanes*q+k, lanes*p+l; i >= j {
						m[i][j], m[j][i] = v, v
					}
				}
			}
		}
	}
	return m
}

// wholeGram is bᵀb, span by span.
func (b block) wholeGram() matrix {
	return sumSpans(len(b[0]), func(v span) matrix {
		part := b.at(v)
		return part.gram(part)
	})
}

// add adds to column i of b the sum over j of c[i][first+j] times column j of x.
func (b block) add(x block, c matrix, first int) {
	for p := range b {
		rows := c[lanes*p:]
		for q := range x {
			var t tile
			for k := range t {
				j := first + lanes*q + k
				t[k] = quad{rows[0][j], rows[1][j], rows[2][j], rows[3][j]}
			}
			if t != (tile{}) {
				addProduct(b[p], x[q], &t)
			}
		}
	}
}

// remove makes b orthogonal to the orthonormal columns of x.
func (b block) remove(x block) {
	for _, p := range b {
		for _, q := range x {
			t := gram(q, p)
			for k := range t {
				t[k] = t[k].scaled(-1)
			}
			addProduct(p, q, &t)
		}
	}
}

// independent is the least share of its squared length that a column must
// keep beside the earlier ones, for their Gram matrix to be trusted.
const independent = 1e-4

// orthonormalizer runs Gram–Schmidt on the columns whose Gram matrix is g, and
// returns the result as rows of coefficients. Zero columns stay zero. A column
// that is not independent is left out of the later ones, and flagged.
func orthonormalizer(g matrix) (c matrix, weak []bool) {
	n := len(g)
	c, weak = newMatrix(n, n), make([]bool, n)
	for i := range g {
		if g[i][i] == 0 {
			continue
		}
		c[i][i] = 1
		left := g[i][i]
		for j := range i {
			if !weak[j] {
				along := dot(c[j][:j+1], g[i])
				addScaled(c[i], -along, c[j][:j+1])
				left -= float64(along * along)
			}
		}
		weak[i] = !(left > independent*g[i][i])
		multiply(c[i], 1/math.Sqrt(max(left, epsilon*g[i][i])))
	}
	return c, weak
}
