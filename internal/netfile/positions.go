package netfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A table of positions has a row for each node: maybe a name, and two or three
// coordinates.
var positionsFormat = format{
	name: "positions", what: "a list of positions", fit: fitPositions, read: readPositions,
	ignores: []string{"combine", "directed", "values", "repeats"},
}

func readPositions(in *input) (*parsed, error) {
	s, err := in.records()
	if err != nil {
		return nil, err
	}
	named := slices.ContainsFunc(s.header.Cells, func(name string) bool { return roleOf(name) == roleX || roleOf(name) == roleLatitude })
	if in.Format+in.Columns == "" && in.Expect != Positions && !named && s.isCrossTable(s.used()) {
		return nil, in.ask(s.rows[0].Line, "the table could hold positions, or be a matrix whose rows and columns are different nodes",
			"write one link on each line", with("format", "positions", ""))
	}
	l, err := s.positionLayout()
	if err != nil {
		return nil, err
	}
	dimensions := 2
	if l.has(roleZ) {
		dimensions++
	}
	p := &parsed{how: fmt.Sprintf("positions in %d dimensions %s", dimensions, s.explain(l)), nodes: newNodes(in)}
	p.positions, err = s.readPoints(l, func(sc *table.Scanner) error { return s.declareNode(p.nodes, l, sc) })
	return p, err
}

