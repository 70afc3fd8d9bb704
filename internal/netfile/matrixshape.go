package netfile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A matrixShape says where in a sheet the entries stand.
type matrixShape struct {
	start     int      // the first row of entries, as an index into the sample
	first     int      // their first column
	size      int      // the number of nodes
	labels    []string // of the columns, or nil
	extra     []string // the names of totals and remarks after the last column
	rowLabels bool     // in the column before the first
}

// smallMatrix is the largest size at which a square of numbers is just as
// likely to be a few links or positions.
const smallMatrix = 4

func detectMatrix(in *input) (bool, error) {
	s, err := in.table()
	if err != nil || in.Columns != "" {
		return false, err
	}
	m, labelled := s.labelledMatrix()
	ok := labelled
	if !labelled {
		m, ok = s.plainMatrix()
	}
	switch {
	case labelled && (m.size > 3 || isText(s.rows[m.start].Cell(m.first-1))):
		return true, nil
	case !ok || !s.isSquare(m) || m.labels != nil && s.hasRoles(m.labels):
		return false, nil
	case m.size > smallMatrix:
		return true, nil
	case in.Expect == Positions:
		return false, nil
	}
	asMatrix, asEdges := s.smallSquare(m)
	if asMatrix && asEdges {
		return false, refuse(s.rows[m.start].Line, fmt.Sprintf("this %d×%d table could be an adjacency matrix or a list of links", m.size, m.size),
			"give "+in.either("format", "matrix", "edges"))
	}
	return asMatrix || labelled && !asEdges, nil
}

func (s *sheet) hasRoles(labels []string) bool {
	has := func(r role) bool { return slices.ContainsFunc(labels, func(l string) bool { return roleOf(l) == r }) }
	return has(roleSource) && has(roleTarget) || has(roleX) && has(roleY) && len(labels) < 10 || has(roleLatitude) && has(roleLongitude)
}

// labelKey is the same for a row's label and for what R makes of it in a header.
func labelKey(label string) string {
	if label = tidyName(label); table.IsNumber(label) {
		return label
	}
	key := fold(label)
	if len(key) > 1 && (key[0] == 'x' || key[0] == 'v') && stem(key[1:]) == "" {
		return key[1:]
	}
	return cmp.Or(key, label)
}

