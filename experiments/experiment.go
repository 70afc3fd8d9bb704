// Package experiments runs the four kinds of experiment: it turns one sweep point
// into the metrics of its runs. It reads no key and touches no file.
//
// Each kind is a file that reads from top to bottom: what it prepares once for a
// deployment, the loop of a batch, and what it records. The package serves runexp;
// the library is under pkg/.
package experiments

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/snapshot"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// Lanes is the number of runs in a batch. Run r is lane r%Lanes of batch r/Lanes.
// All lanes are always computed, so no run depends on how many there are.
const Lanes = kernel.Lanes

type vec = kernel.Vec

// runner computes one batch. It must be safe for concurrent use.
type runner func(ctx context.Context, seed uint64, out *sheet) error

var kinds = [...]func(ctx context.Context, e *Experiment) (runner, error){
	schema.Estimate: prepareEstimate, schema.Exact: prepareExact, schema.Control: prepareControl, schema.Maximize: prepareMaximize,
}

// Experiment is a sweep point on one deployment, ready to run.
type Experiment struct {
	point    *schema.Point
	scenario *scenario.Scenario
	seed     uint64
	warnings []string
	run      runner
}

// Batch is the outcome of [Lanes] runs.
type Batch struct {
	Values   [][Lanes]float64 // the cells of the Layout
	Diverged [Lanes]bool      // the lane has a value that is not finite, or beyond all reason
}

// Prepare builds a point's network and its exact answers. Here and in Run, a panic
// in a part becomes an error that names the part.
func Prepare(ctx context.Context, s Settings, deployment int, memo *Memo) (_ *Experiment, err error) {
	e := &Experiment{point: schema.Resolve(s), seed: kernel.Derive(s.Seed(), uint64(deployment))}
	defer fault.Catch(&err, e.suspect())
	if e.scenario, err = scenario.New(ctx, e.point.Scenario, deployment, memo); err != nil {
		return nil, err
	}
	if e.run, err = kinds[e.point.Kind](ctx, e); err != nil {
		return nil, err
	}
	return e, nil
}

// suspect returns the part to blame for a panic that no other part has owned.
func (e *Experiment) suspect() string {
	return cmp.Or(e.point.Method.Part, e.point.Scenario.Phases[0].Links.Part)
}

// first returns the network at the start.
func (e *Experiment) first() *scenario.Network { return e.scenario.Phases[0] }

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
	return e.Continue(ctx, batch, out, nil, nil)
}

// Continue is Run with checkpoints. The keeper must be nil unless the settings are resumable.
// Unless report is nil, it is called now and then with the share of the steps that are done.
func (e *Experiment) Continue(ctx context.Context, batch int, out *Batch, keeper *snapshot.Keeper, report func(share float64)) (err error) {
	defer fault.Catch(&err, e.suspect())
	cells := e.point.Layout.Cells()
	*out = Batch{Values: slices.Grow(out.Values[:0], cells)[:cells]}
	s := &sheet{layout: &e.point.Layout, cells: out.Values, keeper: keeper, gauge: gauge{report: report, steps: e.point.Iterations}}
	if err := e.run(ctx, kernel.Derive(e.seed, uint64(batch)), s); err != nil {
		return err
	}
	e.diagnose(out)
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
	n := e.first()
	pairs, err := n.Eigenpairs(ctx, 2)
	if err != nil {
		return nil, err
	}
	p := &Picture{Names: n.Names, Graph: n.Graph, Positions: n.Positions}
	if pairs[0].Value > 0 {
		p.Fiedler = pairs[0].Vector
	}
	for len(p.Names) < n.Graph.Nodes() {
		node := len(p.Names)
		if n.Alive != nil {
			node = n.Alive[node]
		}
		p.Names = append(p.Names, fmt.Sprint(node+1))
	}
	return p, nil
}
