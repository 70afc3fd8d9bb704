package netfile

import (
	"bytes"
	"fmt"
	"strconv"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// numbers reads the cells of some columns with one decimal mark, which the
// first number that can only be read one way decides.
type numbers struct {
	sheet   *sheet
	columns []int
	mark    table.Mark // 0 until it is known
}

func (s *sheet) numbers(columns ...int) *numbers {
	marks := map[string]table.Mark{"point": table.Point, "comma": table.Comma}
	return &numbers{sheet: s, columns: columns, mark: marks[s.in.Decimal]}
}

// parse reads column c of a row. It reports false if the value is missing.
func (r *numbers) parse(sc *table.Scanner, c int) (n table.Number, ok bool, err error) {
	field := sc.Field(c)
	if v, ok := smallInteger(field); ok || len(field) == 0 {
		return table.Number{Value: float64(v)}, ok, nil
	}
	cell := string(field)
	if r.mark == 0 && bytes.ContainsAny(field, ".,") && table.IsNumber(cell) {
		if err := r.decide(sc.Line, cell); err != nil {
			return n, false, err
		}
	}
	mark := r.mark
	if mark == 0 {
		mark = table.Point
	}
	if n, ok = table.Parse(cell, mark); ok || table.IsMissing(cell) {
		return n, ok, nil
	}
	if table.IsNumber(cell) {
		return n, false, refuse(sc.Line, fmt.Sprintf("%s does not fit the decimal mark %q of this file", quote(cell), string(mark)),
			"use one decimal mark throughout")
	}
	return n, false, refuse(sc.Line, fmt.Sprintf("%s in %s is not a number", quote(cell), r.sheet.title(c)),
		"write a plain number, such as 0.75")
}

// decide sets the mark when the first number with a point or comma turns up.
func (r *numbers) decide(line int, cell string) error {
	hundreds := false
	r.sheet.scan(func(sc *table.Scanner) bool {
		for _, c := range r.columns {
			if c >= len(sc.Fields) || r.mark != 0 {
				break
			}
			r.mark, _ = table.MarkOf(string(sc.Fields[c]))
			v, _ := smallInteger(sc.Fields[c])
			hundreds = hundreds || v >= 100 && v < 1000
		}
		return r.mark == 0
	})
	if r.mark == table.Comma {
		r.sheet.in.notef("numbers have a decimal comma")
	}
	if r.mark != 0 {
		return nil
	}
	// Three decimals are common, so 1.234 needs a sign of a country that groups
	// with points: semicolons, or whole numbers just too small to be grouped.
	separator := r.sheet.dialect.Separator
	if isPlainFloat(cell) && separator != ';' && (!hundreds || separator == ',' || r.sheet.in.book != nil) {
		r.mark = table.Point
		return nil
	}
	point, _ := table.Parse(cell, table.Point)
	comma, _ := table.Parse(cell, table.Comma)
	return r.sheet.in.ask(line, fmt.Sprintf("%s could be %v or %v, and no other number settles it", quote(cell), point.Value, comma.Value), "",
		with("decimal", "point", ""), with("decimal", "comma", ""))
}

func isPlainFloat(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}
