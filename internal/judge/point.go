package judge

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/schema/metric"
)

// rare is the share of runs that may be off without a warning, as a 95% interval may miss.
const rare = 0.05

// point is one sweep point while it is judged.
type point struct {
	settings experiments.Settings
	plan     *schema.Point
	outcome  *results.Point
	peers    int // the points of its config

	Verdict
	lines []line
}

// series returns that of a metric, hidden or not, or nil if the point has none.
func (p *point) series(m *metric.Metric) *results.Series {
	for _, all := range [][]results.Series{p.outcome.Hidden, p.outcome.Series} {
		if i := slices.IndexFunc(all, func(s results.Series) bool { return s.Metric == m }); i >= 0 {
			return &all[i]
		}
	}
	return nil
}

// last returns the mean of a metric at the end of the runs.
func (p *point) last(m *metric.Metric) float64 { return p.series(m).Last().Mean }

// over returns the mean of a metric from one fraction of the iterations to another, or
// NaN if none of those was recorded.
func (p *point) over(m *metric.Metric, from, to float64) float64 {
	var sum, count float64
	for _, s := range p.series(m).Samples {
		if at := float64(s.Iteration) / float64(p.plan.Iterations); at > from && at <= to {
			sum, count = sum+s.Mean, count+1
		}
	}
	return sum / count
}

// typical returns the last mean of a metric, or on a network that drifts that of the second half.
func (p *point) typical(m *metric.Metric) float64 {
	if p.plan.Drifts {
		return p.over(m, 0.5, 1)
	}
	return p.last(m)
}

// runs returns the number of those that did not diverge.
func (p *point) runs() int { return p.outcome.Series[0].Last().Runs }

// count returns the number of runs for which a metric is 1.
func (p *point) count(m *metric.Metric) int { return int(math.Round(p.last(m) * float64(p.runs()))) }

// common reports whether a metric is 1 in more than a rare share of the runs.
func (p *point) common(m *metric.Metric) bool { return float64(p.count(m)) > rare*float64(p.runs()) }

// poor reports whether the runs err too much on average, too often, or even once grossly.
func (p *point) poor() bool {
	return p.last(metric.Error) > metric.Tolerated || p.common(metric.Off) || p.count(metric.Gross) > 0
}

// among returns text such as "3 of 8 runs" for those in which a metric is 1.
func (p *point) among(m *metric.Metric) string { return outOf(p.count(m), p.runs(), "run") }

func outOf(count, all int, noun string) string {
	return fmt.Sprintf("%d of %s", count, phrase.Count(all, noun))
}

// percent writes a share to two digits, and to three near 100%.
func percent(share float64) string {
	switch x := 100 * share; {
	case x < 0.005:
		return "0%"
	case x < 9.95:
		return strconv.FormatFloat(x, 'g', 2, 64) + "%"
	case x < 11 || x > 89 && x < 99.95:
		return strconv.FormatFloat(x, 'g', 3, 64) + "%"
	case x < 1e6:
		return fmt.Sprintf("%.0f%%", x)
	default:
		return fmt.Sprintf("%.2g%%", x)
	}
}
