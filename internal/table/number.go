package table

import (
	"math"
	"strconv"
	"strings"
)

const (
	plusMinus   = ` \pm `
	plainDigits = 4 // of a value without an interval
	mostDigits  = 8 // however narrow the interval
)

// measurement returns maths for mean ± half. Both end at one decimal place: that of
// the mean's given digit, or if digits is 0 that of the interval's second. A half of
// 0 is no interval, and a rounded one never becomes 0.
func measurement(mean, half float64, digits int, showInterval bool) string {
	size := max(math.Abs(mean), half)
	if size == 0 {
		return "0"
	}
	var last int // the power of ten of the last digit
	switch {
	case digits > 0:
		last = exponent(size, digits) - digits + 1
	case half > 0:
		last = max(exponent(half, 2)-1, exponent(size, mostDigits)-mostDigits+1)
	case mean == math.Trunc(mean) && size < 1e6:
	default:
		last = exponent(size, plainDigits) - plainDigits + 1
	}
	power := exponent(size, max(exponent(size, 17)-last+1, 1))
	if -3 <= power && power < 6 {
		power = 0
	}
	text := fixed(mean, last, power)
	if showInterval && half > 0 {
		if text += plusMinus + fixed(max(half, math.Pow10(last)), last, power); power != 0 {
			text = "(" + text + ")"
		}
	}
	if power != 0 {
		text += ` \times 10^{` + strconv.Itoa(power) + "}"
	}
	return text
}

// exponent returns the power of ten of the first digit of x, once that is rounded to so many digits.
func exponent(x float64, digits int) int {
	_, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	n, _ := strconv.Atoi(power) // x is finite.
	return n
}

// fixed writes x in units of 10^power, rounded to a multiple of 10^last.
func fixed(x float64, last, power int) string {
	last = max(last, -300) // Below that, 10^last loses digits and then is 0.
	units := math.Round(x / math.Pow10(last))
	if units == 0 {
		units = 0 // never -0
	}
	return strconv.FormatFloat(units*math.Pow10(last-power), 'f', max(power-last, 0), 64)
}
