package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// tick is a mark on an axis. A minor one has no label.
type tick struct {
	at    float64 // a coordinate
	label *mathtext.Line
}

func mathsTick(at float64, maths string) tick { return tick{at, mathtext.Set("$" + maths + "$")} }

// ticks returns round values for an axis of the given length, as many as there
// is room to label.
func (s scale) ticks(length vg.Length, horizontal bool) []tick {
	if s.Categories != nil {
		return s.categoryTicks(length)
	}
	fewest := 4
	if horizontal {
		fewest = 3
	}
	for most := clamp(int(length/24), fewest, 8); ; most-- {
		var ticks []tick
		if s.Log {
			ticks = s.logTicks(most)
		} else {
			ticks = linearTicks(s.interval, most, s.Integer)
		}
		if !horizontal || most <= 2 || !s.crowded(ticks, length, tickSize) {
			return ticks
		}
	}
}

// crowded reports whether labels side by side would come closer than gap.
func (s scale) crowded(ticks []tick, length, gap vg.Length) bool {
	end := vg.Length(math.Inf(-1))
	for _, t := range ticks {
		if t.label == nil {
			continue
		}
		middle, half := vg.Length(s.share(t.at))*length, textWidth(t.label, tickSize)/2
		if middle-half < end+gap {
			return true
		}
		end = middle + half
	}
	return false
}

// categoryTicks skips categories if there is not a line of text for each.
func (s scale) categoryTicks(length vg.Length) []tick {
	const widest = 9 * tickSize
	n := len(s.Categories)
	var ticks []tick
	for i := 0; i < n; i += 1 + int(vg.Length(n)*tickSize*lineHeight/length) {
		ticks = append(ticks, tick{float64(i), oneLine(s.Categories[i], tickSize, max(widest, length/vg.Length(n)-tickSize))})
	}
	return ticks
}

// roundStep returns the least step = unit × 10^exponent, with a unit of 1, 2
// or 5, that cuts span into at most the given number of parts.
func roundStep(span float64, parts int, integer bool) (unit float64, exponent int) {
	least := span / float64(parts)
	if integer {
		least = max(least, 1)
	}
	exponent = int(math.Floor(math.Log10(least)))
	for _, unit := range []float64{1, 2, 5} {
		if unit*math.Pow10(exponent) >= least*(1-1e-9) {
			return unit, exponent
		}
	}
	return 1, exponent + 1
}

func linearTicks(r interval, most int, integer bool) []tick {
	unit, exponent := roundStep(r.span(), most, integer)
	step := unit * math.Pow10(exponent)
	if math.Floor(r.high/step+1e-6)-math.Ceil(r.low/step-1e-6) < 1 && most < 8 { // one label gives no scale
		return linearTicks(r, most+1, integer)
	}
	var ticks []tick
	first := math.Ceil(r.low/step - 1e-6)
	for i := range most + 1 {
		if x := (first + float64(i)) * step; x <= r.high+1e-6*step {
			ticks = append(ticks, mathsTick(x, linearLabel(x, exponent, r.magnitude())))
		}
	}
	return ticks
}

// linearLabel writes x down to the digit of 10^exponent. All labels of an axis
// share their decimals, and their power of ten if they need one.
func linearLabel(x float64, exponent int, largest float64) string {
	if x == 0 {
		return "0"
	}
	if within(largest, 1e-3, 9e5) {
		return strconv.FormatFloat(x, 'f', max(-exponent, 0), 64)
	}
	power := int(math.Floor(math.Log10(largest)))
	mantissa := strconv.FormatFloat(x/math.Pow10(power), 'f', max(power-exponent, 0), 64)
	return mantissa + `{\times}` + mathtext.Scientific("1", power)
}

// logTicks labels decades. A short axis also labels 2 and 5, and one too short
// for that is labelled like a linear one.
func (s scale) logTicks(most int) []tick {
	if s.span() < 0.9 && s.magnitude() < 290 {
		ticks := linearTicks(interval{math.Pow(10, s.low), math.Pow(10, s.high)}, min(most, 6), s.Integer)
		for i := range ticks {
			ticks[i].at = math.Log10(ticks[i].at)
		}
		return ticks
	}
	stride := int(math.Ceil(s.span() / float64(most+1)))
	subdivide := math.Floor(s.high+1e-9)-math.Ceil(s.low-1e-9) < 2 && 3*s.span() <= float64(most+1)
	var ticks []tick
	for decade := int(math.Floor(s.low)); float64(decade) <= s.high+1e-9; decade++ {
		for digit := 1; digit <= 9; digit++ {
			at := float64(decade) + math.Log10(float64(digit))
			switch {
			case !within(at, s.low-1e-9, s.high+1e-9):
			case subdivide && (digit == 1 || digit == 2 || digit == 5):
				ticks = append(ticks, mathsTick(at, s.logLabel(digit, decade)))
			case digit == 1 && decade%stride == 0:
				ticks = append(ticks, mathsTick(at, mathtext.Scientific("1", decade)))
			case stride == 1 || digit == 1 && stride <= 5:
				ticks = append(ticks, tick{at: at})
			}
		}
	}
	return ticks
}

// logLabel writes digit × 10^decade in the notation that suits the whole axis.
func (s scale) logLabel(digit, decade int) string {
	if s.low < -3.3 || s.high >= 5 {
		return mathtext.Scientific(strconv.Itoa(digit), decade)
	}
	return mathtext.Number(float64(digit)*math.Pow10(decade), 1)
}
