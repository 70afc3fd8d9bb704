package judge

import (
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/schema/metric"
)

// control gives one finding at most, since a split or a miss brings the others with it.
func (p *point) control() {
	mean, missed, disconnected := p.last(metric.Error), p.last(metric.Missed), p.last(metric.Disconnected)
	p.say(ofTarget, missed+min(mean, 1)/float64(p.runs()+1), "λ₂ is %.4g for the target %.4g, with %s on target; the estimate is %s off",
		p.typical(metric.Exact), p.plan.Target, outOf(p.runs()-p.count(metric.Missed), p.runs(), "run"), percent(mean))
	splits := "the network is disconnected for " + percent(disconnected) + " of the steps"
	if disconnected == 0 {
		splits = "the network is never disconnected"
	}
	p.say(ofSplits, disconnected, "%s", splits)

	switch t := (schema.Trouble{Symptom: schema.Splits, Error: mean, Low: p.last(metric.Exact) < p.plan.Target}); {
	case p.count(metric.Split) > 0:
		if 2*p.count(metric.StartsSplit) > p.count(metric.Split) {
			t.Symptom = schema.StartsSplit
		}
		p.find(Disconnection, splits+" on average, with splits in "+p.among(metric.Split), t)
	case p.common(metric.Missed):
		if t.Symptom = schema.Misses; 2*p.count(metric.Pinned) > p.count(metric.Missed) {
			t.Symptom = schema.Pinned
		}
		p.find(Shortfall, "λ₂ ends off its target in "+p.among(metric.Missed), t)
	case mean > metric.Tolerated || p.count(metric.Gross) > 0:
		t.Symptom = schema.Misreads
		p.find(Error, "the estimate that steers the power is "+percent(mean)+" off", t)
	}
}

func (p *point) maximize() {
	t := schema.Trouble{Symptom: schema.Misses, Error: p.last(metric.Error)}
	measured := "the search reaches " + percent(1-t.Error) + " of the maximum"
	if p.runs() > 1 && p.count(metric.Off) > 0 {
		measured += " on average, and under " + percent(1-metric.ToleratedLoss) + " in " + p.among(metric.Off)
	}
	p.say(ofShare, t.Error, "λ₂ is %.4g and its maximum %.4g; %s", p.typical(metric.Exact), p.typical(metric.Maximum), measured)
	switch {
	case p.count(metric.Split) > 0:
		t.Symptom = schema.Splits
		p.find(Disconnection, "the search leaves the network disconnected in "+p.among(metric.Split), t)
	case p.poor():
		p.find(Shortfall, measured, t)
	}
}
