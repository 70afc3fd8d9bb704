package netfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// The layout of a table is judged by its first rows.
const (
	sampleRows  = 300
	sampleCells = 50_000
)

var separators = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "space": table.Blanks, "pipe": '|'}

// A sheet is text that is read as a table.
type sheet struct {
	in        *input
	text      []byte
	firstLine int
	dialect   table.Dialect

	rows     []table.Row // the first rows, titles and header included
	complete bool        // rows are all the rows
	comments []comment   // those above the first row
	totals   tally       // rows cut from the end

	// Set by findHeader.
	header    table.Row   // without cells if there is none
	data      []table.Row // the part of rows below the header
	width     int         // the most columns that a row may have
	kinds     []columnKind
	headerErr error

	hidden []int // columns that are no part of the network, such as times
	tracks bool  // a node has a row for each time
}

type comment struct {
	line int
	text string
}

// table returns the whole text as a sheet.
func (in *input) table() (*sheet, error) {
	var err error
	if in.sheet == nil {
		in.sheet, err = in.newSheet(in.text, 1)
	}
	return in.sheet, err
}

func (in *input) newSheet(text []byte, firstLine int) (*sheet, error) {
	declared, length := table.Declared(text)
	if length > 0 {
		text, firstLine = text[length:], firstLine+1
	}
	s := &sheet{in: in, text: text, firstLine: firstLine}
	separator := cmp.Or(separators[in.Separator], declared)
	if in.book != nil {
		separator = '\t'
	}
	s.dialect = table.Sniff(text, separator)
	s.cutTotals()
	sc := s.scanner()
	sc.OnComment = func(line int, text []byte) {
		if len(s.rows) == 0 && len(s.comments) < sampleRows {
			s.comments = append(s.comments, comment{line, string(head(text))})
		}
	}
	for cells := 0; len(s.rows) < sampleRows && (cells < sampleCells || len(s.rows) < maxTitles); cells += len(sc.Fields) {
		if s.complete = !sc.Scan(); s.complete {
			break
		}
		s.rows = append(s.rows, sc.Row())
	}
	if sc.Err != nil {
		return nil, scanError(sc)
	}
	if len(s.rows) == 0 {
		return nil, refuse(0, "the file has no rows of data", "check that the export is complete")
	}
	if in.Format == "" && !slices.ContainsFunc(s.rows, func(row table.Row) bool { return !neighbours.MatchString(row.Cells[0]) }) {
		return nil, refuse(s.rows[0].Line, "the file is an adjacency list, which is not supported", "write one link on each line")
	}
	return s, nil
}

// neighbours matches the start of "a: b c d".
var neighbours = regexp.MustCompile(`\A[^\s:]+:(\s|\z)`)

func (s *sheet) scanner() *table.Scanner { return table.NewScanner(s.text, s.firstLine, s.dialect) }

func scanError(sc *table.Scanner) error {
	switch {
	case sc.Err == nil:
		return nil
	case errors.Is(sc.Err, table.ErrQuote):
		return refuse(sc.Line, sc.Err.Error(), "close or remove it")
	}
	return refuse(sc.Line, sc.Err.Error(), "write one link on each line")
}

// cutTotals removes the rows of sums that a spreadsheet has below its data.
func (s *sheet) cutTotals() {
	rest := s.text
	for range maxTitles {
		rest = bytes.TrimRight(rest, "\n")
		start := bytes.LastIndexByte(rest, '\n') + 1
		cells := slices.DeleteFunc(table.Split(rest[start:], s.dialect), table.IsMissing)
		if rest = rest[:start]; len(cells) == 0 {
			continue
		}
		if start == 0 || !totalWords[fold(cells[0])] || slices.ContainsFunc(cells[1:], isText) {
			return
		}
		s.text = rest
		s.totals = tally{s.totals.count + 1, s.firstLine + bytes.Count(rest, []byte("\n"))}
	}
}

// scan calls visit for each row of data, until that returns false.
func (s *sheet) scan(visit func(*table.Scanner) bool) {
	for sc := s.scanner(); sc.Scan(); {
		if sc.Line >= s.data[0].Line && !s.isHeader(sc) && !visit(sc) {
			return
		}
	}
}

// read calls visit for each row of data, and notes the rows that are left out.
func (s *sheet) read(visit func(*table.Scanner) error) error {
	var titles, repeats, hidden tally
	sc := s.scanner()
	sc.OnComment = func(line int, text []byte) {
		if line != s.header.Line && s.looksLikeRow(text) {
			hidden.add(line)
		}
	}
	for sc.Scan() {
		switch {
		case sc.Line == s.header.Line:
		case sc.Line < s.data[0].Line:
			// Without a header, only its shape tells a title from a damaged row.
			if titles.add(sc.Line); s.header.Line == 0 && len(sc.Fields) > 1 && hasDigit(string(sc.Fields[0])) {
				s.in.warnf("line %d was skipped as a title; correct it if it is data, or else start it with #", sc.Line)
			}
		case s.isHeader(sc):
			repeats.add(sc.Line)
		case len(sc.Fields) > s.width:
			return s.tooWide(sc.Line, len(sc.Fields))
		default:
			if err := visit(sc); err != nil {
				return err
			}
		}
	}
	for _, skipped := range []struct {
		tally
		noun string
	}{{titles, "row above the data"}, {repeats, "repeat of the header"}, {s.totals, "row of totals"}} {
		if skipped.count > 0 {
			s.in.notef("skipped %s", skipped.of(skipped.noun))
		}
	}
	if hidden.count > 0 {
		s.in.notef("skipped %s; put a name that starts with # or %% in quotes", hidden.of("comment in the shape of a row"))
	}
	return scanError(sc)
}

// isHeader recognises the header again in files that were joined end to end.
func (s *sheet) isHeader(sc *table.Scanner) bool {
	return len(s.header.Cells) == len(sc.Fields) && s.in.Header != "yes" &&
		slices.EqualFunc(sc.Fields, s.header.Cells, func(field []byte, cell string) bool { return string(field) == cell })
}

func (s *sheet) looksLikeRow(comment []byte) bool {
	return len(comment) > 1 && comment[1] > ' ' && len(table.Split(comment[1:], s.dialect)) == s.width
}

func (s *sheet) tooWide(line, columns int) error {
	remedy := "put names and numbers that contain the separator in quotes, or give " + s.in.spell("separator", "NAME")
	if s.header.Cells == nil {
		remedy = "an adjacency list is not supported, so write one link on each line; or " + remedy
	}
	return refuse(line, fmt.Sprintf("the row has %d columns, but the table has %d", columns, s.width), remedy)
}

// describe completes the first note.
func (s *sheet) describe() string {
	if s.in.book != nil {
		return "cells"
	}
	for name, separator := range separators {
		if separator == s.dialect.Separator {
			return name + "-separated"
		}
	}
	return ""
}

// name returns the header of column c, or "".
func (s *sheet) name(c int) string { return s.header.Cell(c) }

// title is what messages call column c.
func (s *sheet) title(c int) string {
	if s.name(c) == "" {
		return fmt.Sprintf("column %d", c+1)
	}
	return quote(s.name(c))
}

func (s *sheet) titles(columns []int) string { return listSome(columns, s.title) }
