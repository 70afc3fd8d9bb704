package check

import "math"

// A level is a mean over runs, with its standard error.
type level struct{ value, stdErr float64 }

func (l level) times(factor float64) level {
	return level{float64(factor * l.value), float64(factor * l.stdErr)}
}

// include makes l the mean of n levels, from that of the n − 1 before x. It is
// exact for equal values, so that rounding cannot make a constant series fall.
// The mean of the errors bounds the error of the mean, whatever the correlation.
func (l *level) include(x level, n int) {
	l.value += (x.value - l.value) / float64(n)
	l.stdErr += (x.stdErr - l.stdErr) / float64(n)
}

// stdErrOfDifference takes a and b as independent. Points share their draws, which
// as a rule makes the true error smaller.
func stdErrOfDifference(a, b level) float64 { return math.Hypot(a.stdErr, b.stdErr) }

// noise returns the largest difference between a and b that is a tie.
func (c Check) noise(a, b level) float64 {
	if c.Sigmas == nil {
		return 0
	}
	return float64(*c.Sigmas * stdErrOfDifference(a, b))
}

// ties reports whether the check heeds the noise, and a and b are within it.
func (c Check) ties(a, b level) bool {
	return c.Sigmas != nil && math.Abs(a.value-b.value) <= c.noise(a, b)
}

func (c Check) allowsTies() bool { return !valueOr(c.Strict, true) }

// lead judges the claim that high is above low. Without sigmas the verdict is plain.
func (c Check) lead(high, low level, plain bool, scale float64) verdict {
	tie, noise := c.ties(high, low), c.noise(high, low)
	if c.allowsTies() {
		noise = -noise
	}
	return verdict{passed: plain && !tie || tie && c.allowsTies(), tie: tie, slack: share(high.value-low.value-noise, scale)}
}

// show writes a level, with its error if the check heeds that.
func (c Check) show(l level) string {
	if c.Sigmas == nil || l.stdErr == 0 {
		return number(l.value)
	}
	return number(l.value) + " ± " + rounded(l.stdErr, 2)
}

func (c Check) showAll(levels []level) []string {
	texts := make([]string, len(levels))
	for i, l := range levels {
		texts[i] = c.show(l)
	}
	return texts
}

func (c Check) standardErrors() string {
	if *c.Sigmas == 1 {
		return "1 standard error"
	}
	return number(*c.Sigmas) + " standard errors"
}

// significance completes a requirement with what it asks of a difference.
func (c Check) significance() string {
	switch {
	case c.Sigmas != nil && c.allowsTies():
		return ", or a tie within " + c.standardErrors()
	case c.Sigmas != nil:
		return ", by more than " + c.standardErrors()
	case c.allowsTies():
		return ", ties allowed"
	}
	return ""
}

func values(levels []level) []float64 {
	xs := make([]float64, len(levels))
	for i, l := range levels {
		xs[i] = l.value
	}
	return xs
}
