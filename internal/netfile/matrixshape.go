package netfile

import (
	"cmp"
	"math"
	"slices"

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
	matched   bool     // the labels of the rows are those of the columns
	unclear   bool     // or just as well the entries of a symmetric matrix
}

// smallMatrix is the largest size at which a square of numbers is just as
// likely to be a few links or positions.
const smallMatrix = 4

func fitMatrix(in *input) fit {
	s, err := in.table()
	if err != nil || in.Columns != "" {
		return ruledOut
	}
	m, ok := s.findMatrix()
	switch {
	case m.matched && (m.size > 3 || isText(s.rows[m.start].Cell(m.first-1))):
		return certain
	case !ok || s.rowsFrom(m.start, m.size) != m.size || s.hasRoles(m.labels) || slices.Contains(m.labels, ""):
		return ruledOut
	case m.size > smallMatrix:
		return certain
	case in.Expect == Positions:
		return ruledOut
	}
	return s.fitSmallSquare(m)
}

func (s *sheet) findMatrix() (matrixShape, bool) {
	if m, ok := s.labelledMatrix(); ok {
		return m, true
	}
	return s.plainMatrix()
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
			m := matrixShape{start: h + 1, first: left + 1, size: len(cells) - corner, labels: cells[corner:], rowLabels: true, matched: true}
			m.extra = s.rows[h].Cells[min(left+len(cells), len(s.rows[h].Cells)):]
			if s.matchesLabels(m) && s.areLabels(&m, s.rows[h].Cell(left), corner == 1) {
				return m, true
			}
		}
	}
	return matrixShape{}, false
}

// areLabels judges numbers that stand both above and beside a matrix. The first
// row and column of any symmetric matrix do that, with the diagonal in the corner.
func (s *sheet) areLabels(m *matrixShape, corner string, hasCorner bool) bool {
	below, numeric := s.rows[m.start:], table.IsNumber(corner)
	wider := len(below[0].Cells) - m.first - m.size - len(m.extra)
	switch {
	case !hasCorner:
		return corner != "" && (!numeric || wider == 0)
	case wider > 0 && (numeric || s.dialect.Separator == table.Blanks):
		return false // the corner is the first label
	case numeric && (wider < 0 && m.size <= smallMatrix || s.rowsFrom(m.start, m.size) != m.size || m.start > 1 && len(s.rows[m.start-2].Cells) > m.size):
		return false // no whole square, or one with its own labels above
	case s.in.Header == "yes", slices.ContainsFunc(m.labels, isText):
		return true
	}
	ids, fractions := mapped(m.labels, numberIn), slices.ContainsFunc(m.labels, isFraction)
	counts := !fractions && slices.IsSorted(ids) && ids[m.size-1]-ids[0] == float64(m.size-1)
	bounded := areProbabilities(below, m.first)
	apart := isText(corner) || !numeric && !table.IsMissing(below[0].Cell(m.first)) // the corner is unlike the diagonal
	labels := apart || !numeric && !fractions || counts && m.size > smallMatrix
	switch {
	case fractions != apart, numeric && m.size <= smallMatrix && (!counts || m.size == 2), labels && counts && (bounded || !numeric):
		// The other reading is far-fetched.
	case numeric && !counts && (bounded || slices.IsSorted(ids)):
		m.unclear, labels = true, true
	default:
		s.in.warnf("the numbers in the first row and column were taken for %s; give %s if they are labels, or %s if they are entries",
			map[bool]string{true: "labels", false: "entries"}[labels], s.in.spell("header", "yes"), s.in.spell("header", "no"))
	}
	return labels
}