// margin counts the empty columns to the left of rows.
func margin(rows []table.Row) int {
	least := table.MaxColumns
	for _, row := range rows {
		least = min(least, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
	}
	return least
}

// labelledMatrix looks for a row of labels that the rows below it start with.
func (s *sheet) labelledMatrix() (matrixShape, bool) {
	for h := 0; h < min(len(s.rows)-2, maxTitles) && s.in.Header != "no"; h++ {
		below := s.rows[h+1:]
		left := margin(below)
		cells := s.rows[h].Cells[min(left, len(s.rows[h].Cells)):]
		for n := len(cells); n > 2 && (totalWords[fold(cells[n-1])] || holdsWords(below, left+n-1)); n-- {
			cells = cells[:n-1]
		}
		for corner := min(1, len(cells)); corner >= 0; corner-- {
			m := matrixShape{start: h + 1, first: left + 1, size: len(cells) - corner, labels: cells[corner:], rowLabels: true}
			m.extra = s.rows[h].Cells[min(left+len(cells), len(s.rows[h].Cells)):]
			// With numbers for labels, little but the corner tells this from an edge list.
			plain := table.IsNumber(s.rows[h].Cell(left)) && (corner == 1 && m.size <= smallMatrix || corner == 0 && len(below[0].Cells) != m.first+m.size)
			if !plain && s.matchesLabels(m) {
				return m, true
			}
		}
	}
	return matrixShape{}, false
}

// holdsWords reports whether column c has remarks and no numbers.
func holdsWords(rows []table.Row, c int) bool {
	return !slices.ContainsFunc(rows, func(row table.Row) bool { return table.IsNumber(row.Cell(c)) }) &&
		slices.ContainsFunc(rows, func(row table.Row) bool { return isText(row.Cell(c)) })
}

// matchesLabels lets a few rows of a larger matrix differ, so that the reader
// can say what is wrong with them.
func (s *sheet) matchesLabels(m matrixShape) bool {
	below := s.rows[m.start:]
	if m.size < 2 || len(below) > m.size+m.size/4 || s.complete && len(below) < m.size-m.size/4 {
		return false
	}
	unseen := map[string]int{}
	for _, label := range m.labels {
		if unseen[labelKey(label)]++; unseen[labelKey(label)] > 1 && table.IsNumber(label) {
			return false // a row of entries
		}
	}
	matches := 0
	for _, row := range below {
		key := labelKey(row.Cell(m.first - 1))
		if unseen[key] > 0 && !isText(row.Cell(m.first)) {
			matches++
			unseen[key]--
		}
	}
	return matches >= len(below)-len(below)/4
}

// plainMatrix takes the rows of numbers at the end of the sample for a matrix,
// with whatever labels stand above or beside them.
func (s *sheet) plainMatrix() (m matrixShape, ok bool) {
	last := s.rows[len(s.rows)-1:]
	m.first = margin(s.rows[len(s.rows)/2:])
	if m.rowLabels = isText(last[0].Cell(m.first)); m.rowLabels {
		m.first++
	}
	isEntries := func(row table.Row) bool {
		entries := row.Cells[min(m.first, len(row.Cells)):]
		words := len(slices.DeleteFunc(slices.Clone(entries), func(cell string) bool { return !isText(cell) }))
		return len(entries) > 1 && 2*words < len(entries) && m.rowLabels == (m.first > 0 && isText(row.Cell(m.first-1)))
	}
	if m.start = slices.IndexFunc(s.rows, isEntries); m.start < 0 {
		return m, false
	}
	if s.in.Header == "yes" && m.start == 0 {
		m.start++
	}
	for _, row := range s.rows[m.start:] {
		m.size = max(m.size, len(row.Cells)-m.first)
	}
	if m.size > 2 && s.in.Header != "no" && countsUp(s.rows[m.start:], m.size) && !s.isSquare(m) {
		m.start++
	}
	if m.start > 0 && s.in.Header != "no" {
		above := s.rows[m.start-1].Cells
		if len(above) == m.first+m.size || len(above) == m.size {
			m.labels = above[len(above)-m.size:]
		}
	}
	return m, m.size > 1
}

// countsUp reports whether the first of several rows is 0, 1, 2, … or 1, 2, 3, ….
func countsUp(rows []table.Row, size int) bool {
	if len(rows) < 2 || len(rows[0].Cells) != size {
		return false
	}
	first, _ := smallInteger([]byte(rows[0].Cells[0]))
	for c, cell := range rows[0].Cells {
		if cell != strconv.Itoa(first+c) {
			return false
		}
	}
	return first <= 1
}

func (s *sheet) isSquare(m matrixShape) bool {
	rows := 0
	for sc := s.scanner(); rows <= m.size && sc.Scan(); {
		if sc.Line >= s.rows[m.start].Line {
			rows++
		}
	}
	return rows == m.size
}

// smallSquare reports which readings of a small square of numbers make sense.
func (s *sheet) smallSquare(m matrixShape) (asMatrix, asEdges bool) {
	rows := s.rows[m.start:]
	if len(rows) != m.size {
		return false, true
	}
	at := func(i, j int) float64 {
		n, _ := table.Guess(rows[i].Cell(m.first + j))
		return n.Value
	}
	hollow, symmetric, bounded := true, true, true
	asEdges = !m.rowLabels || !isText(rows[0].Cell(m.first-1)) // numbers there may be an index
	for i, row := range rows {
		hollow = hollow && at(i, i) == 0
		// Rows like 1 2 3, 2 3 4, … are symmetric by chance, but not along the diagonal.
		symmetric = symmetric && (m.labels == nil || isText(m.labels[0]) || at(i, i) == at(0, 0))
		for j := range rows {
			symmetric = symmetric && at(i, j) == at(j, i)
			bounded = bounded && at(i, j) <= 1
		}
		asEdges = asEdges && at(i, 0) != at(i, 1) && !isFraction(row.Cell(m.first)) && !isFraction(row.Cell(m.first+1))
	}
	if m.size == 2 && asEdges && symmetric && bounded {
		return false, true // 0 1 and 1 0 are one link either way
	}
	if m.size > 2 && hollow && symmetric {
		return true, false
	}
	return hollow || m.size > 2 && (symmetric || bounded && !s.hasFractionsOnly(m)), asEdges
}

// hasFractionsOnly recognises points in the unit cube.
func (s *sheet) hasFractionsOnly(m matrixShape) bool {
	return !slices.ContainsFunc(s.rows[m.start:], func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells[min(m.first, len(row.Cells)):], func(cell string) bool { return !isFraction(cell) })
	})
}
