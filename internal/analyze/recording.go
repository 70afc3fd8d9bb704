package analyze

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/trace"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// driftCorrelation is the correlation of neighbouring blocks above which they
// do not pass for independent. Twenty independent ones exceed it once in a hundred times.
const driftCorrelation = 0.45

// timeAnswer holds the answers about a recording that its mean hides.
type timeAnswer struct {
	*trace.Recording
	*trace.Connectivity
	interval *[2]float64 // for λ₂ of the mean; nil if that is disconnected, or there is one step
	burst    *float64    // nil if no link changes
	cutOff   []int       // the nodes that ever are, the most often first
	lambda2s []float64   // by stretch; nil until the files need them
}

// analyzeRecording answers for the mean over the steps, and then over time.
func analyzeRecording(ctx context.Context, recording *trace.Recording, radio Radio) (r *result, err error) {
	if recording.Graph == nil {
		if recording, err = linkTracks(ctx, recording, radio); err != nil {
			return nil, err
		}
	}
	if r, err = analyze(ctx, &recording.Network, Radio{}); err != nil {
		return nil, err
	}
	t := &timeAnswer{Recording: recording}
	if t.Connectivity, err = recording.Connectivity(ctx); err != nil {
		return nil, err
	}
	for i, steps := range t.CutOff {
		if steps > 0 {
			t.cutOff = append(t.cutOff, i)
		}
	}
	slices.SortStableFunc(t.cutOff, func(i, j int) int { return t.CutOff[j] - t.CutOff[i] })
	if burst, ok := recording.Burst(); ok {
		t.burst = new(max(burst, 1))
	}
	r.time = t
	r.notes = append(r.notes, "a link's weight is its mean over the steps")
	if r.lambda2 > 0 && t.Steps > 1 {
		r.bound()
	}
	return r, nil
}

// bound sets the interval of λ₂, and warns where it cannot be trusted.
func (r *result) bound() {
	t := r.time
	u := t.Uncertainty(r.largest.fiedler)
	t.interval = &[2]float64{max(r.lambda2-u.HalfWidth, 0), r.lambda2 + u.HalfWidth}
	switch {
	case u.Correlation > driftCorrelation:
		r.warnings = append(r.warnings, fmt.Sprintf("the interval of λ2 may be too narrow, because the network drifts: "+
			"each of its %d blocks of steps is like the one before (correlation %.2f)", min(t.Steps, trace.Blocks), u.Correlation))
	case t.burst != nil && float64(t.Steps) < 2*trace.Blocks**t.burst:
		r.warnings = append(r.warnings, fmt.Sprintf("the interval of λ2 may be too narrow, because %d steps are few for the memory of these links; "+
			"it needs about %.0f", t.Steps, 2*trace.Blocks**t.burst))
	}
	if r.lambda3 != nil && u.HalfWidth > 0 && *r.lambda3 < t.interval[1] {
		r.warnings = append(r.warnings, "the interval of λ2 reaches λ3, so chance may have pushed the two apart, and λ2 may be too low")
	}
}

// linkTracks links the positions in each step by the radio.
func linkTracks(ctx context.Context, tracks *trace.Recording, s Radio) (*trace.Recording, error) {
	if s.Radius == 0 && s.Power == 0 {
		return nil, refuse("the recording has positions; give --radius or --power to link them")
	}
	s = s.withDefaults()
	radius, power := cmp.Or(s.Radius, s.pathLoss().Radius(s.Power)), cmp.Or(s.Power, s.pathLoss().Power(s.Radius))
	notes := []string{"nodes are linked while they are at most " + precise(radius) + " m apart"}
	link := func(points []rgg.Point) (*graph.Graph, error) { return rgg.Within(points, radius) }
	if s.fades() {
		start, err := s.deployment(tracks.Positions)
		if err != nil {
			return nil, &InputError{err}
		}
		notes = append([]string{"the radius without fading is " + precise(radius) + " m"}, s.fadingNotes()...)
		link = func(points []rgg.Point) (*graph.Graph, error) {
			moved, err := start.Moved(points)
			if err != nil {
				return nil, err
			}
			return moved.Graph(power)
		}
	}
	linked, err := tracks.Linked(ctx, link)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), error(&InputError{err}))
	}
	if linked.Notes = slices.Concat(linked.Notes, notes); s.Rayleigh {
		linked.Warnings = append(slices.Clone(linked.Warnings), "under Rayleigh fading a step counts as connected even by links that "+
			"almost never work, so the splits are too few; go by λ2 in each step, which --out writes")
	}
	linked.Positions = nil // those of one step would misplace the mean in its picture
	return linked, nil
}

func (t *timeAnswer) share(steps int) float64 { return float64(steps) / float64(t.Steps) }

// longestSplit returns the first of the longest. There must be a split.
func (t *timeAnswer) longestSplit() trace.Split {
	return slices.MaxFunc(t.Splits, func(a, b trace.Split) int { return a.Steps - b.Steps })
}

func (t *timeAnswer) meanSplit() float64 {
	return float64(t.Steps-t.Connected) / float64(len(t.Splits))
}
