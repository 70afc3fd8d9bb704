package check

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

func near(tr *trial) ([]verdict, *setting.Problem) {
	return tr.compare("", func(x, target level) verdict {
		plain, distance := tr.allowance(target.value), math.Abs(x.value-target.value)
		allowed := plain + tr.noise(x, target)
		return verdict{
			passed: distance <= allowed, tie: plain < distance && distance <= allowed,
			slack: share(allowed-distance, allowed), required: tr.closeness() + " of",
		}
	})
}

func below(tr *trial) ([]verdict, *setting.Problem) {
	return tr.compare(tr.significance(), func(x, target level) verdict {
		v := tr.lead(target, x, x.value <= target.value, target.value)
		v.required = tr.relation("at most", "below")
		return v
	})
}

func above(tr *trial) ([]verdict, *setting.Problem) {
	return tr.compare(tr.significance(), func(x, target level) verdict {
		v := tr.lead(x, target, x.value >= target.value, target.value)
		v.required = tr.relation("at least", "above")
		return v
	})
}

// relation picks the words for a bound, which with sigmas is not met by equality.
func (c Check) relation(inclusive, exclusive string) string {
	if c.Sigmas == nil {
		return inclusive
	}
	return exclusive
}

// compare judges the metric against its target in every case, and completes
// the words of each verdict.
func (tr *trial) compare(proviso string, judge func(x, target level) verdict) ([]verdict, *setting.Problem) {
	sources := tr.groups
	if len(tr.Versus) > 0 {
		var problem *setting.Problem
		if sources, problem = tr.counterparts(); problem != nil {
			return nil, problem
		}
	}
	var verdicts []verdict
	origin := tr.origin()
	for i, g := range tr.groups {
		readings, problem := tr.read(g, "metric", tr.Metric, valueOr(tr.Every, false))
		if problem != nil {
			return nil, problem
		}
		targets, problem := tr.targets(sources[i], readings)
		if problem != nil {
			return nil, problem
		}
		var worst verdict
		for j, r := range readings {
			target := targets[min(j, len(targets)-1)].times(valueOr(tr.Factor, 1))
			if v := judge(r.level, target); j == 0 || v.worseThan(worst) {
				v.measured, v.at = tr.subject()+" = "+tr.show(r.level), tr.place(g, r.iteration)
				v.required += " " + tr.show(target) + origin + proviso
				worst = v
			}
		}
		verdicts = append(verdicts, worst)
	}
	return verdicts, nil
}

// targets returns one target for each of the readings, or one for them all.
func (tr *trial) targets(source group, readings []reading) ([]reading, *setting.Problem) {
	if tr.Value != nil {
		return []reading{{whole, level{value: *tr.Value}}}, nil
	}
	field := "against"
	if tr.Against == "" {
		field = "versus"
	}
	targets, problem := tr.read(source, field, cmp.Or(tr.Against, tr.Metric), valueOr(tr.Every, false))
	if problem == nil && targets[0].iteration != whole && !sameIterations(targets, readings) {
		problem = blame("every", "the target is recorded at other iterations than the metric; remove every to compare the means")
	}
	return targets, problem
}

// origin says where the target comes from, unless it is just a number.
func (tr *trial) origin() string {
	if tr.Value != nil {
		return ""
	}
	text := cmp.Or(tr.Against, tr.Metric)
	if tr.Factor != nil {
		text = number(*tr.Factor) + " × " + text
	}
	var keys []string
	for _, k := range tr.table.Keys {
		if values, ok := tr.Versus[k.Name]; ok {
			keys = append(keys, k.Name+" = "+k.Format(values[0]))
		}
	}
	return fmt.Sprintf(" (%s%s)", text, prefixed(" at ", strings.Join(keys, ", ")))
}

// allowance returns how far a value may lie from center.
func (c Check) allowance(center float64) float64 {
	return float64(valueOr(c.Tolerance, 0)*math.Abs(center)) + valueOr(c.Margin, 0)
}

// closeness is allowance in words.
func (c Check) closeness() string {
	var terms []string
	if c.Margin != nil {
		terms = append(terms, number(*c.Margin))
	}
	if c.Tolerance != nil {
		terms = append(terms, percent(*c.Tolerance))
	}
	if c.Sigmas != nil {
		terms = append(terms, c.standardErrors())
	}
	return "within " + strings.Join(terms, " + ")
}
