package experiments

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// Lanes is the number of runs in a batch. Run r is lane r%Lanes of batch r/Lanes.
// All lanes are always computed, so no run depends on how many there are.
const Lanes = kernel.Lanes

type vec = kernel.Vec

// KindKey chooses the kind of experiment.
var KindKey = &setting.Key{Name: "experiment", Type: setting.Choice, Doc: "The kind of experiment."}

var kinds = choice[*kind]{key: KindKey}

// kind is a kind of experiment.
type kind struct {
	part
	iterations *setting.Key                   // with the kind's default; nil if it takes no steps
	cost       func(v setting.Values) float64 // of an iteration, in steps of the estimator
	fromZero   bool                           // the state before the first step is recorded too
	metrics    func(s Settings) []*Metric
	prepare    func(ctx context.Context, e *Experiment) (runner, error)
}

func (k *kind) simulates() bool { return k.iterations != nil }

// runner computes one batch. It must be safe for concurrent use.
type runner func(ctx context.Context, seed uint64, out *sheet) error

// Experiment is a sweep point on one deployment, ready to run.
type Experiment struct {
	settings Settings
	layout   Layout
	seed     uint64
	networks []*network // one for the start, and one for each phase
	warnings []string
	run      runner
}

// Batch is the outcome of [Lanes] runs.
type Batch struct {
	Values   [][Lanes]float64 // the cells of the Layout
	Diverged [Lanes]bool      // the lane has a value that is not finite, or beyond all reason
}

// Prepare builds a point's network and its exact answers.
func Prepare(ctx context.Context, s Settings, deployment int, memo *Memo) (*Experiment, error) {
	networks, err := buildNetworks(ctx, s, deployment, memo)
	if err != nil {
		return nil, err
	}
	e := &Experiment{settings: s, layout: s.Layout(), seed: kernel.Derive(s.Seed(), uint64(deployment)), networks: networks}
	if e.run, err = kinds.chosen(s.Values).prepare(ctx, e); err != nil {
		return nil, err
	}
	return e, nil
}

// Warnings returns how the settings break the theory, each with its remedy.
func (e *Experiment) Warnings() []string { return e.warnings }

func (e *Experiment) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(e.warnings, warning) {
			e.warnings = append(e.warnings, warning)
		}
	}
}

// Run computes a batch into out, whose memory it reuses. It is safe for
// concurrent use.
func (e *Experiment) Run(ctx context.Context, batch int, out *Batch) error {
	cells := e.layout.Cells()
	*out = Batch{Values: slices.Grow(out.Values[:0], cells)[:cells]}
	if err := e.run(ctx, kernel.Derive(e.seed, uint64(batch)), &sheet{layout: &e.layout, cells: out.Values}); err != nil {
		return err
	}
	for i := range out.Values {
		for lane, value := range &out.Values[i] {
			if !(math.Abs(value) <= divergence) {
				out.Diverged[lane] = true
			}
		}
	}
	return nil
}

// divergence is far above any result, yet its square can still be summed.
const divergence = 1e140

// Picture is what a drawing of a network shows.
type Picture struct {
	Names     []string
	Graph     *graph.Graph
	Positions []rgg.Point // may be nil
	Fiedler   []float64   // nil if the network is disconnected
}

// Picture returns the network as it starts.
func (e *Experiment) Picture(ctx context.Context) (*Picture, error) {
	n := e.networks[0]
	pairs, err := n.eigenpairs(ctx, 2)
	if err != nil {
		return nil, err
	}
	p := &Picture{Names: n.names, Graph: n.graph, Positions: n.positions}
	if pairs[0].Value > 0 {
		p.Fiedler = pairs[0].Vector
	}
	for len(p.Names) < n.graph.Nodes() {
		p.Names = append(p.Names, fmt.Sprint(len(p.Names)+1))
	}
	return p, nil
}

// pacer looks at a context about once a millisecond, not at every step.
type pacer struct {
	ctx         context.Context
	every, left int
}

func (e *Experiment) pacer(ctx context.Context) pacer {
	g, v := e.networks[0].graph, e.settings.Values
	work := float64(g.Nodes()+len(g.Links())) * estimators.chosen(v).cost * linkModels.chosen(v).cost
	return pacer{ctx: ctx, every: int(min(1e6/work, 1000))}
}

func (p *pacer) err() error {
	if p.left--; p.left > 0 {
		return nil
	}
	p.left = p.every
	return p.ctx.Err()
}
