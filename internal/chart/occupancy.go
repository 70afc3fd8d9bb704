package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// occupancy records which cells of a frame hold data.
type occupancy struct {
	area          vg.Rectangle
	columns, rows int
	used          []bool
}

const cellSize vg.Length = 2

func newOccupancy(area vg.Rectangle, traces []trace) occupancy {
	o := occupancy{area: area, columns: int(area.Size().X/cellSize) + 1, rows: int(area.Size().Y/cellSize) + 1}
	o.used = make([]bool, o.columns*o.rows)
	for _, tr := range traces {
		for _, line := range slices.Concat(tr.lines, tr.bars) {
			o.walk(line, func(column, row int) { o.used[column*o.rows+row] = true })
		}
		for _, band := range tr.bands {
			o.addBand(band)
		}
		for _, at := range slices.Concat(tr.markers, tr.arrows) {
			o.each(inset(vg.Rectangle{Min: at, Max: at}, -markerRadius), func(used *bool) { *used = true })
		}
	}
	return o
}

func (o occupancy) cell(p vg.Point) (column, row int) {
	p = p.Sub(o.area.Min)
	return clamp(int(p.X/cellSize), 0, o.columns-1), clamp(int(p.Y/cellSize), 0, o.rows-1)
}

// walk visits the cells along a line.
func (o occupancy) walk(line []vg.Point, visit func(column, row int)) {
	for i := 1; i < len(line); i++ {
		steps := int(distance(line[i-1], line[i])/cellSize) + 1
		step := line[i].Sub(line[i-1]).Scale(1 / vg.Length(steps))
		for k := range steps + 1 {
			visit(o.cell(line[i-1].Add(step.Scale(vg.Length(k)))))
		}
	}
}

// addBand fills each column between the polygon's lowest and highest edge.
func (o occupancy) addBand(band []vg.Point) {
	if len(band) == 0 {
		return
	}
	low, high := slices.Repeat([]int{o.rows}, o.columns), make([]int, o.columns)
	o.walk(append(slices.Clip(band), band[0]), func(column, row int) {
		low[column], high[column] = min(low[column], row), max(high[column], row)
	})
	for column := range o.columns {
		for row := low[column]; row <= high[column]; row++ {
			o.used[column*o.rows+row] = true
		}
	}
}

func (o occupancy) each(r vg.Rectangle, visit func(used *bool)) {
	left, bottom := o.cell(r.Min)
	right, top := o.cell(r.Max)
	for column := left; column <= right; column++ {
		for row := bottom; row <= top; row++ {
			visit(&o.used[column*o.rows+row])
		}
	}
}

// clear reports whether r holds no data.
func (o occupancy) clear(r vg.Rectangle) bool {
	hit := false
	o.each(r, func(used *bool) { hit = hit || *used })
	return !hit
}
