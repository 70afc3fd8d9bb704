package experiments

import (
	"math"
	"slices"
	"sort"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/schema/metric"
)

// diagnosis sums up each run of a finished batch in the hidden metrics. It reads only
// what the batch has recorded.
type diagnosis struct {
	*schema.Point
	sheet
}

// diagnose writes the hidden metrics.
func (e *Experiment) diagnose(out *Batch) {
	d := diagnosis{e.point, sheet{layout: &e.point.Layout, cells: out.Values}}
	switch d.Kind {
	case schema.Estimate:
		d.estimate()
	case schema.Control:
		d.control()
		d.putAll(metric.StartsSplit, indicator(len(e.first().Graph.Components()) > 1))
	case schema.Maximize:
		d.maximize()
	default:
	}
}

// stretch is the recorded iterations from the index first to last.
type stretch struct{ first, last int }

// between returns the samples after the step from, up to the step to. It has at least
// the last one up to that step.
func (d *diagnosis) between(from, to int) stretch {
	last := sort.SearchInts(d.layout.Iterations, to+1) - 1
	return stretch{min(sort.SearchInts(d.layout.Iterations, from+1), last), last}
}

func (d *diagnosis) end() stretch { return d.between(d.Iterations, d.Iterations) }

func (d *diagnosis) secondHalf() stretch { return d.between(d.Iterations/2, d.Iterations) }

func (d *diagnosis) at(m *Metric, sample int) *vec { return &d.cells[metric.Cell(d.layout, m, sample)] }

func (d *diagnosis) mean(m *Metric, s stretch) (mean vec) {
	for sample := s.first; sample <= s.last; sample++ {
		for lane, value := range d.at(m, sample) {
			mean[lane] += value / float64(s.last-s.first+1)
		}
	}
	return mean
}

// mark writes a hidden metric that is 1 in the lanes where it holds.
func (d *diagnosis) mark(m *Metric, holds func(lane int) bool) {
	var values vec
	for lane := range values {
		values[lane] = indicator(holds(lane))
	}
	d.put(m, &values)
}

func (d *diagnosis) putErrors(errors *vec, tolerated float64) {
	d.put(metric.Error, errors)
	d.mark(metric.Off, func(lane int) bool { return errors[lane] > tolerated })
	d.mark(metric.Gross, func(lane int) bool { return errors[lane] > metric.GrossError })
}

// deviation is how far the estimates lie from the exact value, summed over some times.
type deviation struct {
	size, exact vec
	atSplit     vec     // the part of size that arose where the exact value is 0
	common, all float64 // Σ |Σ (z − λ₂)| and Σ Σ |z − λ₂|, over the times and then the lanes
}

// deviate adds the means over a stretch as one time. Where each node has its own estimate,
// the size is their root mean square, so that nodes which err to both sides do not cancel.
func (d *diagnosis) deviate(v *deviation, s stretch) {
	z, exact, disagreement := d.mean(metric.Estimate, s), d.mean(metric.Exact, s), d.disagreement(s)
	var sum float64
	for lane := range Lanes {
		miss := z[lane] - exact[lane]
		size := math.Sqrt(float64(miss*miss) + disagreement[lane])
		v.size[lane] += size
		v.exact[lane] += exact[lane]
		v.atSplit[lane] += float64(size * indicator(exact[lane] == 0))
		if math.Abs(miss) <= divergence { // a run that diverged must not take the others with it
			sum, v.all = sum+miss, v.all+math.Abs(miss)
		}
	}
	v.common += math.Abs(sum)
}

// disagreement returns the mean variance of the nodes' estimates, which the MSE includes.
func (d *diagnosis) disagreement(s stretch) (variance vec) {
	for sample := s.first; sample <= s.last && d.Kind == schema.Estimate; sample++ {
		z, exact := d.at(metric.Estimate, sample), d.at(metric.Exact, sample)
		for lane, square := range d.at(metric.MSE, sample) {
			miss := z[lane] - exact[lane]
			variance[lane] += max(square-float64(miss*miss), 0) / float64(s.last-s.first+1)
		}
	}
	return variance
}

// relative returns the error of a lane. On a network that is split throughout it is
// relative to scale, and without one it is 0 or 1.
func (v *deviation) relative(lane int, scale float64) float64 {
	if v.exact[lane] > 0 {
		scale = v.exact[lane]
	}
	if scale == 0 {
		return indicator(v.size[lane] > scenario.Accuracy)
	}
	return min(v.size[lane]/scale, divergence)
}

// deviations returns one for each part of a run that has an answer of its own.
func (d *diagnosis) deviations() []deviation {
	if d.Drifts { // a lag errs to both sides, so it must not average out
		var v deviation
		for s := d.secondHalf(); s.first <= s.last; s.first++ {
			d.deviate(&v, stretch{s.first, s.first})
		}
		return []deviation{v}
	}
	endings := d.endings()
	parts := make([]deviation, len(endings))
	for i, s := range endings {
		d.deviate(&parts[i], s)
	}
	return parts
}

