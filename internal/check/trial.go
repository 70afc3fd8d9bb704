package check

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// A trial is a check at work on a table.
type trial struct {
	Check
	grid
	groups []group // never empty
	merged keySet  // the keys in which the points of a group may differ
}

// A group is the points that over merges into one case; without over, one point.
type group []*results.Point

// A reading is a metric's value at one iteration, or its summary at whole.
type reading struct {
	iteration int
	level
}

const whole = experiments.PerRun

func newTrial(c Check, t *results.Table) (*trial, *setting.Problem) {
	tr := &trial{Check: c, grid: grid{t}}
	points := c.Where.Select(t)
	if len(points) == 0 {
		return nil, blame("where", "no point is selected; use values that the sweep has together")
	}
	if len(c.Versus) > 0 {
		points = slices.DeleteFunc(points, func(p *results.Point) bool { return c.Versus.Admits(t.Keys, p.Values) })
		if len(points) == 0 {
			return nil, blame("versus", "every selected point would be compared with itself; select other points with where")
		}
	}
	tr.merged = tr.set(c.Over...)
	if len(c.Over) > 0 {
		tr.merged = tr.withFollowers(tr.merged)
	}
	for _, g := range partition(points, func(p *results.Point) string { return tr.identify(p, tr.merged) }) {
		tr.groups = append(tr.groups, g)
	}
	return tr, nil
}

// summary returns one number for g: the metric's mean in the window, or its
// last sample if there is no window.
func (tr *trial) summary(g group) (level, *setting.Problem) {
	readings, problem := tr.read(g, "metric", tr.Metric, false)
	if problem != nil {
		return level{}, problem
	}
	return readings[0].level, nil
}

// read merges the points of g. With each it returns every sample in the window,
// and otherwise just their summary. field is what to blame for the metric.
func (tr *trial) read(g group, field, metric string, each bool) ([]reading, *setting.Problem) {
	var merged []reading
	for i, p := range g {
		readings, problem := tr.readPoint(p, field, metric, each)
		if problem != nil {
			return nil, problem
		}
		if i == 0 {
			merged = readings
			continue
		}
		if !sameIterations(merged, readings) {
			return nil, blame("over", "the points to merge record different iterations; select some with where")
		}
		for j, r := range readings {
			tr.merge(&merged[j].level, r.level, i+1)
		}
	}
	return merged, nil
}

// merge joins the nth level to the result of those before.
func (tr *trial) merge(merged *level, next level, n int) {
	switch {
	case tr.Take != "min" && tr.Take != "max":
		merged.include(next, n)
	case (next.value < merged.value) == (tr.Take == "min"):
		*merged = next
	}
}

func (tr *trial) readPoint(p *results.Point, field, metric string, each bool) ([]reading, *setting.Problem) {
	at := func() string { return prefixed(" at ", tr.describe(p, nil)) }
	series := p.Find(metric)
	switch {
	case series == nil || len(series.Samples) == 0:
		return nil, blame(field, "%s is not recorded%s; select the points that have it with where", metric, at())
	case p.Diverged > 0:
		return nil, blame(field, "%d of the runs diverged%s, and the mean of the others would hide that", p.Diverged, at())
	}
	samples, problem := tr.window(series, field, each)
	if problem != nil {
		return nil, problem
	}
	readings := make([]reading, len(samples))
	for i, s := range samples {
		if math.IsNaN(s.Mean) || math.IsInf(s.Mean, 0) {
			return nil, blame(field, "%s is %v%s", metric, s.Mean, at())
		}
		if tr.Sigmas != nil && math.IsNaN(s.StdErr) {
			return nil, blame("sigmas", "a single run has no standard error%s; raise runs, or remove sigmas", at())
		}
		readings[i] = reading{s.Iteration, level{s.Mean, s.StdErr}}
	}
	if each {
		return readings, nil
	}
	return []reading{{whole, mean(readings)}}, nil
}

// window returns the samples that count, of which there is at least one.
func (tr *trial) window(s *results.Series, field string, each bool) ([]results.Sample, *setting.Problem) {
	windowed := tr.From != nil || tr.To != nil
	switch {
	case s.Metric.PerRun && field == "metric" && (windowed || each):
		return nil, blame(field, "%s has one value per run, and this check follows the iterations; choose a traced metric, or a check without a window", s.Metric.Name)
	case s.Metric.PerRun || !windowed && !each:
		return s.Samples[len(s.Samples)-1:], nil
	}
	from, to := valueOr(tr.From, 0), valueOr(tr.To, math.MaxInt)
	samples := slices.DeleteFunc(slices.Clone(s.Samples), func(x results.Sample) bool { return x.Iteration < from || x.Iteration > to })
	if len(samples) == 0 {
		return nil, blame(tr.windowField(), "no sample lies in the window, as %s is recorded from iteration %d to %d; widen it",
			s.Metric.Name, s.Samples[0].Iteration, s.Last().Iteration)
	}
	return samples, nil
}

func (tr *trial) windowField() string {
	if tr.From == nil && tr.To != nil {
		return "to"
	}
	return "from"
}

// counterparts returns the points that versus compares with, group by group.
func (tr *trial) counterparts() ([]group, *setting.Problem) {
	differing := tr.set(slices.Collect(maps.Keys(tr.Versus))...)
	related := tr.withPartners(differing)
	// Partners may differ too, but only where no point agrees on them.
	strict, loose := map[string]group{}, map[string]group{}
	for _, p := range tr.Versus.Select(tr.table) {
		s, l := tr.identify(p, differing), tr.identify(p, related)
		strict[s], loose[l] = append(strict[s], p), append(loose[l], p)
	}
	others := make([]group, len(tr.groups))
	for i, g := range tr.groups {
		for _, p := range g {
			found := strict[tr.identify(p, differing)]
			if len(found) == 0 {
				found = loose[tr.identify(p, related)]
			}
			if len(found) != 1 {
				return nil, blame("versus", "%d points match as the counterpart of %s; give values of swept keys that single one out", len(found), tr.describe(p, nil))
			}
			others[i] = append(others[i], found[0])
		}
	}
	return others, nil
}

// place names the case of g, at an iteration unless that is whole.
func (tr *trial) place(g group, iteration int) string {
	at := tr.describe(g[0], tr.merged)
	if iteration == whole {
		return at
	}
	return fmt.Sprintf("iteration %d%s", iteration, prefixed(", ", at))
}

// subject names the metric as it was measured.
func (tr *trial) subject() string {
	if len(tr.Over) == 0 {
		return tr.Metric
	}
	return fmt.Sprintf("%s (%s over %s)", tr.Metric, cmp.Or(tr.Take, "mean"), strings.Join(tr.Over, ", "))
}

func sameIterations(a, b []reading) bool {
	return slices.EqualFunc(a, b, func(x, y reading) bool { return x.iteration == y.iteration })
}

func mean(readings []reading) (m level) {
	for i, r := range readings {
		m.include(r.level, i+1)
	}
	return m
}

func prefixed(prefix, s string) string {
	if s == "" {
		return ""
	}
	return prefix + s
}
