package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// maxTitles is how many rows may stand above the data.
const maxTitles = 30

// records returns the text as a table of links or of nodes, with its header found.
func (in *input) records() (*sheet, error) {
	s, err := in.table()
	if err != nil {
		return nil, err
	}
	if s.data == nil && s.headerErr == nil {
		s.headerErr = s.findHeader()
	}
	return s, s.headerErr
}

// findHeader divides the first rows into titles, header and data.
func (s *sheet) findHeader() error {
	// The lower half of the sample shows what data looks like.
	s.profile(s.rows[len(s.rows)/2:])
	header, start := s.namedHeader(), 0
	if header >= 0 {
		start = header + 1
	} else {
		var err error
		if header, start, err = s.guessHeader(); err != nil {
			return err
		}
	}
	if header >= 0 {
		s.header = s.rows[header]
		if start == header+1 && start < len(s.rows)-1 && isUnitsRow(s.rows[start]) && !s.recurs(s.rows[start]) {
			s.header.Cells = withUnits(s.header.Cells, s.rows[start])
			start++
		}
	}
	if start == len(s.rows) {
		return s.in.ask(s.rows[start-1].Line, "the file has no rows of data below this line", "check that the export is complete", with("header", "no", ""))
	}
	s.data = s.rows[start:]
	s.profile(s.data)
	if header < 0 && s.in.Header != "no" {
		s.headerFromComment()
	}
	return s.settleWidth()
}

// namedHeader returns the row that names the columns in words that we know, or
// that the user gave; or -1.
func (s *sheet) namedHeader() int {
	if s.in.Header == "no" {
		return -1
	}
	for i, row := range s.rows[:min(len(s.rows), maxTitles)] {
		matches, mismatches := s.fit(row)
		if len(row.Cells) == s.width && matches > 1 && mismatches == 0 {
			break
		}
		if matches == 0 && s.namesColumns(row.Cells) && (mismatches > 0 || i == 0 || !s.recurs(s.rows[i-1])) {
			return i
		}
	}
	return -1
}

func (s *sheet) namesColumns(cells []string) bool {
	if names := s.in.columnNames(); len(names) > 0 {
		return !slices.ContainsFunc(names, func(name string) bool { return findName(cells, name) < 0 })
	}
	has := map[role]bool{}
	for c, cell := range cells {
		r := roleOf(cell)
		// x and y may well be nodes, but not above numbers.
		has[r] = has[r] || r != roleX && r != roleY || s.kind(c).numeric || s.kind(c+1).numeric || len(s.rows) == 1
	}
	return has[roleSource] && has[roleTarget] || has[roleX] && has[roleY] || has[roleLatitude] && has[roleLongitude]
}

// guessHeader goes by how the first rows differ from those below them.
func (s *sheet) guessHeader() (header, start int, err error) {
	header, unclear := -1, -1
	for ; start < min(len(s.rows), maxTitles); start++ {
		row := s.rows[start]
		v := s.judge(start)
		if v == isData || header >= 0 && (s.in.Header == "yes" && v != isHeading || !s.hasNumbers()) {
			break
		}
		switch {
		case s.in.Header == "no" && len(row.Cells) >= s.width:
			return -1, start, nil
		case v == isHeading && (header < 0 || !isUnitsRow(row)):
			header, unclear = start, -1
		case v == isHeading:
			return header, start, nil
		case v == isUnclear && s.in.Header == "yes" && !s.hasNumbers():
			header = start
		case v == isUnclear && header >= 0:
			return header, start, nil
		case v == isUnclear && unclear < 0:
			unclear = start
		}
	}
	switch {
	case header >= 0:
		return header, header + 1, nil
	case s.in.Header == "yes" && unclear >= 0:
		return unclear, unclear + 1, nil
	case s.in.Header == "yes" && start < len(s.rows):
		return start, start + 1, nil
	case unclear >= 0:
		return 0, 0, s.unclearHeader(s.rows[unclear].Line, "cannot tell whether "+quoteAll(s.rows[unclear].Cells)+" is a header or a row of data")
	case start == maxTitles || start == len(s.rows) && s.width < 2:
		return -1, 0, nil // no table at all, which the reader will say
	}
	return -1, start, nil
}

func (s *sheet) unclearHeader(line int, cause string) error {
	return s.in.ask(line, cause, "", with("header", "yes", ""), with("header", "no", ""))
}

var unitCell = regexp.MustCompile(`(?i)\A(|[-:–]+|%|\(.*\)|\[.*\]|[kcm]?m|ft|m?s|dbm?|deg|°|units?|percent|ratio|text)\z`)

// isUnitsRow also takes the rule below the header of a Markdown table.
func isUnitsRow(row table.Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell string) bool { return !unitCell.MatchString(cell) })
}

func withUnits(names []string, units table.Row) []string {
	names = slices.Clone(names)
	for c := range names {
		if unit := strings.Trim(units.Cell(c), "()[]"); saysPercent(unit) || metresPer[unit] > 0 || quantityOf(unit) == signal {
			names[c] = fmt.Sprintf("%s (%s)", names[c], unit)
		}
	}
	return names
}

// headerFromComment takes a header such as "# src dst pdr" from the comments.
func (s *sheet) headerFromComment() {
	for _, c := range slices.Backward(s.comments) {
		text := []byte(strings.TrimPrefix(strings.TrimLeft(c.text, "#%/ "), "Columns:"))
		for _, separator := range []byte{s.dialect.Separator, ',', table.Blanks} {
			cells := table.Split(text, table.Dialect{Separator: separator})
			if len(cells) == s.width && (s.namesColumns(cells) || len(cells) > 2 && isPair(cells[0], cells[1])) {
				s.header = table.Row{Line: c.line, Cells: cells}
				return
			}
		}
	}
}

// hasRowNames reports whether the first column numbers the rows.
func (s *sheet) hasRowNames(rows []table.Row) bool {
	last := -1
	for _, row := range rows {
		v, ok := smallInteger([]byte(row.Cell(0)))
		if !ok || v <= last {
			return false
		}
		last = v
	}
	return len(rows) > 0
}

// settleWidth fixes how many columns a row may have.
func (s *sheet) settleWidth() error {
	usual, widest := s.width, slices.MaxFunc(s.data, func(a, b table.Row) int { return len(a.Cells) - len(b.Cells) })
	switch {
	case s.header.Cells == nil && len(widest.Cells) > max(usual, 3) && s.in.Columns == "":
		return s.tooWide(widest.Line, len(widest.Cells))
	case s.header.Cells == nil, slices.IndexFunc(s.header.Cells, isText) < 0:
		s.width = max(len(widest.Cells), len(s.header.Cells))
	case usual == len(s.header.Cells)+1 && s.dialect.Separator != ',' && s.hasRowNames(s.data) && s.quotesRowNames():
		s.header.Cells = append([]string{""}, s.header.Cells...)
	default:
		s.width = len(s.header.Cells)
	}
	return nil
}

// quotesRowNames tells R's write.table, whose header has no cell above the row
// names, from a header that lacks its last name. R counts from 1.
func (s *sheet) quotesRowNames() bool {
	return strings.Contains(string(head(s.text)), "\n\""+s.data[0].Cells[0]+"\"") || s.data[0].Cells[0] == "1" && s.width > 3
}
