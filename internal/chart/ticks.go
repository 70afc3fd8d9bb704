package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/fiedler/fiedler/internal/chart/mathtext"
)

// configure sets up a library's axis of the given length to show s.
func (s scale) configure(a *plot.Axis, sh *sheet, length vg.Length, horizontal, hidden bool) {
	ticks := s.ticks(length, horizontal)
	a.Min, a.Max, a.Scale, a.Padding, a.Width = s.low, s.high, s, 0, 0 // the panel draws the whole frame
	a.Tick.Marker, a.Tick.Length, a.Tick.LineStyle = plot.ConstantTicks(ticks), tickLength, framePen
	lines, widest := 1, 12*tickSize
	if a.Label.Text, a.Label.Padding = s.Label, labelGap; hidden {
		lines, a.Label.Text = 0, ""
	}
	a.Label.TextStyle = sh.wrapped(labelSize, length+tickSize, 2, draw.XCenter, draw.YBottom)
	a.Tick.Label = sh.wrapped(tickSize, widest, lines, draw.XRight, draw.YCenter)
	if horizontal && s.Categories != nil && s.crowded(ticks, length, tickSize/2) {
		a.Tick.Label = upwards(a.Tick.Label)
	} else if horizontal {
		a.Tick.Label, a.Label.Padding = sh.wrapped(tickSize, max(widest, length), lines, draw.XCenter, draw.YTop), 1
	}
}

// warnOfSkipped tells of categories without a label. Numbers need none, since their neighbours imply them.
func (s scale) warnOfSkipped(sh *sheet, a plot.Axis) {
	n := len(a.Tick.Marker.Ticks(a.Min, a.Max))
	if n < len(s.Categories) && slices.ContainsFunc(s.Categories, func(name string) bool { return !strings.HasPrefix(name, "$") }) {
		sh.warn("only %d of the %d values of %q have room for a label; %s", n, len(s.Categories), PlainText(s.Label), enlarge)
	}
}

func mathsTick(at float64, maths string) plot.Tick {
	return plot.Tick{Value: at, Label: "$" + maths + "$"}
}

// ticks returns round values for an axis of the given length, as many as there
// is room to label. The library's tickers give 0, 900, 1800, and no label from 0.2 to 0.8.
func (s scale) ticks(length vg.Length, horizontal bool) []plot.Tick {
	if s.Categories != nil {
		return s.categoryTicks(length)
	}
	fewest := 4
	if horizontal {
		fewest = 3
	}
	for most := clamp(int(length/24), fewest, 8); ; most-- {
		var ticks []plot.Tick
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
func (s scale) crowded(ticks []plot.Tick, length, gap vg.Length) bool {
	end := vg.Length(math.Inf(-1))
	for _, t := range ticks {
		if t.IsMinor() {
			continue
		}
		middle, half := vg.Length(s.share(t.Value))*length, vg.Length(mathtext.Set(t.Label).Width)*tickSize/2
		if middle-half < end+gap {
			return true
		}
		end = middle + half
	}
	return false
}

// categoryTicks skips categories if there is not a line of text for each.
func (s scale) categoryTicks(length vg.Length) []plot.Tick {
	n := len(s.Categories)
	stride := 1 + int(vg.Length(n)*tickSize*lineHeight/length)
	if stride > 5 {
		unit, exponent := roundStep(float64(stride), 1, true)
		stride = int(unit * math.Pow10(exponent))
	}
	var ticks []plot.Tick
	for i := 0; i < n; i += stride {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: s.Categories[i]})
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

func linearTicks(r interval, most int, integer bool) []plot.Tick {
	unit, exponent := roundStep(r.span(), most, integer)
	step := unit * math.Pow10(exponent)
	if math.Floor(r.high/step+1e-6)-math.Ceil(r.low/step-1e-6) < 1 && most < 8 { // one label gives no scale
		return linearTicks(r, most+1, integer)
	}
	var ticks []plot.Tick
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
func (s scale) logTicks(most int) []plot.Tick {
	if s.span() < 0.9 && s.magnitude() < 290 {
		ticks := linearTicks(interval{math.Pow(10, s.low), math.Pow(10, s.high)}, min(most, 6), s.Integer)
		for i := range ticks {
			ticks[i].Value = math.Log10(ticks[i].Value)
		}
		return ticks
	}
	stride := int(math.Ceil(s.span() / float64(most+1)))
	subdivide := math.Floor(s.high+1e-9)-math.Ceil(s.low-1e-9) < 2 && 3*s.span() <= float64(most+1)
	var ticks []plot.Tick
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
				ticks = append(ticks, plot.Tick{Value: at})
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