// endings returns the last quarter of each phase, over which the jitter of a tracking
// step averages out, or else the last sample for each eigenvalue.
func (d *diagnosis) endings() (endings []stretch) {
	if phases := d.Scenario.Phases; len(phases) > 1 {
		end := d.Iterations
		for _, phase := range slices.Backward(phases) {
			endings, end = append(endings, d.between(end-(end-phase.Start)/4, end)), phase.Start
		}
		return endings
	}
	stage := d.Iterations / (d.Method.Order - 1)
	for end := stage; end < stage*(d.Method.Order-1); end += stage {
		if s := d.between(end, end); d.layout.Iterations[s.last] >= end-stage/4 {
			endings = append(endings, s)
		}
	}
	return append(endings, d.end())
}

func (d *diagnosis) estimate() {
	parts, scale := d.deviations(), 0.0
	for i := range parts {
		scale = max(scale, parts[i].exact[0])
	}
	var errors, systematic, blind vec
	for i := range parts {
		v := &parts[i]
		for lane := range Lanes {
			if e := v.relative(lane, scale); e > errors[lane] && v.all > 0 {
				errors[lane], systematic[lane] = e, float64(e*(v.common/v.all))
				blind[lane] = indicator(e > metric.Tolerated && 2*v.atSplit[lane] > v.size[lane])
			}
		}
	}
	d.putErrors(&errors, metric.Tolerated)
	d.put(metric.Systematic, &systematic)
	d.put(metric.Blind, &blind)

	if last := d.end().last; slices.Contains(d.layout.Metrics, metric.Coverage) {
		z, exact := d.at(metric.Estimate, last), d.at(metric.Exact, last)
		covered, stdErr := d.at(metric.Coverage, last), d.at(metric.StandardError, last)
		d.mark(metric.FarMiss, func(lane int) bool {
			return covered[lane] == 0 && math.Abs(z[lane]-exact[lane]) > metric.FarHalfWidths*1.96*stdErr[lane]
		})
	}
}

func (d *diagnosis) control() {
	last := d.end().last
	exact, power, disconnected := d.at(metric.Exact, last), d.at(metric.Power, last), d.at(metric.Disconnected, last)
	d.mark(metric.Split, func(lane int) bool { return exact[lane] == 0 || disconnected[lane] > metric.ToleratedSplit })

	// While the network drifts, the last step is one of many.
	onTarget, distance := d.at(metric.OnTarget, last), d.distanceFromTarget(d.secondHalf())
	missed := func(lane int) bool { return onTarget[lane] == 0 && (!d.Drifts || distance[lane] > metric.ToleratedLag) }
	d.mark(metric.Missed, missed)
	d.mark(metric.Pinned, func(lane int) bool {
		return missed(lane) && (power[lane] == d.Limits.Max && exact[lane] < d.Target || power[lane] == d.Limits.Min && exact[lane] > d.Target)
	})
	errors := d.misreading()
	d.putErrors(&errors, metric.Tolerated)
}

// distanceFromTarget returns the mean relative one of the exact value.
func (d *diagnosis) distanceFromTarget(s stretch) (distance vec) {
	for sample := s.first; sample <= s.last; sample++ {
		for lane, exact := range d.at(metric.Exact, sample) {
			distance[lane] += relative(exact, d.Target) / float64(s.last-s.first+1)
		}
	}
	return distance
}

// misreading returns the error of the estimates that a controller acts on.
func (d *diagnosis) misreading() (errors vec) {
	window, phases := d.Steering.Window, d.Scenario.Phases
	if window == 1 { // The exact value hops between stairs, and the estimate is for their mean.
		from := max(d.Steering.Warmup, phases[len(phases)-1].Start)
		var v deviation
		d.deviate(&v, d.between((from+d.Iterations)/2, d.Iterations))
		for lane := range errors {
			errors[lane] = v.relative(lane, d.Target)
		}
		return errors
	}
	samples := d.windowEnds()
	for _, sample := range samples {
		for lane, e := range d.at(metric.RelativeError, sample) {
			if z := d.at(metric.Estimate, sample)[lane]; e == 1 && z != 0 { // the power on trial splits the network, and a small z says so
				e = math.Abs(z) / d.Target
			}
			errors[lane] += min(e, 1) / float64(len(samples)) // a moment near a split must not outweigh the rest
		}
	}
	return errors
}

// windowEnds returns the last sample in the last quarter of a window, or on a network that
// drifts all such samples in the second half. If there is none, it returns the last sample.
func (d *diagnosis) windowEnds() (samples []int) {
	window, s := d.Steering.Window, d.secondHalf()
	for sample := s.last; sample >= s.first && (d.Drifts || samples == nil); sample-- {
		if (d.layout.Iterations[sample]-1)%window >= window*3/4 {
			samples = append(samples, sample)
		}
	}
	if samples == nil {
		return []int{s.last}
	}
	return samples
}

func (d *diagnosis) maximize() {
	s := d.end()
	if d.Drifts {
		s = d.secondHalf()
	}
	losses := d.mean(metric.Share, s)
	d.mark(metric.Split, func(lane int) bool { return d.at(metric.Exact, s.last)[lane] == 0 })
	for lane, share := range losses {
		losses[lane] = max(1-share, 0)
	}
	d.putErrors(&losses, metric.ToleratedLoss)
}
