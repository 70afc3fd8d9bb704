package judge

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/schema/metric"
)

const (
	// oneSided is the part of an error that runs must share for it to be a bias. Noise gives about 0.35.
	oneSided = 0.8
	// improving is the most that is left of an error which still falls, from half the steps to all.
	improving = 0.9
	// nearBound is the MSE, over the Cramér–Rao bound, up to which an estimator is not to blame.
	nearBound = 3
)

func (p *point) exact() {
	text := fmt.Sprintf("λ₂ is %.4g", p.last(metric.ExactOnce))
	switch {
	case p.runs() > 1:
		text += " on average, with " + outOf(p.count(metric.Connected), p.runs(), "deployment") + " connected"
	case p.count(metric.Connected) == 0:
		text += fmt.Sprintf(", with %.0f components", p.last(metric.Components))
	}
	p.say(ofLeast, -p.last(metric.ExactOnce), "%s", text)
	p.say(ofLargest, p.last(metric.ExactOnce), "%s", text)
}

func (p *point) accuracy() {
	mean := p.last(metric.Error)
	measured := fmt.Sprintf("the estimate is %.4g and the exact value %.4g", p.typical(metric.Estimate), p.typical(metric.Exact))
	switch {
	case p.plan.Drifts:
		measured += " over the second half; the relative error there is "
	case p.plan.Changes:
		measured += " at the end; the relative error in the worst phase is "
	case p.plan.Method.Order > 2:
		measured += " at the end; the relative error of the worst eigenvalue is "
	case p.nodesDisagree():
		measured += "; the relative error of the nodes' own estimates is "
	default:
		measured += "; the relative error is "
	}
	if measured += percent(mean); p.runs() > 1 && p.count(metric.Off) > 0 {
		measured += ", and over " + percent(metric.Tolerated) + " in " + p.among(metric.Off)
	}
	p.say(ofAccuracy, mean, "%s", measured)
	if !p.poor() {
		return
	}
	if measured = "the estimate is " + percent(mean) + " off"; p.nodesDisagree() {
		measured = "the nodes' own estimates are " + percent(mean) + " off"
	}
	if p.runs() > 1 {
		measured += " on average, and over " + percent(metric.Tolerated) + " in " + p.among(metric.Off)
	}
	if p.tracks() && mean <= metric.ToleratedLag && p.count(metric.Gross) == 0 {
		p.Notes = append(p.Notes, p.explain(measured, p.trouble()))
		return
	}
	p.find(Error, measured, p.trouble())
}

// nodesDisagree reports whether, on a fixed network, the mean over the nodes hides much of their error.
func (p *point) nodesDisagree() bool {
	fixed := !p.plan.Changes && p.plan.Method.Order == 2
	return fixed && p.last(metric.Error) > 1.5*p.last(metric.RelativeError)+scenario.Accuracy
}

// tracks reports whether accuracy was given up on purpose, to follow a network that changes.
func (p *point) tracks() bool { return p.plan.Changes && p.plan.Method.Tracks }

// trouble says in which way the estimates are off.
func (p *point) trouble() schema.Trouble {
	t := schema.Trouble{Symptom: schema.Stuck, Error: p.last(metric.Error), Low: p.typical(metric.Estimate) < p.typical(metric.Exact)}
	switch {
	case 2*p.count(metric.Blind) > p.count(metric.Off):
		t.Symptom = schema.Blind
	case p.starved():
		t.Symptom = schema.Starved
	case p.last(metric.Systematic) < oneSided*t.Error:
		t.Symptom = schema.Scatter
	case p.plan.Changes:
		t.Symptom = schema.Lag
	case p.over(metric.RelativeError, 0.8, 1) < improving*p.over(metric.RelativeError, 0.4, 0.5):
		t.Symptom = schema.Slow
	}
	return t
}

// starved reports whether the error is about the least that all steps of a run allow.
func (p *point) starved() bool {
	if p.series(metric.CramerRao) == nil || p.series(metric.Stop) != nil || p.plan.Changes {
		return false
	}
	return p.last(metric.MSE) <= nearBound*p.last(metric.CramerRao)
}