func areProbabilities(rows []table.Row, first int) bool {
	return !slices.ContainsFunc(rows, func(row table.Row) bool {
		return slices.ContainsFunc(row.Cells[min(first, len(row.Cells)):], func(cell string) bool { return !isProbability(cell) })
	})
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
		if unseen[labelKey(label)]++; unseen[labelKey(label)] > 1 && !isText(label) {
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
	m.first = margin(slices.DeleteFunc(slices.Clone(s.rows), func(row table.Row) bool {
		return row.Line < s.rows[len(s.rows)/2].Line && slices.ContainsFunc(row.Cells, isText)
	}))
	// pandas may write its index without a header.
	indexed := len(last[0].Cells) > 2 && s.hasRowNames(s.rows) && s.rowsFrom(0, len(last[0].Cells)) == len(last[0].Cells)-1
	if m.rowLabels = indexed || isText(last[0].Cell(m.first)); m.rowLabels {
		m.first++
	}
	isEntries := func(row table.Row) bool {
		entries := row.Cells[min(m.first, len(row.Cells)):]
		words := len(slices.DeleteFunc(slices.Clone(entries), func(cell string) bool { return !isText(cell) }))
		return len(entries) > 1 && 2*words < len(entries) && m.rowLabels == (indexed || m.first > 0 && isText(row.Cell(m.first-1)))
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
	oneTooMany := m.start+1 < len(s.rows) && s.rowsFrom(m.start, m.size+1) == m.size+1
	if s.in.Header == "" && !m.rowLabels && oneTooMany && numbersColumns(s.rows[m.start].Cells[m.first:], m.size) {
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

// numbersColumns reports whether a row has a different whole number for each column.
func numbersColumns(cells []string, size int) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(cells)))) == size && !slices.ContainsFunc(cells, func(cell string) bool { return stem(cell) != "" || cell == "" })
}

// rowsFrom counts the rows of the whole table from one in the sample on, until
// they exceed most.
func (s *sheet) rowsFrom(start, most int) (rows int) {
	for sc := s.scanner(); start < len(s.rows) && rows <= most && sc.Scan(); {
		if sc.Line >= s.rows[start].Line {
			rows++
		}
	}
	return rows
}

// fitSmallSquare is certain of a small square of numbers that is a sensible
// matrix, and no sensible list of links.
func (s *sheet) fitSmallSquare(m matrixShape) fit {
	rows := s.rows[m.start:]
	at := func(i, j int) float64 { return numberIn(rows[i].Cell(m.first + j)) }
	hollow, level, symmetric, bounded, fractions, balanced := true, true, true, true, true, true
	indexed := m.rowLabels && !isText(rows[0].Cell(m.first-1))
	asEdges := !m.rowLabels || indexed
	for i, row := range rows {
		if slices.ContainsFunc(row.Cells[min(m.first, len(row.Cells)):], isText) {
			return ruledOut
		}
		hollow, level = hollow && at(i, i) == 0, level && at(i, i) == at(0, 0)
		sum := 0.0
		for j := range rows {
			symmetric, bounded = symmetric && at(i, j) == at(j, i), bounded && at(i, j) <= 1
			fractions, sum = fractions && isFraction(row.Cell(m.first+j)), sum+at(i, j) // as in points in the unit cube
		}
		balanced = balanced && math.Abs(sum) < laplacianTolerance*at(i, i)
		asEdges = asEdges && at(i, 0) != at(i, 1) && !isFraction(row.Cell(m.first)) && !isFraction(row.Cell(m.first+1))
	}
	// Numbers that were taken for labels may be data, so the rest has to be plainly a matrix.
	numbered, plain := !m.matched && (indexed || m.labels != nil && !isText(m.labels[0])), symmetric && level && at(0, 0) <= 1
	switch asMatrix := hollow || m.size > 2 && (symmetric || bounded && !fractions); {
	case m.size == 2 && asEdges && plain && bounded && !m.matched && !numbered:
		return ruledOut // 0 1 and 1 0 are one link either way
	case numbered && m.size == 2:
		return fitIf(plain && hollow || balanced, allowed)
	case balanced, plain && (m.matched || m.size > 2 && hollow || !asEdges):
		return certain
	case numbered && !hollow && (indexed || !bounded):
		return fitIf(plain, allowed)
	case !asEdges:
		return fitIf(asMatrix || m.matched, certain)
	default:
		return fitIf(asMatrix, allowed)
	}
}