// readPoints visits each row, and returns the rows' positions in metres.
func (s *sheet) readPoints(l layout, visit func(*table.Scanner) error) (points []rgg.Point, err error) {
	in := s.in
	s.noteIgnored(l)
	axes := []int{l[roleX], l[roleY]}
	if !l.has(roleX) {
		axes = []int{l[roleLongitude], l[roleLatitude]}
	}
	if l.has(roleZ) {
		axes = append(axes, l[roleZ])
	}
	numbers, units := s.numbers(slices.Sorted(slices.Values(axes))...), s.units(axes)
	err = s.read(func(sc *table.Scanner) error {
		if err := visit(sc); err != nil {
			return err
		}
		point, err := s.point(sc, numbers, axes, units)
		if err == nil && !l.has(roleX) && (math.Abs(point.Y) > 90 || math.Abs(point.X) > 360) {
			return refuse(sc.Line, fmt.Sprintf("latitude %v and longitude %v are not a place on Earth", point.Y, point.X), "write both in degrees")
		}
		points = append(points, point)
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case !l.has(roleX):
		return points, project(in, points)
	case looksGeographic(points) && in.Columns == "":
		return nil, refuse(s.data[0].Line, "the coordinates look like degrees, not metres", fmt.Sprintf("give %s, or %s",
			in.spell("columns", "latitude=COLUMN,longitude=COLUMN"), in.spell("columns", fmt.Sprintf("x=%d,y=%d", axes[0]+1, axes[1]+1))))
	}
	return points, nil
}

// units returns the metres in a unit of each axis.
func (s *sheet) units(axes []int) []float64 {
	units := slices.Repeat([]float64{1}, len(axes))
	for k, c := range axes {
		if unit := unitOf(s.name(c)); unit != "" && metresPer[unit] != 1 {
			units[k] = metresPer[unit]
			s.in.notef("%s was converted to metres", s.title(c))
		}
	}
	return units
}

func (s *sheet) declareNode(n *nodes, l layout, sc *table.Scanner) error {
	if len(n.names) == s.in.limits.nodes {
		return s.in.tooManyNodes(sc.Line)
	}
	name := strconv.Itoa(len(n.names) + 1)
	if c, ok := l[roleNode]; ok {
		field, err := s.nodeName(sc, c)
		if err != nil {
			return err
		}
		name = string(field)
	}
	if _, isNew := n.declare(name); !isNew {
		if c := s.timeColumn(l); c >= 0 {
			return refuse(sc.Line, "node "+quote(name)+" has a second position, so the file is a recording with times in "+s.title(c), s.in.overTime())
		}
		return refuse(sc.Line, "node "+quote(name)+" has a second position", "keep one row for each node, or choose the names with "+s.in.spell("columns", "node=COLUMN"))
	}
	return nil
}

func (s *sheet) nodeName(sc *table.Scanner, c int) ([]byte, error) {
	if len(sc.Field(c)) == 0 {
		return nil, refuse(sc.Line, s.title(c)+" is empty, but should name the node", "fill it in, or remove the row")
	}
	return sc.Field(c), nil
}

func (s *sheet) point(sc *table.Scanner, numbers *numbers, axes []int, units []float64) (rgg.Point, error) {
	var xyz [3]float64
	for k, c := range axes {
		n, ok, err := numbers.parse(sc, c)
		if err != nil {
			return rgg.Point{}, err
		}
		if xyz[k] = n.Value * units[k]; !ok || n.Percent || !isFinite(xyz[k]) {
			return rgg.Point{}, refuse(sc.Line, fmt.Sprintf("%s is %s, not a coordinate", s.title(c), quote(string(sc.Field(c)))), "fill it in, or remove the row")
		}
	}
	return rgg.Point{X: xyz[0], Y: xyz[1], Z: xyz[2]}, nil
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// positionLayout finds the coordinates and the names.
func (s *sheet) positionLayout() (layout, error) {
	l, err := s.layout(roleX, roleY, roleZ, roleNode, roleLatitude, roleLongitude)
	if err != nil {
		return nil, err
	}
	roles, _ := s.in.columnItems()
	if l.has(roleZ) && (s.isEmpty(l[roleZ]) || len(roles) == 2 && roles[1] == "") {
		delete(l, roleZ)
	}
	geographic := l.has(roleLatitude) && l.has(roleLongitude)
	switch {
	case l.has(roleX) && l.has(roleY) && !slices.Contains(roles, roleLatitude):
		delete(l, roleLatitude)
		delete(l, roleLongitude)
	case geographic:
		delete(l, roleX)
		delete(l, roleY)
	case l.has(roleX) || l.has(roleY) || l.has(roleLatitude) || l.has(roleLongitude):
		return nil, refuse(s.header.Line, "only one of the two coordinates has a column", "give "+s.in.spell("columns", "x=COLUMN,y=COLUMN"))
	default:
		return l, s.guessAxes(l)
	}
	s.findNames(l, slices.Contains(roles, roleNode))
	return l, nil
}

// findNames takes the first column that can name the nodes, if the user chose
// none. The header's choice stands unless it repeats and another does not.
func (s *sheet) findNames(l layout, chosen bool) {
	if chosen || l.has(roleNode) && s.isUnique(l[roleNode]) {
		return
	}
	for c := range min(s.width, maxTitles) {
		likely := roleOf(s.name(c)) == roleNode || !l.has(roleNode) && (c == 0 || !s.kind(c).numeric)
		if likely && !l.uses(c) && !s.isHidden(c) && s.kind(c).filled && !s.kind(c).fractional && s.isUnique(c) {
			l[roleNode] = c
			return
		}
	}
}

// guessAxes assigns columns that have no telling names.
func (s *sheet) guessAxes(l layout) error {
	free := slices.DeleteFunc(s.used(), l.uses)
	axes := slices.DeleteFunc(slices.Clone(free), func(c int) bool { return !s.kind(c).numeric })
	unclear := func(cause string) error {
		return s.in.ask(s.data[0].Line, cause, "", with("columns", "node=1,x=2,y=3", ""), with("columns", "x=1,y=2,z=3", ""))
	}
	if !l.has(roleNode) && len(axes) > 2 && len(axes) == len(free) && !s.kind(axes[0]).fractional {
		switch first := axes[0]; {
		case s.isUnique(first) && (len(axes) == 4 || s.numbersNodes(first, axes[1:])):
			l[roleNode], axes = first, axes[1:]
		case s.isUnique(first):
			return unclear(s.title(first) + " could be the nodes' names or a coordinate")
		case s.in.Format == "" && !s.kind(axes[1]).fractional:
			return unclear("the rows could be links or positions in three dimensions")
		}
	}
	if len(axes) < 2 || len(axes) > 3 || l.has(roleZ) && len(axes) > 2 {
		return unclear(fmt.Sprintf("positions need 2 or 3 columns of coordinates, but the table has %d", len(axes)))
	}
	for k, c := range axes {
		l[[]role{roleX, roleY, roleZ}[k]] = c
	}
	if names := slices.DeleteFunc(free, l.uses); !l.has(roleNode) && len(names) > 0 {
		l[roleNode] = names[0]
		s.findNames(l, false)
	}
	return nil
}

// numbersNodes reports whether column c, of different whole numbers, is more
// like names than like a third coordinate beside the others.
func (s *sheet) numbersNodes(c int, others []int) bool {
	var ids []float64
	places := map[[2]string]bool{}
	for _, row := range s.data {
		ids = append(ids, numberIn(row.Cell(c)))
		places[[2]string{row.Cell(others[0]), row.Cell(others[1])}] = true
	}
	dense := slices.Max(ids)-slices.Min(ids) < 1.5*float64(len(ids))
	precise := len(ids) > 5 && s.kind(others[0]).fractional && s.kind(others[1]).fractional
	return (dense || precise) && 2*len(places) > len(ids)
}

// isUnique reports whether no two rows of the whole table agree in column c.
// Tracks repeat their names, so there any column passes.
func (s *sheet) isUnique(c int) bool {
	if s.tracks {
		return true
	}
	seen, unique := newNodes(s.in), true
	s.scan(func(sc *table.Scanner) bool {
		before := len(seen.names)
		seen.number(sc.Field(c))
		unique = len(seen.names) > before
		return unique && before < s.in.limits.nodes
	})
	return unique
}
