package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// maxTitles is how many rows may stand above the data.
const maxTitles = 30

// A verdict says what a row at the top of a table is.
type verdict int

const (
	isTitle verdict = iota
	isHeading
	isData
	isUnclear
)

// records returns the text as a table of links or of nodes, with its header found.
func (in *input) records() (*sheet, error) {
	s, err := in.table()
	if err != nil || s.data != nil {
		return s, err
	}
	return s, s.findHeader()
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
		return refuse(s.rows[start-1].Line, "the file has no rows of data below this line",
			"check that the export is complete, or give "+s.in.spell("header", "no"))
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
		has[r] = has[r] || r == roleSource || r == roleTarget || s.kind(c).numeric || s.kind(c+1).numeric || len(s.rows) == 1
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
	return refuse(line, cause, "give "+s.in.either("header", "yes", "no"))
}

// judge says what row i is, if all rows above it are titles.
func (s *sheet) judge(i int) verdict {
	row := s.rows[i]
	matches, mismatches := s.fit(row)
	switch {
	case len(row.Cells) == 1:
		if s.width == 1 || isText(row.Cells[0]) && s.recurs(row) {
			return isData
		}
		return isTitle
	case s.isColumnNumbers(i):
		if row.Cells[0] == "" {
			return isHeading
		}
		return isUnclear
	case matches > 0 && mismatches == 0, matches > 1, s.recurs(row):
		return isData
	case len(row.Cells) < s.width-1, len(row.Cells) != s.width && mismatches == 0, len(row.Cells) > s.width && s.dialect.Separator == table.Blanks:
		return isTitle
	case matches == 0 && mismatches > 0:
		if len(row.Cells) < s.width && s.dialect.Separator == table.Blanks && !s.hasRowNames(s.rows[i+1:]) {
			return isTitle
		}
		return isHeading
	case matches > 0:
		if len(row.Cells) != s.width {
			return isTitle
		}
		return isUnclear
	}
	return judgeNames(row, s.rows[i+1:])
}

// fit counts the numbers and the words that a row has in columns of numbers.
func (s *sheet) fit(row table.Row) (matches, mismatches int) {
	for c, cell := range row.Cells {
		switch {
		case !s.kind(c).numeric || table.IsMissing(cell):
		case table.IsNumber(cell):
			matches++
		default:
			mismatches++
		}
	}
	return matches, mismatches
}

// recurs reports whether a word at the start of row names a node further down.
func (s *sheet) recurs(row table.Row) bool {
	names := slices.DeleteFunc([]string{row.Cell(0), row.Cell(1)}, func(cell string) bool { return !isText(cell) })
	if len(names) == 0 {
		return false
	}
	sc := s.scanner()
	for n := 0; sc.Scan() && (n < sampleRows || !s.kind(0).numeric && !s.kind(1).numeric); n++ {
		first, second := sc.Field(0), sc.Field(1)
		if sc.Line <= row.Line || string(first) == row.Cell(0) && string(second) == row.Cell(1) && len(sc.Fields) > 2 && isText(string(sc.Fields[2])) {
			continue
		}
		for _, name := range names {
			if string(first) == name || string(second) == name {
				return true
			}
		}
	}
	return false
}

// isColumnNumbers recognises the header 0,1,2 that pandas gives nameless columns.
func (s *sheet) isColumnNumbers(i int) bool {
	cells, below := s.rows[i].Cells, s.rows[i+1:]
	indexed := cells[0] == ""
	if indexed {
		cells = cells[1:]
	}
	for c, cell := range cells {
		if cell != strconv.Itoa(c) {
			return false
		}
	}
	if indexed {
		return len(cells) > 1 && s.hasRowNames(below)
	}
	last := len(cells) - 1
	return last > 0 && len(below) > 3 && s.dialect.Separator == ',' &&
		!slices.ContainsFunc(below, func(r table.Row) bool { return !strings.Contains(r.Cell(last), ".") })
}

// judgeNames decides on a row of words above rows of words, none of which
// mentions them again. It is a header, or a link far from all the others.
func judgeNames(row table.Row, below []table.Row) verdict {
	a, b := row.Cell(0), row.Cell(1)
	alike, numbered := shape(a) == shape(b) && (hasDigit(a) || len(a) == 1), true
	for _, r := range below {
		alike = alike && shape(r.Cell(0)) == shape(a) && shape(r.Cell(1)) == shape(a)
		numbered = numbered && hasDigit(r.Cell(0)) && hasDigit(r.Cell(1))
	}
	switch {
	case len(below) == 0 && len(row.Cells) > 2 && !isDict(row.Cells[2]):
		return isHeading
	case len(below) == 0, alike && !slices.Contains([]string{"uv", "ij", "V1V2"}, a+b):
		return isData
	case !alike && (isPair(a, b) && fold(a+b) != "ab" || numbered && !hasDigit(a+b)):
		return isHeading
	}
	return isUnclear
}

var digitRun = regexp.MustCompile(`\d+`)

// shape is the same for n7 and m12.
func shape(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) {
			return 'a'
		}
		return c
	}, digitRun.ReplaceAllString(name, "0"))
}

func hasDigit(name string) bool { return strings.ContainsAny(name, "0123456789") }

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
