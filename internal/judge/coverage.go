package judge

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/schema/metric"
)

const (
	// The shares of intervals that may miss the exact value, and miss it by far.
	toleratedMisses, toleratedFarMisses = 0.07, 0.001
	// falseAlarm bounds, for each of those, the chance that a config within it is warned of.
	falseAlarm = 0.01
)

// coverage judges the intervals that were stated. The metric counts the others as holding.
func (p *point) coverage() {
	if p.series(metric.Coverage) == nil {
		return
	}
	runs := float64(p.runs())
	stated, misses := runs*p.typical(metric.Stated), runs*(1-p.typical(metric.Coverage))
	if stated == 0 {
		p.say(ofCoverage, -1, "no run states an interval")
		return
	}
	share, n, k := misses/stated, int(math.Round(stated)), int(math.Round(misses))
	measured := "the 95% interval holds the exact value "
	if p.plan.Drifts {
		measured += percent(1-share) + " of the time in the second half"
	} else {
		measured += fmt.Sprintf("in %s (%s)", outOf(n-k, n, "run"), percent(1-share))
	}
	if silent := p.runs() - n; silent > 0 && !p.plan.Drifts {
		p.say(ofCoverage, share, "%s; %d more state none", measured, silent)
	} else {
		p.say(ofCoverage, share, "%s", measured)
	}
	switch level := falseAlarm / float64(p.peers); {
	case atLeast(k, n, toleratedMisses) > level && atLeast(p.count(metric.FarMiss), p.count(metric.Stated), toleratedFarMisses) > level:
		// A few runs cannot show even a coverage of one half.
		if p.plan.Method.Memoryless && p.links().Burst > 1 {
			p.Notes = append(p.Notes, `the interval takes the steps to be independent, so with links.burst it can be too narrow; set estimator.method = "counted"`)
		}
	case p.tracks() && p.plan.Drifts:
		p.Notes = append(p.Notes, "the interval is for the mean over the steps that are remembered, and not for the present value")
	default:
		p.find(Undercoverage, measured, schema.Trouble{Symptom: schema.Narrow, Error: p.last(metric.Error)})
	}
}

// atLeast returns the chance of k or more events in n trials of the probability q.
func atLeast(k, n int, q float64) float64 {
	if k <= 0 {
		return 1
	}
	return mathext.RegIncBeta(float64(k), float64(max(n-k, 0)+1), q)
}
