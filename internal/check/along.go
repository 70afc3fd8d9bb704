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
	ys []level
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
	verdicts := make([]verdict, len(curves))
	for i, c := range curves {
		verdicts[i] = tr.order(c)
	}
	return verdicts, problem
}

// order returns the verdict on the worst step of c.
func (tr *trial) order(c curve) verdict {
	factor := valueOr(tr.Factor, 1)
	var (
		v        verdict
		tightest int
		ties     []string
	)
	step := func(low, high level) verdict {
		if tr.Direction == "falling" {
			low, high = high, low
		}
		plain := exceeds(high.value, low.value, factor) || tr.allowsTies() && high.value == low.value
		return tr.lead(high, low.times(factor), plain, high.value)
	}
	for i := range len(c.ys) - 1 {
		s := step(c.ys[i], c.ys[i+1])
		if s.tie {
			ties = append(ties, c.xs[i]+" and "+c.xs[i+1])
		}
		if i == 0 || s.worseThan(v) {
			v, tightest = s, i
		}
	}
	first, last := c.ys[0], c.ys[len(c.ys)-1]
	if ends := step(first, last); v.passed && (first.value == last.value || ends.tie || !ends.passed) {
		v.passed = false
	}
	v.measured = fmt.Sprintf("%s = %s for %s = %s", tr.subject(), excerpt(tr.showAll(c.ys), tightest), tr.Along, excerpt(c.xs, tightest))
	if len(ties) > 0 {
		v.measured += " (tied: " + excerpt(ties, 0) + ")"
	}
	v.required, v.at = tr.Direction, c.at
	if factor > 1 {
		v.required += " by a factor of " + number(factor) + " at each step"
	}
	v.required += tr.significance()
	return v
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
		ys := values(c.ys)
		top := slices.Max(ys)
		summit, first, last := slices.Index(ys, top), ys[0], ys[len(ys)-1]
		dip, drop := share(deepestDip(ys, summit), top), share(top-max(first, last), top)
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
