// Package table splits delimited text into rows and reads the numbers in them,
// the way people and spreadsheets write both. It knows nothing of networks.
//
// encoding/csv does not serve here: it cannot split at runs of blanks, and it
// allocates for every row.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
)

// MaxColumns is the most fields that a row may have.
const MaxColumns = 100_000

// The errors of a Scanner.
var (
	ErrQuote   = errors.New("a quote opens here and never closes")
	ErrColumns = fmt.Errorf("the row has more than %d columns", MaxColumns)
)

// Blanks is the Separator of a table whose fields are set apart by any run of
// spaces and tabs.
const Blanks = ' '

// A Dialect says how a table is written.
type Dialect struct {
	Separator byte
	// HashNames says that fields may start with #, as hashtags do. A comment
	// then needs a blank after its #.
	HashNames bool
	// StraySpaces lets a row of numbers use spaces where the others use tabs.
	StraySpaces bool
}

// A Scanner reads rows from UTF-8 text with LF line ends. It skips empty rows,
// comments and frames, trims and unquotes the fields, and drops empty fields at
// the end of a row.
type Scanner struct {
	Fields [][]byte // the current row, valid until the next Scan
	Line   int      // where the current row starts
	Err    error    // why Scan stopped early

	// OnComment, if set, is given each comment line with its marker.
	OnComment func(line int, text []byte)

	dialect  Dialect
	text     []byte
	pos      int
	nextLine int
	ends     [256]bool // the bytes that end an unquoted field
}

// NewScanner returns a Scanner of text, whose first line has the given number.
func NewScanner(text []byte, firstLine int, d Dialect) *Scanner {
	s := &Scanner{dialect: d, text: text, nextLine: firstLine}
	s.ends['\n'], s.ends[d.Separator] = true, true
	if d.Separator == Blanks {
		s.ends['\t'] = true
	}
	return s
}

// Scan moves to the next row and reports whether there is one.
func (s *Scanner) Scan() bool {
	for s.pos < len(s.text) && s.Err == nil {
		s.Line = s.nextLine
		s.nextLine++
		start := s.skipBlanks(s.pos)
		if start < len(s.text) && s.text[start] <= '/' && s.text[start] > ' ' && s.skipLine(start) {
			continue
		}
		s.pos = s.split(start) + 1
		if s.dialect.StraySpaces {
			s.splitNumbers(s.text[start : s.pos-1])
		}
		for len(s.Fields) > 0 && len(s.Fields[len(s.Fields)-1]) == 0 {
			s.Fields = s.Fields[:len(s.Fields)-1]
		}
		if len(s.Fields) > 0 && s.Err == nil {
			return true
		}
	}
	return false
}

// skipLine moves past the line at start if that is a comment or a frame.
func (s *Scanner) skipLine(start int) bool {
	end := s.lineEnd(start)
	line := s.text[start:end]
	comment := s.isComment(line)
	if comment && s.OnComment != nil {
		s.OnComment(s.Line, line)
	}
	if !comment && !isFrame(line) {
		return false
	}
	s.pos = end + 1
	return true
}

var rowCount = regexp.MustCompile(`\A\(\d+ rows?\)\s*\z`)

// isFrame recognises what a database prints around a table: rules such as
// +---+---+, and the count of rows.
func isFrame(line []byte) bool {
	if line[0] == '(' {
		return rowCount.Match(line)
	}
	return len(bytes.TrimLeft(line, "+- ")) == 0 && bytes.Contains(line, []byte("---"))
}

func (s *Scanner) isComment(rest []byte) bool {
	switch rest[0] {
	case '#':
		if len(rest) > 1 && rest[1] > ' ' && sheetError.Match(rest[:min(len(rest), 10)]) {
			return false
		}
		return !s.dialect.HashNames || len(rest) == 1 || rest[1] <= ' ' || rest[1] == '#'
	case '%':
		return true
	}
	return bytes.HasPrefix(rest, []byte("//"))
}

