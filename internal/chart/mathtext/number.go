package mathtext

import (
	"math"
	"strconv"
	"strings"
)

// Number returns maths, without dollar signs, for x rounded to at most the
// given significant digits. Very large and small numbers get a power of ten.
func Number(x float64, digits int) string {
	switch {
	case x == 0:
		return "0"
	case math.IsNaN(x) || math.IsInf(x, 0):
		return `\text{n/a}`
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	if math.IsInf(rounded, 0) {
		rounded = x
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(rounded, 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	if -3 <= exponent && exponent < max(5, len(mantissa)+1) {
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return Scientific(mantissa, exponent)
}

// Scientific returns maths for mantissa × 10^exponent, without a factor of 1.
func Scientific(mantissa string, exponent int) string {
	power := "10^{" + strconv.Itoa(exponent) + "}"
	if mantissa == "1" || mantissa == "-1" {
		return mantissa[:len(mantissa)-1] + power
	}
	return mantissa + `{\times}` + power
}
