package table

// A Row is a row that has been kept.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns the text in column c, which is empty past the end of the row.
func (r Row) Cell(c int) string {
	if c < len(r.Cells) {
		return r.Cells[c]
	}
	return ""
}

// Row returns a copy of the current row.
func (s *Scanner) Row() Row {
	cells := make([]string, len(s.Fields))
	for c, field := range s.Fields {
		cells[c] = string(field)
	}
	return Row{s.Line, cells}
}

// Field returns column c of the current row, which is empty past its end.
func (s *Scanner) Field(c int) []byte {
	if c < len(s.Fields) {
		return s.Fields[c]
	}
	return nil
}

// Split returns the fields of one line.
func Split(line []byte, d Dialect) []string {
	if s := NewScanner(line, 1, d); s.Scan() {
		return s.Row().Cells
	}
	return nil
}
