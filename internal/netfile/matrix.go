package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/internal/phrase"
)

// An adjacency matrix has a row and a column for each node.
var matrixFormat = format{name: "matrix", what: "an adjacency matrix", fit: fitMatrix, read: readMatrix, ignores: []string{"columns"}}

// A matrix is the state of reading one.
type matrix struct {
	*sheet
	matrixShape
	nodes   *nodes
	entries *entries
	cells   *numbers

	byLabel      map[string]int // a node's number by its label and its labelKey
	done         []bool         // which nodes have had their row
	rows         int
	above, below bool // whether that triangle has any entry, 0 included
}

func readMatrix(in *input) (*parsed, error) {
	s, err := in.table()
	if err != nil {
		return nil, err
	}
	shape, ok := s.findMatrix()
	if !ok {
		return nil, refuse(s.rows[0].Line, "the file has no square table of numbers", "check the separator, or leave out "+in.spell("format", "matrix"))
	}
	if shape.unclear {
		return nil, s.unclearHeader(s.rows[shape.start-1].Line, "the numbers in the first row and column of the matrix could be labels or entries")
	}
	m := &matrix{sheet: s, matrixShape: shape, nodes: newNodes(in), done: make([]bool, shape.size)}
	if err := m.prepare(); err != nil {
		return nil, err
	}
	if err := s.read(m.addRow); err != nil {
		return nil, err
	}
	if m.rows < m.size {
		return nil, refuse(0, fmt.Sprintf("the matrix has %d columns but %s", m.size, phrase.Count(m.rows, "row")), "give each node a row and a column")
	}
	if m.above != m.below && in.Directed == "" {
		in.notef("one triangle of the matrix is empty, so the other stands for both directions")
		m.entries.links.isMatrix = false
	}
	labels := "nodes numbered from 1"
	if m.labels != nil || m.rowLabels {
		labels = "with labels"
	}
	kind, err := m.entries.finish()
	how := fmt.Sprintf("a %d×%d %s (%s, %s)", m.size, m.size, kind, s.describe(), labels)
	return &parsed{how: how, nodes: m.nodes, links: m.entries.links}, err
}

// prepare names the nodes that the header names, and tells the sheet its layout.
func (m *matrix) prepare() (err error) {
	m.data, m.width = m.sheet.rows[m.start:], m.first+m.size
	m.cells = m.numbers(m.columnsWhere(func(c int) bool { return c >= m.first })...)
	m.header = table.Row{}
	corner := ""
	if m.labels != nil {
		top := m.sheet.rows[m.start-1]
		m.header.Line = top.Line
		if len(m.extra) > 0 {
			m.in.notef("ignored %s", quoteAll(m.extra))
			m.width += len(m.extra)
		}
		corner = m.corner()
	}
	m.byLabel = map[string]int{}
	for i, label := range m.labels {
		if _, isNew := m.nodes.declare(label); !isNew || label == "" {
			return refuse(m.header.Line, fmt.Sprintf("the label %s of column %d is empty or used twice", quote(label), m.first+i+1), "give each node its own label")
		}
		m.byLabel["~"+labelKey(label)], m.byLabel["="+tidyName(label)] = i, i
	}
	for i := 0; i < m.size && m.labels == nil && !m.rowLabels; i++ {
		m.nodes.declare(strconv.Itoa(i + 1))
	}
	m.entries, err = m.in.newEntries(m.size, corner)
	return err
}

var pivotCaption = regexp.MustCompile(`(?i)\A(average|sum|min|max) of `)

// corner returns the cell above the rows' labels, or a pivot table's caption
// above that, if it says how to read the entries.
func (m *matrix) corner() string {
	if !m.rowLabels {
		return ""
	}
	name := m.sheet.rows[m.start-1].Cell(m.first - 1)
	if m.start > 1 {
		if caption := m.sheet.rows[m.start-2].Cell(m.first - 1); pivotCaption.MatchString(caption) {
			name = caption
		}
	}
	if saysPercent(name) || slices.Contains([]quantity{etx, loss, cost, signal}, quantityOf(name)) {
		return name
	}
	return ""
}

// rowNode returns the node that a row belongs to.
func (m *matrix) rowNode(sc *table.Scanner) (int, error) {
	if m.rows == m.size {
		return 0, refuse(sc.Line, fmt.Sprintf("the matrix has more rows than its %d columns", m.size), "give each node a row and a column")
	}
	if !m.rowLabels {
		return m.rows, nil
	}
	label := string(sc.Field(m.first - 1))
	i, known := m.byLabel["="+tidyName(label)]
	if !known {
		i, known = m.byLabel["~"+labelKey(label)]
	}
	if m.labels == nil {
		number, _ := m.nodes.declare(label)
		i, known = int(number), label != ""
	}
	switch {
	case !known:
		return 0, refuse(sc.Line, "no column has this row's label "+quote(label), "label the rows and the columns with the same names")
	case m.done[i]:
		return 0, refuse(sc.Line, "a second row has the label "+quote(label), "give each node one row")
	}
	m.done[i] = true
	m.nodes.names[i] = tidyName(label) // R rewrites the labels of columns, but not those of rows
	return i, nil
}

func (m *matrix) addRow(sc *table.Scanner) error {
	i, err := m.rowNode(sc)
	if err != nil {
		return err
	}
	m.rows++
	entries := len(sc.Fields) - m.first
	// Blanks leave no trace of an empty cell, so only a lower triangle may be short.
	if m.dialect.Separator == table.Blanks && entries < m.size && (m.above || entries != i && entries != i+1) {
		return refuse(sc.Line, fmt.Sprintf("the row has %d of %d entries", entries, m.size), "write 0 where there is no link")
	}
	for j := range min(entries, m.size) {
		n, ok, err := m.cells.parse(sc, m.first+j)
		if err != nil {
			return err
		}
		m.above, m.below = m.above || ok && j > i, m.below || ok && j < i
		if ok {
			if err := m.entries.add(sc.Line, i, j, n, unstated); err != nil {
				return err
			}
		}
	}
	return nil
}
