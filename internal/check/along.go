package check

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// A curve is the metric along one swept key, with the others held.
type curve struct {
	xs []string
	ys []float64
	at string
}

// curves returns every curve of the selection. Each has at least least points.
func (tr *trial) curves(least int) ([]curve, *setting.Problem) {
	along := tr.set(tr.Along)
	column, key := along[0], tr.table.Keys[along[0]]
	varying := append(tr.withFollowers(along), tr.merged...)
	var curves []curve
	for _, groups := range partition(tr.groups, func(g group) string { return tr.identify(g[0], varying) }) {
		if key.Numeric() {
			slices.SortStableFunc(groups, func(a, b group) int {
				return cmp.Compare(a[0].Values[column].Number, b[0].Values[column].Number)
			})
		}
		c := curve{at: tr.describe(groups[0][0], varying)}
		if len(groups) < least {
			return nil, blame("along", "a check of type %s needs %d values of %s, and finds %d%s; sweep or select more",
				tr.Type, least, key.Name, len(groups), prefixed(" at ", c.at))
		}
		for _, g := range groups {
			y, problem := tr.summary(g)
			if problem != nil {
				return nil, problem
			}
			c.xs, c.ys = append(c.xs, key.Format(g[0].Values[column])), append(c.ys, y)
		}
		curves = append(curves, c)
	}
	return curves, nil
}

func ordered(tr *trial) ([]verdict, *setting.Problem) {
	curves, problem := tr.curves(2)
	factor, strict := valueOr(tr.Factor, 1), valueOr(tr.Strict, true)
	required := tr.Direction
	switch {
	case factor > 1:
		required += " by a factor of " + number(factor) + " at each step"
	case !strict:
		required += ", ties allowed"
	}
	var verdicts []verdict
	for _, c := range curves {
		v, tightest := verdict{passed: true, slack: math.Inf(1), required: required, at: c.at}, 0
		for i := range len(c.ys) - 1 {
			low, high := c.ys[i], c.ys[i+1]
			if tr.Direction == "falling" {
				low, high = high, low
			}
			step := verdict{passed: exceeds(high, low, factor) || !strict && high == low, slack: share(high-float64(factor*low), high)}
			if step.worseThan(v) {
				v.passed, v.slack, tightest = step.passed, step.slack, i
			}
		}
		v.passed = v.passed && c.ys[0] != c.ys[len(c.ys)-1]
		v.measured = fmt.Sprintf("%s = %s for %s = %s", tr.subject(), excerpt(numbers(c.ys), tightest), tr.Along, excerpt(c.xs, tightest))
		verdicts = append(verdicts, v)
	}
	return verdicts, problem
}

// exceeds reports whether high is above low, and at least factor times it. A
// ratio says nothing about negative numbers, so they meet no factor above 1.
func exceeds(high, low, factor float64) bool {
	return high > low && (factor == 1 || low >= 0 && high >= factor*low)
}

func peak(tr *trial) ([]verdict, *setting.Problem) {
	curves, problem := tr.curves(3)
	tolerance := valueOr(tr.Tolerance, 0)
	required := "lower ends and no dip"
	if tolerance > 0 {
		required = fmt.Sprintf("ends more than %[1]s below the peak, and no dip over %[1]s", percent(tolerance))
	}
	var verdicts []verdict
	for _, c := range curves {
		top := slices.Max(c.ys)
		summit, first, last := slices.Index(c.ys, top), c.ys[0], c.ys[len(c.ys)-1]
		dip, drop := share(deepestDip(c.ys, summit), top), share(top-max(first, last), top)
		verdicts = append(verdicts, verdict{
			passed: dip <= tolerance && drop > tolerance,
			slack:  min(tolerance-dip, drop-tolerance),
			measured: fmt.Sprintf("%s peaks at %s for %s = %s, with ends %s and %s and a deepest dip of %s",
				tr.subject(), number(top), tr.Along, c.xs[summit], number(first), number(last), percent(dip)),
			required: required,
			at:       c.at,
		})
	}
	return verdicts, problem
}

// deepestDip returns the most height that is lost on the way from either end
// of ys to its summit.
func deepestDip(ys []float64, summit int) float64 {
	left, right := ys[:summit], slices.Clone(ys[summit:])
	slices.Reverse(right)
	var dip float64
	for _, climb := range [][]float64{left, right} {
		height := math.Inf(-1)
		for _, y := range climb {
			height = max(height, y)
			dip = max(dip, height-y)
		}
	}
	return dip
}

func numbers(xs []float64) []string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = number(x)
	}
	return texts
}

// excerpt lists the items, or just those at i and i+1 if there are many.
func excerpt(items []string, i int) string {
	const most = 6
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	text := items[i] + ", " + items[i+1]
	if i > 0 {
		text = "…, " + text
	}
	if i+2 < len(items) {
		text += ", …"
	}
	return text
}
