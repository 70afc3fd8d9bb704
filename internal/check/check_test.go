package check

import (
	"math"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

var (
	keyA      = &setting.Key{Name: "a"}
	keyB      = &setting.Key{Name: "b"}
	keyMethod = &setting.Key{Name: "method", Type: setting.Choice}
)

// trace records a metric at the iterations 10, 20, 30 and so on.
func trace(name string, means ...float64) results.Series {
	s := results.Series{Metric: &experiments.Metric{Name: name}}
	for i, m := range means {
		s.Samples = append(s.Samples, results.Sample{Iteration: 10 * (i + 1), Mean: m, Runs: 8})
	}
	return s
}

func perRun(name string, mean float64) results.Series {
	return results.Series{
		Metric:  &experiments.Metric{Name: name, PerRun: true},
		Samples: []results.Sample{{Iteration: experiments.PerRun, Mean: mean, Runs: 8}},
	}
}

func single(series ...results.Series) *results.Table {
	return &results.Table{Points: []results.Point{{Series: series}}}
}

// traced is one point whose metric m has the given trace.
func traced(means ...float64) *results.Table { return single(trace("m", means...)) }

// rows makes a table over a and b from rows of a, b and m.
func rows(rs ...[3]float64) *results.Table {
	t := &results.Table{Keys: []*setting.Key{keyA, keyB}}
	for _, r := range rs {
		t.Points = append(t.Points, results.Point{
			Values: []setting.Value{setting.Number(r[0]), setting.Number(r[1])},
			Series: []results.Series{trace("m", 99, r[2])},
		})
	}
	return t
}

// curvesOf has one curve for each b = 1, 2, …, along a = 1, 2, ….
func curvesOf(curves ...[]float64) *results.Table {
	var rs [][3]float64
	for b, c := range curves {
		for a, m := range c {
			rs = append(rs, [3]float64{float64(a + 1), float64(b + 1), m})
		}
	}
	return rows(rs...)
}

func line(ms ...float64) *results.Table { return curvesOf(ms) }

// methods has the methods z, y, x in that order, each paired with a value of b.
func methods(ms ...float64) *results.Table {
	t := &results.Table{Keys: []*setting.Key{keyMethod, keyB}}
	for i, m := range ms {
		t.Points = append(t.Points, results.Point{
			Values: []setting.Value{setting.Word(string(rune('z' - i))), setting.Number(float64(i))},
			Series: []results.Series{perRun("m", m)},
		})
	}
	return t
}

// noisy gives every sample of t that standard error.
func noisy(stdErr float64, t *results.Table) *results.Table {
	return spoil(t, func(p *results.Point) {
		for _, s := range p.Series {
			for i := range s.Samples {
				s.Samples[i].StdErr = stdErr
			}
		}
	})
}

func is(key string, xs ...float64) results.Filter {
	f := results.Filter{}
	for _, x := range xs {
		f[key] = append(f[key], setting.Number(x))
	}
	return f
}

func complete(c Check) Check {
	c.Claim = "the claim"
	if c.Metric == "" {
		c.Metric = "m"
	}
	return c
}

type tables = []*results.Table

// Each check passes on the first tables, and fails on each of the others.
var verdictCases = map[string]struct {
	check        Check
	right, wrong tables
}{
	"near a value": {Check{Type: "near", Value: new(2.0), Tolerance: new(0.1)},
		tables{traced(9, 2.19), traced(1.81), line(2, 2.1), single(perRun("m", 2))},
		tables{traced(2, 2.21), traced(1.79), traced(-2), line(2, 3, 2)}},
	"near a negative value": {Check{Type: "near", Value: new(-2.0), Tolerance: new(0.1)},
		tables{traced(-2.1)}, tables{traced(2), traced(-2.3)}},
	"near with both allowances": {Check{Type: "near", Value: new(2.0), Tolerance: new(0.1), Margin: new(0.5)},
		tables{traced(2.69)}, tables{traced(2.71)}},
	"near another metric": {Check{Type: "near", Against: "exact", Margin: new(0.1)},
		tables{single(trace("m", 5, 1), trace("exact", 0, 1.05)), single(trace("m", 1), perRun("exact", 1))},
		tables{single(trace("m", 1, 1), trace("exact", 1, 1.2))}},
	"mean of a window": {Check{Type: "near", Value: new(2.0), Margin: new(0.01), From: new(20), To: new(30)},
		tables{traced(9, 1, 3, 9)}, tables{traced(2, 2, 3, 2), traced(2, 3, 2, 2)}},
	"below": {Check{Type: "below", Against: "bound", Factor: new(2.5)},
		tables{single(trace("m", 2.5), trace("bound", 1))}, tables{single(trace("m", 2.6), trace("bound", 1))}},
	"above": {Check{Type: "above", Value: new(0.9)},
		tables{traced(0, 0.9), line(1, 2)}, tables{traced(1, 0.89), line(1, 0.5, 1)}},
	"every sample": {Check{Type: "below", Value: new(1.0), Every: new(true)},
		tables{traced(1, 1, 1)}, tables{traced(0, 2, 0), traced(2, 0, 0)}},
	"every sample against a trace": {Check{Type: "above", Against: "floor", Every: new(true), From: new(20)},
		tables{single(trace("m", 0, 5, 2), trace("floor", 9, 4, 1))},
		tables{single(trace("m", 9, 3, 9), trace("floor", 0, 4, 1))}},
	"where": {Check{Type: "below", Value: new(1.0), Where: is("a", 1, 3)},
		tables{line(0, 9, 0)}, tables{line(0, 0, 9)}},
	"mean over a key": {Check{Type: "above", Value: new(2.0), Over: []string{"a"}},
		tables{curvesOf([]float64{0, 4}, []float64{3, 1})}, tables{curvesOf([]float64{9, 9}, []float64{3, 0})}},
	"least over a key": {Check{Type: "above", Value: new(2.0), Over: []string{"a"}, Take: "min"},
		tables{line(2, 4)}, tables{line(1, 9)}},
	"over a paired key": {Check{Type: "above", Value: new(2.0), Over: []string{"method"}},
		tables{methods(0, 4)}, tables{methods(0, 3)}},
	"versus": {Check{Type: "below", Versus: is("b", 1), Factor: new(0.5)},
		tables{curvesOf([]float64{2, 20}, []float64{1, 10})}, tables{curvesOf([]float64{2, 20}, []float64{10, 1})}},
	"versus across paired keys": {Check{Type: "below", Versus: results.Filter{"method": {setting.Word("y")}}, Factor: new(0.1)},
		tables{methods(1, 15, 1)}, tables{methods(1, 15, 2), methods(1, 9)}},
	"versus after over": {Check{Type: "below", Versus: is("b", 1), Over: []string{"a"}, Where: is("a", 1, 2)},
		tables{curvesOf([]float64{1, 9, -99}, []float64{4, 4, 0})}, tables{curvesOf([]float64{1, 5, 99}, []float64{4, 4, 0})}},
	"rising": {Check{Type: "ordered", Along: "a", Direction: "rising"},
		tables{line(-1, 2, 3), curvesOf([]float64{5, 6}, []float64{1, 2}), rows([3]float64{2, 0, 9}, [3]float64{1, 0, 3}), rows([3]float64{1, 7, 1}, [3]float64{2, 5, 2})},
		tables{line(1, 3, 2), line(1, 1, 2), line(3, 2, 1), curvesOf([]float64{1, 2}, []float64{6, 5}), rows([3]float64{2, 0, 3}, [3]float64{1, 0, 9})}},
	"falling along text by a factor": {Check{Type: "ordered", Along: "method", Direction: "falling", Factor: new(2.0)},
		tables{methods(4, 2, 0)}, tables{methods(9, 2, 1.1), methods(1, 2, 4), methods(0, 0), methods(-1, -1.1)}},
	"ties allowed": {Check{Type: "ordered", Along: "a", Direction: "rising", Strict: new(false)},
		tables{line(0, 0, 1, 1)}, tables{line(1, 1, 1), line(0, 2, 1)}},
	"maxima in order": {Check{Type: "ordered", Along: "b", Direction: "rising", Over: []string{"a"}, Take: "max"},
		tables{curvesOf([]float64{2, 2}, []float64{0, 3})}, tables{curvesOf([]float64{0, 3}, []float64{2, 2})}},
	"peak": {Check{Type: "peak", Along: "a"},
		tables{line(0, 0, 5, 5, 2)}, tables{line(1, 2, 3), line(3, 2, 1), line(1, 1, 1), line(0, 0, 0), line(1, 3, 3), line(3, 1, 3), line(0, 3, 2.9, 4, 0)}},
	"peak of a staircase": {Check{Type: "peak", Along: "a", Tolerance: new(0.1)},
		tables{line(0, 6, 5.2, 10, 7, 7.9, 3)},
		tables{line(0, 6, 4.8, 10, 3), line(0, 10, 5, 6.2, 0), line(0, 10, 9.5), line(0, 8, 7.4, 6.8, 10, 0)}},
	"falling trace": {Check{Type: "falling"},
		tables{traced(8, 9, 6, 7, 4, 5, 2, 3)},
		tables{traced(1, 2, 3, 4), traced(4, 3, 2, 2), traced(9, 1, 2, 0), traced(0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1)}},
	"falling by a factor": {Check{Type: "falling", Factor: new(10.0), From: new(20), Parts: new(2)},
		tables{traced(0, 10, 1)}, tables{traced(999, 9, 1)}},
	"above beyond the noise": {Check{Type: "above", Value: new(1.0), Sigmas: new(2.0)},
		tables{noisy(0.1, traced(1.21)), traced(1.001)}, tables{noisy(0.1, traced(1.19)), noisy(0.1, traced(0.9)), traced(1)}},
	"below up to the noise": {Check{Type: "below", Value: new(1.0), Sigmas: new(2.0), Strict: new(false)},
		tables{noisy(0.1, traced(1.19)), noisy(0.1, traced(0))}, tables{noisy(0.1, traced(1.21)), traced(1.001)}},
	"the noise of both sides, one scaled": {Check{Type: "below", Versus: is("a", 1), Factor: new(0.75), Sigmas: new(1.0)}, // √(4² + 3²)
		tables{noisy(4, line(40, 24.9))}, tables{noisy(4, line(40, 25.1))}},
	"a window does not shrink the noise": {Check{Type: "above", Value: new(0.0), Sigmas: new(1.0), From: new(0)},
		tables{noisy(1, traced(1, 1.2))}, tables{noisy(1, traced(0.9, 0.9, 0.9, 0.9))}},
	"near up to the noise": {Check{Type: "near", Value: new(2.0), Tolerance: new(0.1), Sigmas: new(3.0)},
		tables{noisy(0.1, traced(2.49))}, tables{noisy(0.1, traced(2.51)), traced(2.21)}},
	"rising beyond the noise": {Check{Type: "ordered", Along: "a", Direction: "rising", Sigmas: new(2.0)},
		tables{noisy(1, line(0, 3, 6))}, tables{noisy(1, line(0, 3, 5.8)), noisy(1, line(6, 3, 0))}},
	"rising with ties in the noise": {Check{Type: "ordered", Along: "a", Direction: "rising", Sigmas: new(2.0), Strict: new(false)},
		tables{noisy(1, line(0, 5, 4))}, tables{noisy(1, line(0, 1, 2)), noisy(1, line(0, 9, 6)), noisy(1, line(6, 4, 2))}},
	"falling beyond the noise": {Check{Type: "falling", Sigmas: new(2.0)},
		tables{noisy(1, traced(4, 3, 2, 1))}, tables{noisy(1.1, traced(4, 3, 2, 1)), noisy(1, traced(9, 2, 3, 1))}},
	"flat": {Check{Type: "flat", Tolerance: new(0.1), From: new(20)},
		tables{traced(99, 0, 2, 2, 0, 1, 1.1, 0.9, 1)}, tables{traced(1, 4, 3, 2, 1), traced(1, 1, 1, 1, 1.3), traced(1, 1, 0.7, 1, 1)}},
}

func TestVerdicts(t *testing.T) {
	failing := map[string]bool{}
	for name, c := range verdictCases {
		for i, table := range c.right {
			if r := Evaluate(complete(c.check), table); !r.Passed {
				t.Errorf("%s fails on right table %d: %s", name, i, r.Measured)
			}
		}
		for i, table := range c.wrong {
			if r := Evaluate(complete(c.check), table); r.Passed || strings.HasPrefix(r.Measured, "cannot") {
				t.Errorf("%s should measure and reject wrong table %d: %+v", name, i, r)
			}
			failing[c.check.Type] = true
		}
	}
	for _, kind := range Types {
		if !failing[kind.Name] {
			t.Errorf("no case shows that %s can fail", kind.Name)
		}
	}
}

// spoil returns a copy of t in which damage has been done to every point.
func spoil(t *results.Table, damage func(*results.Point)) *results.Table {
	spoiled := &results.Table{Keys: t.Keys}
	for _, p := range t.Points {
		series := p.Series
		p.Series = nil
		for _, s := range series {
			p.Series = append(p.Series, results.Series{Metric: s.Metric, Samples: append([]results.Sample(nil), s.Samples...)})
		}
		damage(&p)
		spoiled.Points = append(spoiled.Points, p)
	}
	return spoiled
}

func TestNothingPassesWithoutEvidence(t *testing.T) {
	fill := func(x float64) func(*results.Point) {
		return func(p *results.Point) {
			last := p.Series[len(p.Series)-1] // the target, if that is a metric
			for i := range last.Samples {
				last.Samples[i].Mean = x
			}
		}
	}
	damages := map[string]func(*results.Point){
		"NaN":        fill(math.NaN()),
		"+Inf":       fill(math.Inf(1)),
		"-Inf":       fill(math.Inf(-1)),
		"no metric":  func(p *results.Point) { p.Series = p.Series[:len(p.Series)-1] },
		"no samples": func(p *results.Point) { p.Series[0].Samples = nil },
		"divergence": func(p *results.Point) { p.Diverged = 1 },
	}
	for name, c := range verdictCases {
		for what, damage := range damages {
			if r := Evaluate(complete(c.check), spoil(c.right[0], damage)); r.Passed {
				t.Errorf("%s passes despite %s: %s", name, what, r.Measured)
			}
		}
		if r := Evaluate(complete(c.check), &results.Table{Keys: c.right[0].Keys}); r.Passed {
			t.Errorf("%s passes without points: %s", name, r.Measured)
		}
	}
}

func TestMeasuredGivesTheWorstCase(t *testing.T) {
	for _, c := range []struct {
		check Check
		table *results.Table
		want  string
	}{
		{Check{Type: "near", Value: new(2.0), Tolerance: new(0.1)}, line(2, 2.15, 1.9),
			"m = 2.15 at a = 2, b = 1; required within 10% of 2 (worst of 3 cases)"},
		{Check{Type: "below", Value: new(1.0), Every: new(true)}, traced(0, 3, 2),
			"m = 3 at iteration 20; required at most 1"},
		{Check{Type: "below", Versus: is("b", 1), Factor: new(0.5)}, curvesOf([]float64{2, 20}, []float64{10, 1}),
			"m = 10 at a = 1, b = 2; required at most 1 (0.5 × m at b = 1) (fails in 1 of 2 cases)"},
		{Check{Type: "ordered", Along: "a", Direction: "rising"}, line(1, 2, 3, 5, 4, 6, 7),
			"m = …, 5, 4, … for a = …, 4, 5, …; required rising"},
		{Check{Type: "peak", Along: "a", Tolerance: new(0.1)}, line(0, 6, 4, 10, 3),
			"m peaks at 10 for a = 4, with ends 0 and 3 and a deepest dip of 20%; required ends more than 10% below the peak, and no dip over 10%"},
		{Check{Type: "falling", Parts: new(2)}, traced(4, 2, 1, 1),
			"m averages 3, 1 over 2 parts of iterations 10 to 40; required falling"},
	} {
		if got := Evaluate(complete(c.check), c.table).Measured; got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestATieIsReportedAsOne(t *testing.T) {
	rising := Check{Type: "ordered", Along: "a", Direction: "rising", Sigmas: new(2.0)}
	lenient := rising
	lenient.Strict = new(false)
	for _, c := range []struct {
		check Check
		table *results.Table
		want  Result
	}{
		{rising, noisy(1, line(0, 5, 6)), Result{Tie: true,
			Measured: "m = 0 ± 1, 5 ± 1, 6 ± 1 for a = 1, 2, 3 (tied: 2 and 3); required rising, by more than 2 standard errors"}},
		{lenient, noisy(1, line(0, 5, 6)), Result{Tie: true, Passed: true,
			Measured: "m = 0 ± 1, 5 ± 1, 6 ± 1 for a = 1, 2, 3 (tied: 2 and 3); required rising, or a tie within 2 standard errors"}},
		{Check{Type: "above", Value: new(5.0), Sigmas: new(1.0)}, noisy(1, line(5.5, 0, 9)), Result{ // a clear failure is no tie
			Measured: "m = 0 ± 1 at a = 2, b = 1; required above 5, by more than 1 standard error (fails in 2 of 3 cases, with a tie in 1)"}},
		{rising, noisy(math.NaN(), line(0, 5)), Result{
			Measured: "cannot be tested: a single run has no standard error at a = 1, b = 1; raise runs, or remove sigmas"}},
	} {
		c.want.Claim = "the claim"
		if got := Evaluate(complete(c.check), c.table); got != c.want {
			t.Errorf("got  %+v\nwant %+v", got, c.want)
		}
	}
}

func TestValidate(t *testing.T) {
	one := new(1.0)
	for want, c := range map[string]Check{
		"type: is missing":                       {},
		"type: below needs a target":             {Type: "below"},
		"type: near needs to know how close":     {Type: "near", Value: one},
		"value: is a second target":              {Type: "below", Value: one, Versus: is("b", 1)},
		"against: compares the metric with":      {Type: "below", Against: "m"},
		"tolerance: 5 allows a deviation of 500": {Type: "near", Value: one, Tolerance: new(5.0)},
		"along: does not apply to a check":       {Type: "below", Value: one, Along: "a"},
		"factor: must be at least 1":             {Type: "falling", Factor: new(0.5)},
		"sigmas: must be above 0":                {Type: "falling", Sigmas: new(0.0)},
		"strict: says whether a tie passes":      {Type: "below", Value: one, Strict: new(false)},
		"direction: is missing":                  {Type: "ordered", Along: "a"},
		`metric: "x" is not a metric`:            {Type: "falling", Metric: "x"},
		`along: "c" is not a swept key`:          {Type: "peak", Along: "c"},
		"along: a check of type peak needs 3":    {Type: "peak", Along: "a"},
		"where: no point is selected":            {Type: "below", Value: one, Where: is("a", 7)},
		"versus: every selected point":           {Type: "below", Versus: is("a", 1), Where: is("a", 1)},
		"versus: 0 points match":                 {Type: "below", Versus: is("a", 7)},
		"versus: must name one point":            {Type: "below", Versus: is("a", 1, 2)},
		"from: no sample lies in the window":     {Type: "below", Value: one, From: new(21)},
		"from: the window has too few samples":   {Type: "falling"},
		"to: comes before from":                  {Type: "below", Value: one, From: new(20), To: new(10)},
		"take: has nothing to merge":             {Type: "below", Value: one, Take: "max"},
		"over: merges the points that along":     {Type: "peak", Along: "a", Over: []string{"a"}},
	} {
		table := curvesOf([]float64{0, 0}, []float64{0, 0})
		problems := complete(c).Validate(table)
		if len(problems) != 1 || !strings.HasPrefix(problems[0].Key+": "+problems[0].Message, want) {
			t.Errorf("got %v, want %q", problems, want)
		}
		if Evaluate(complete(c), table).Passed {
			t.Errorf("the check passes despite %q", want)
		}
	}
	if problems := complete(Check{Type: "falling"}).Validate(methods(1)); len(problems) != 1 || !strings.Contains(problems[0].Message, "one value per run") {
		t.Errorf("a per-run metric cannot fall, but got %v", problems)
	}
}
