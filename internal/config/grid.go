package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// A dimension of the grid is one swept key, or several that are paired.
type dimension assignments

func (m dimension) size() int {
	size := len(m[0].values)
	for _, a := range m {
		size = min(size, len(a.values))
	}
	return size
}

// dimensions returns the grid. Paired keys stand where the first of them does.
func (d *draft) dimensions() []dimension {
	var grid []dimension
	index := map[*pairing]int{}
	for _, a := range d.swept {
		pair := d.pairOf(a.key)
		if i, ok := index[pair]; ok && pair != nil {
			grid[i] = append(grid[i], a)
			continue
		}
		index[pair] = len(grid)
		grid = append(grid, dimension{a})
	}
	return grid
}

// checkDimension reports lists of unequal length, and steps that are repeated.
func (d *draft) checkDimension(m dimension) {
	var lengths []string
	uneven := false
	for _, a := range m {
		if d.doubtful[a.key] {
			return
		}
		lengths = append(lengths, fmt.Sprintf("%s has %d", a.key.Name, len(a.values)))
		uneven = uneven || len(a.values) != m.size()
	}
	if uneven {
		d.report(d.pairOf(m[0].key).at, "sweep.pair", "paired keys need equally many values, but %s; add or remove some", setting.List(lengths, "and"))
		return
	}
	if _, repeated := m.distinctSteps(); repeated != "" {
		d.report(m[0].at, m[0].key.Name, "%s is in the sweep twice; remove one", repeated)
	}
}

// distinctSteps returns the steps that repeat no earlier one, and names one that does.
func (m dimension) distinctSteps() (steps []int, repeated string) {
	seen := map[string]bool{}
	for i := range m.size() {
		var values []string
		for _, a := range m {
			values = append(values, a.key.Literal(a.values[i]))
		}
		if text := strings.Join(values, " with "); seen[text] {
			repeated = text
		} else {
			seen[text], steps = true, append(steps, i)
		}
	}
	return steps, repeated
}

// mostPoints bounds the memory of the points, each of which holds all its values
// once more for every phase.
func (d *draft) mostPoints() int {
	const fewest = 8 // even the smallest map has room for so many
	keys := map[*setting.Key]bool{}
	for _, a := range d.assignments() {
		keys[a.key] = true
	}
	return min(maxPoints, maxValues/((len(d.phases)+1)*max(len(keys), fewest)))
}

// expand returns the values of each point, the last dimension varying fastest.
// Of a sweep that is too large it returns the first point, to be checked further.
func (d *draft) expand() []setting.Values {
	grid, count := d.dimensions(), 1.0
	var sizes []string
	for _, m := range grid {
		d.checkDimension(m)
		count *= float64(m.size())
		sizes = append(sizes, fmt.Sprint(m.size()))
	}
	if most := d.mostPoints(); count > float64(most) {
		limit, remedy := "the limit is", "use fewer values, or pair keys"
		if most < maxPoints {
			limit, remedy = "with so many phases and keys the limit is", "use fewer of any of them, or split the sweep over several commands"
		}
		d.report(d.swept[0].at, "sweep", "%s makes %s points, and %s %d; %s", strings.Join(sizes, " × "), setting.Plain(count), limit, most, remedy)
		count = 1
		d.doubtTable("sweep")
	}
	points := make([]setting.Values, int(count))
	for i := range points {
		v, rest := setting.Values{}, i
		for _, a := range d.fixed {
			if !describesConfig(a.key) {
				v[a.key.Name] = a.values[0]
			}
		}
		for _, m := range slices.Backward(grid) {
			for _, a := range m {
				v[a.key.Name] = a.values[rest%m.size()]
			}
			rest /= m.size()
		}
		points[i] = v
	}
	return points
}
