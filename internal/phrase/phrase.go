// Package phrase writes counts, sizes and durations for people.
package phrase

import (
	"fmt"
	"strconv"
	"strings"
)

// Duration writes seconds in the unit that suits them.
func Duration(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 10:
		return fmt.Sprintf("%.1f s", seconds)
	case seconds < 2*minute:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f min", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1f h", seconds/hour)
	}
	return fmt.Sprintf("%.0f days", seconds/day)
}

// Size writes bytes in the decimal unit that suits them.
func Size(bytes float64) string {
	if bytes < 1000 {
		return fmt.Sprintf("%.0f B", bytes)
	}
	unit := 0
	for bytes /= 1000; bytes >= 1000 && unit < 3; bytes /= 1000 {
		unit++
	}
	return fmt.Sprintf("%.1f %cB", bytes, "kMGT"[unit])
}

// Count writes n things, such as "1 run" or "12,800 rows of data". The first
// word of noun takes the s.
func Count(n int, noun string) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if n != 1 {
		word, rest, _ := strings.Cut(noun, " ")
		noun = strings.TrimSpace(word + "s " + rest)
	}
	return digits + " " + noun
}
