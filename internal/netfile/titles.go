package netfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A verdict says what a row at the top of a table is.
type verdict int

const (
	isTitle verdict = iota
	isHeading
	isData
	isUnclear
)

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
	case row.Cells[0] == "" && len(row.Cells) >= max(s.width, 3) && s.hasRowNames(s.rows[i+1:]):
		return isHeading // above the index of R or pandas
	case s.isColumnNumbers(i):
		return isUnclear
	case matches > 0 && mismatches == 0, matches > 1, s.recurs(row), s.endsLikeData(row):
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

// endsLikeData recognises a row that a blank in its first name has made too wide.
func (s *sheet) endsLikeData(row table.Row) bool {
	if len(row.Cells) <= s.width || s.dialect.Separator != table.Blanks {
		return false
	}
	row.Cells = row.Cells[len(row.Cells)-s.width:]
	matches, mismatches := s.fit(row)
	return matches > 0 && mismatches == 0 && s.recurs(row)
}

// isColumnNumbers recognises the header 0,1,2 that pandas gives nameless columns.
func (s *sheet) isColumnNumbers(i int) bool {
	cells, below := s.rows[i].Cells, s.rows[i+1:]
	counts := cells[0] == "0" && cells[len(cells)-1] == strconv.Itoa(len(cells)-1) && numbersColumns(cells, len(cells))
	return counts && len(below) > 3 && s.dialect.Separator == ',' &&
		!slices.ContainsFunc(below, func(r table.Row) bool { return !strings.Contains(r.Cell(len(cells)-1), ".") })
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
