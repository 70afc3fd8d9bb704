package table

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// A Mark is a decimal mark.
type Mark byte

// The decimal marks. The other one of the two may group thousands.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// A Number is what a cell says.
type Number struct {
	Value   float64
	Percent bool // a percent sign follows; Value is not yet divided by 100
}

var (
	signs   = strings.NewReplacer("−", "-", "’", "'")
	grouped = map[Mark]*regexp.Regexp{
		Point: regexp.MustCompile(`\A[-+]?[1-9]\d{0,2}(?:[, ']\d{3})+(?:\.\d*)?\z`),
		Comma: regexp.MustCompile(`\A[-+]?[1-9]\d{0,2}(?:[. ']\d{3})+(?:,\d*)?\z`),
	}
)

// Parse reads a number that is written with the given decimal mark. It accepts
// NaN and infinities, so that the caller can say what is wrong with them.
func Parse(cell string, mark Mark) (n Number, ok bool) {
	if n.Value, ok = parsePlain(cell, mark); ok {
		return n, true
	}
	cell = strings.TrimSpace(signs.Replace(norm.NFKC.String(cell)))
	if cell, n.Percent = strings.CutSuffix(cell, "%"); n.Percent {
		cell = strings.TrimSpace(cell)
	}
	switch strings.ToLower(strings.TrimLeft(cell, "+-")) {
	case "nan":
		return Number{Value: math.NaN()}, true
	case "inf", "infinity", "∞":
		return Number{Value: math.Inf(1)}, true
	}
	if grouped[mark].MatchString(cell) {
		cell = strings.Map(func(c rune) rune {
			if c != rune(mark) && strings.ContainsRune("., '", c) {
				return -1
			}
			return c
		}, cell)
	}
	n.Value, ok = parsePlain(cell, mark)
	return n, ok
}

// parsePlain keeps from strconv the spellings that only Go has, such as 0x1p-2.
func parsePlain(cell string, mark Mark) (float64, bool) {
	for i := range len(cell) {
		if c := cell[i]; (c < '0' || c > '9') && c != byte(mark) && c != '-' && c != '+' && c != 'e' && c != 'E' {
			return 0, false
		}
	}
	if mark == Comma {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	v, err := strconv.ParseFloat(cell, 64)
	return v, err == nil || errors.Is(err, strconv.ErrRange)
}

// Guess reads a number with whichever mark fits, the point first. It serves to
// tell what kind of column a cell is in, not for its value.
func Guess(cell string) (Number, bool) {
	if n, ok := Parse(cell, Point); ok || !strings.ContainsAny(cell, ".,") {
		return n, ok
	}
	return Parse(cell, Comma)
}

// IsNumber reports whether cell is a number with either decimal mark.
func IsNumber(cell string) bool {
	_, ok := Guess(cell)
	return ok
}

// MarkOf returns the decimal mark that a number proves, or 0 if it proves none.
// The number is ambiguous if its value depends on the mark, as 1,234 does.
func MarkOf(cell string) (mark Mark, ambiguous bool) {
	if !strings.ContainsAny(cell, ".,") {
		return 0, false
	}
	_, point := Parse(cell, Point)
	_, comma := Parse(cell, Comma)
	switch {
	case point == comma:
		return 0, point
	case point:
		return Point, false
	}
	return Comma, false
}

var sheetError = regexp.MustCompile(`\A#(N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)`)

// IsError reports whether cell is what a spreadsheet shows for a failed formula.
func IsError(cell string) bool { return strings.HasPrefix(cell, "#") && sheetError.MatchString(cell) }

// IsMissing reports whether cell is one of the usual ways to write "no value".
func IsMissing(cell string) bool {
	switch strings.ToLower(strings.TrimSpace(cell)) {
	case "", "na", "n/a", "#n/a", "<na>", "null", "none", `\n`, "-", "–", "—", "?":
		return true
	}
	return false
}