// split fills Fields from the row that starts at i, and returns where it ends.
func (s *Scanner) split(i int) int {
	text := s.text
	s.Fields = s.Fields[:0]
	for i < len(text) && text[i] != '\n' {
		if len(s.Fields) == MaxColumns {
			s.Err = ErrColumns
			break
		}
		field, end, ok := []byte(nil), i, false
		if c := text[i]; c <= '(' || c == '{' {
			field, end, ok = s.special(i)
		}
		if !ok {
			for end = i; end < len(text) && !s.ends[text[end]]; {
				end++
			}
			for field = text[i:end]; len(field) > 0 && field[len(field)-1] <= ' '; {
				field = field[:len(field)-1]
			}
		}
		s.Fields = append(s.Fields, field)
		if i = end; i < len(text) && text[i] == s.dialect.Separator {
			i++
		}
		i = s.skipBlanks(i)
	}
	return i
}

func (s *Scanner) splitNumbers(row []byte) {
	if len(row) > 256 || bytes.IndexByte(row, ' ') < 0 || bytes.IndexByte(s.Field(0), ' ') < 0 && bytes.IndexByte(s.Field(1), ' ') < 0 {
		return
	}
	if words := bytes.Fields(row); !slices.ContainsFunc(words, func(word []byte) bool { return !IsNumber(string(word)) }) {
		s.Fields = append(s.Fields[:0], words...)
	}
}

// special reads the field at i if it is more than plain text.
func (s *Scanner) special(i int) (field []byte, end int, ok bool) {
	afterPair := len(s.Fields) >= 2
	switch c := s.text[i]; {
	case c == '"' || c == '\'':
		return s.quoted(i)
	case c == '(':
		return s.tuple(i)
	case c == '{' && afterPair && len(s.Fields) < 4: // a Python dict, with separators of its own
		end = s.lineEnd(i)
		field = bytes.TrimSpace(s.text[i:end])
		return field, end, field[len(field)-1] == '}'
	case c == '#' && afterPair && s.dialect.Separator == Blanks && s.isComment(s.text[i:]):
		return nil, s.lineEnd(i), true
	}
	return nil, 0, false
}

// tuple reads a name such as (0, 1), which networkx gives the nodes of a grid.
func (s *Scanner) tuple(i int) (field []byte, end int, ok bool) {
	const longest = 200
	depth := 0
	for j := i; j < min(len(s.text), i+longest) && s.text[j] != '\n'; j++ {
		switch s.text[j] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				field = s.text[i : j+1]
				return field, s.skipBlanks(j + 1), bytes.IndexByte(field, ',') >= 0 && s.endsField(j+1)
			}
		}
	}
	return nil, 0, false
}

// quoted reads the field whose opening quote is at i. A quote that does not
// enclose the whole field, as in 't Hooft or "Big" Joe, is ordinary text.
func (s *Scanner) quoted(i int) (field []byte, end int, ok bool) {
	text, quote := s.text, s.text[i]
	escaped, lines := false, 0
	for j := i + 1; j < len(text); j++ {
		switch {
		case text[j] == '\n':
			if quote == '\'' {
				return nil, 0, false
			}
			lines++
		case j+1 < len(text) && text[j+1] == quote && (text[j] == quote || text[j] == '\\' && !s.endsField(j+2)):
			escaped = true
			j++
		case text[j] == quote:
			if !s.endsField(j + 1) {
				return nil, 0, false
			}
			field = text[i+1 : j]
			if escaped {
				field = bytes.ReplaceAll(field, []byte{'\\', quote}, []byte{quote, quote})
				field = bytes.ReplaceAll(field, []byte{quote, quote}, []byte{quote})
			}
			s.nextLine += lines
			return bytes.TrimSpace(field), s.skipBlanks(j + 1), true
		}
	}
	if quote == '"' {
		s.Err = ErrQuote
		return nil, len(text), true
	}
	return nil, 0, false
}

func (s *Scanner) endsField(i int) bool {
	if s.dialect.Separator != Blanks {
		i = s.skipBlanks(i)
	}
	return i >= len(s.text) || s.ends[s.text[i]]
}

func (s *Scanner) skipBlanks(i int) int {
	for i < len(s.text) && (s.text[i] == ' ' || s.text[i] == '\t' && s.dialect.Separator != '\t') {
		i++
	}
	return i
}

func (s *Scanner) lineEnd(i int) int {
	if n := bytes.IndexByte(s.text[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(s.text)
}
