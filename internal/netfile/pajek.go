package netfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A Pajek file has sections that start with a star: *Vertices with their
// number, then undirected *Edges or directed *Arcs between numbers from 1.
var pajekFormat = format{name: "pajek", fit: announcedBy(pajekStart), read: readPajek, ignores: append([]string{"columns"}, notTable...)}

var pajekStart = regexp.MustCompile(`(?im)^\s*\*(vertices\s+\d|network\s)`)

// A pajek is the state of reading one.
type pajek struct {
	links  *links
	scale  *scale
	labels map[int]string
	size   int
	split  int // the vertices of the first mode in a two-mode network, or 0

	section  string
	cell     int // the next entry of a *Matrix
	relation bool
	timed    bool
}

func readPajek(in *input) (*parsed, error) {
	scale, err := in.newScale("")
	p := &pajek{links: &links{in: in}, scale: scale, labels: map[int]string{}}
	sc := table.NewScanner(in.text, 1, table.Dialect{Separator: table.Blanks})
	for err == nil && sc.Scan() {
		if first := string(sc.Fields[0]); strings.HasPrefix(first, "*") {
			err = cmp.Or(p.endSection(sc.Line), p.startSection(sc, strings.ToLower(first)))
		} else {
			err = p.row(sc)
		}
	}
	if err = cmp.Or(err, scanError(sc), p.endSection(sc.Line), scale.finish()); err != nil {
		return nil, err
	}
	if p.timed {
		in.warnf("the links have times in square brackets, which were not read: every link counts")
	}
	n, how := countedNodes(p.size), "Pajek, nodes numbered from 1"
	if n.rename(func(i int) string { return p.labels[i] }) {
		how = "Pajek, names from the labels"
	}
	return &parsed{how: how, nodes: n, links: p.links}, nil
}

func (p *pajek) startSection(sc *table.Scanner, name string) error {
	switch name {
	case "*vertices":
		if p.section == "other" {
			return nil // the length of a partition or a vector
		} else if p.size > 0 {
			return secondGraph(sc.Line)
		}
		p.size, _ = smallInteger(sc.Field(1))
		p.split, _ = smallInteger(sc.Field(2))
		if p.size > p.links.in.limits.nodes {
			return p.links.in.tooManyNodes(sc.Line)
		} else if p.size == 0 || p.split >= p.size {
			return refuse(sc.Line, "the number of vertices is missing or malformed", "write it like *Vertices 20")
		}
	case "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix":
		if strings.HasPrefix(string(sc.Field(1)), ":") && !p.relation {
			p.relation = true
			p.links.in.warnf("the file names relations, from line %d on; the links of all of them count", sc.Line)
		}
	case "*partition", "*vector", "*permutation", "*cluster", "*hierarchy":
		name = "other"
	case "*network":
	default:
		return refuse(sc.Line, "the Pajek section "+quote(name)+" is not supported", "list the links under *Edges or *Arcs")
	}
	p.section, p.cell = name, 0
	return nil
}

// matrixSize returns the rows and columns of a *Matrix.
func (p *pajek) matrixSize() (rows, columns int) { return cmp.Or(p.split, p.size), p.size - p.split }

func (p *pajek) endSection(line int) error {
	if rows, columns := p.matrixSize(); p.section == "*matrix" && p.cell != rows*columns {
		return refuse(line, fmt.Sprintf("the matrix ends after %d of its %d×%d entries", p.cell, rows, columns), "check that the file is complete")
	}
	return nil
}

func (p *pajek) row(sc *table.Scanner) error {
	switch p.section {
	case "other":
		return nil
	case "", "*network":
		return refuse(sc.Line, "the row stands before *Vertices", "remove it, or make it a comment with %")
	case "*matrix":
		return p.matrixRow(sc)
	}
	from, err := vertexNumber(sc.Line, sc.Fields[0], p.size)
	if err != nil {
		return err
	}
	targets, value, direction := sc.Fields[1:], "1", bothWays
	if strings.HasPrefix(p.section, "*arcs") {
		direction = oneWay
	}
	switch p.section {
	case "*vertices":
		p.labels[from] = string(sc.Field(1))
		return nil
	case "*edges", "*arcs":
		// Drawing options, such as "c Blue", may take the place of the value.
		if third := string(sc.Field(2)); third != "" && !pajekOption.MatchString(third) {
			value = third
		}
		targets = [][]byte{sc.Field(1)}
		p.timed = p.timed || slices.ContainsFunc(sc.Fields, func(field []byte) bool { return len(field) > 1 && field[0] == '[' && field[1]-'0' <= 9 })
	}
	for _, target := range targets {
		to, err := vertexNumber(sc.Line, target, p.size)
		if err = cmp.Or(err, p.add(sc.Line, from, to, value, direction)); err != nil {
			return err
		}
	}
	return nil
}

var pajekOption = regexp.MustCompile(`\A(\[.*|[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12])\z`)

func (p *pajek) matrixRow(sc *table.Scanner) error {
	rows, columns := p.matrixSize()
	direction := oneWay
	if p.split > 0 {
		direction = bothWays
	}
	for _, field := range sc.Fields {
		if p.cell == rows*columns {
			return refuse(sc.Line, fmt.Sprintf("the matrix has more than %d×%d entries", rows, columns), "give each vertex a row and a column")
		}
		if n, ok := table.Guess(string(field)); !ok || n.Value != 0 {
			if err := p.add(sc.Line, p.cell/columns, p.split+p.cell%columns, string(field), direction); err != nil {
				return err
			}
		}
		p.cell++
	}
	return nil
}

func (p *pajek) add(line, from, to int, value string, direction sense) error {
	if p.scale.meaning == "none" {
		value = "1"
	}
	weight, ok, err := p.scale.convert(line, value)
	if !ok {
		return err
	}
	return p.links.add(line, int32(from), int32(to), weight, direction)
}
