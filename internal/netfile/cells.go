package netfile

import (
	"math"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// numberIn returns the number that a cell seems to hold, or 0.
func numberIn(cell string) float64 {
	n, _ := table.Guess(cell)
	return n.Value
}

// isText reports whether a cell holds something other than a number.
func isText(cell string) bool { return !table.IsMissing(cell) && !table.IsNumber(cell) }

// isFraction reports whether a cell holds a number that is no node's name.
func isFraction(cell string) bool {
	n, ok := table.Guess(cell)
	if ok && strings.ContainsAny(cell, "eE") && !strings.ContainsAny(cell, ".,-") {
		return false // a hexadecimal name, such as 12e4
	}
	_, ambiguous := table.MarkOf(cell)
	return ok && (n.Percent || ambiguous && !strings.HasSuffix(cell, "000") || n.Value < 0 || n.Value > math.Trunc(n.Value))
}

// isProbability is false only of a number that cannot be one.
func isProbability(cell string) bool {
	n, ok := table.Guess(cell)
	return !ok || math.IsNaN(n.Value) || n.Value >= 0 && (n.Percent || n.Value <= 1)
}

// isTimestamp takes seconds or milliseconds from 1980 to 2100.
func isTimestamp(cell string) bool {
	v := numberIn(cell)
	return v > 3e8 && v < 4.1e9 || v > 3e11 && v < 4.1e12
}
