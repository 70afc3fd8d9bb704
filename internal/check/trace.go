package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

const defaultParts = 4

func falling(tr *trial) ([]verdict, *setting.Problem) {
	factor, required := valueOr(tr.Factor, 1), "falling"
	if factor > 1 {
		required += ", by a factor of " + number(factor) + " in all"
	}
	return tr.judgeParts(func(means []level) verdict {
		first, last := means[0], means[len(means)-1]
		v := tr.lead(first, last.times(factor), exceeds(first.value, last.value, factor), first.value)
		v.required = required + tr.significance()
		for i, m := range means[1:] {
			before := means[i].value
			if m.value >= before {
				v.passed, v.tie = false, tr.ties(means[i], m) && (v.passed || v.tie)
			}
			v.slack = min(v.slack, share(before-m.value, before))
		}
		return v
	})
}

func flat(tr *trial) ([]verdict, *setting.Problem) {
	return tr.judgeParts(func(means []level) verdict {
		var center level
		for i, m := range means {
			center.include(m, i+1)
		}
		allowed, ys := tr.allowance(center.value), values(means)
		distance := math.Max(slices.Max(ys)-center.value, center.value-slices.Min(ys))
		return verdict{
			passed:   distance <= allowed,
			slack:    share(allowed-distance, allowed),
			required: fmt.Sprintf("%s of %s (their mean)", tr.closeness(), number(center.value)),
		}
	})
}

// judgeParts cuts each trace into consecutive parts and judges their means,
// which Monte Carlo noise moves much less than it moves single samples.
func (tr *trial) judgeParts(judge func(means []level) verdict) ([]verdict, *setting.Problem) {
	parts := valueOr(tr.Parts, defaultParts)
	var verdicts []verdict
	for _, g := range tr.groups {
		readings, problem := tr.read(g, "metric", tr.Metric, true)
		if problem != nil {
			return nil, problem
		}
		n := len(readings)
		if n < parts {
			return nil, blame(tr.windowField(), "the window has too few samples (%d) for %d parts; widen it, or record more samples", n, parts)
		}
		means := make([]level, parts)
		for i := range means {
			means[i] = mean(readings[i*n/parts : (i+1)*n/parts])
		}
		v := judge(means)
		v.measured = fmt.Sprintf("%s averages %s over %d parts of iterations %d to %d",
			tr.subject(), strings.Join(tr.showAll(means), ", "), parts, readings[0].iteration, readings[n-1].iteration)
		v.at = tr.place(g, whole)
		verdicts = append(verdicts, v)
	}
	return verdicts, nil
}
