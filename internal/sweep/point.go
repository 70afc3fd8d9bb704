package sweep

import (
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/results"
)

// pointID is equal for points whose outcomes are.
type pointID struct {
	identity          cache.Key
	runs, deployments int
}

// point is the work behind one or more requests.
type point struct {
	pointID
	sweep    *Sweep
	settings experiments.Settings
	requests []Request
	outcomes []chan<- results.Point // one for each request

	recordsRuns bool
	resumable   bool    // a batch can be stored halfway
	cost        float64 // of a batch
	blockRuns   int     // of every block but a deployment's last
	firstBlock  int     // among the blocks of the sweep
}

// outcome is the result of a block or of a deployment.
type outcome struct {
	moments  *results.Moments
	lasts    results.Lasts
	warnings []string
	picture  *experiments.Picture
}

func (p *point) blocks() int { return ceilDiv(p.runs, p.blockRuns) }

func (p *point) runsIn(block int) int { return min(p.blockRuns, p.runs-block*p.blockRuns) }

func (p *point) work(runs int) float64 { return p.cost * float64(ceilDiv(runs, experiments.Lanes)) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (p *point) run(ctx context.Context) error {
	var (
		layout   = p.settings.Layout()
		total    results.Moments
		lasts    results.Lasts
		warnings Tally
		picture  *experiments.Picture
	)
	return pool.Sequence[outcome]{
		Parts: p.deployments,
		Start: func(ctx context.Context, i int, deliver func(outcome) error) error {
			d := &deployment{point: p, index: i, layout: layout}
			return d.run(ctx, deliver)
		},
		Fold: func(o outcome) {
			if p.deployments > 1 {
				o.moments.Collapse()
			}
			total.Merge(o.moments)
			lasts = append(lasts, o.lasts...)
			warnings.Add("", o.warnings)
			if o.picture != nil {
				picture = o.picture
			}
		},
		Done: func() error {
			if !p.sweep.shard.Partial() {
				p.answer(layout, &total, lasts, &warnings, picture)
			}
			return nil
		},
	}.Run(ctx, p.sweep.pool)
}

func (p *point) needsPicture() bool {
	return !p.sweep.shard.Partial() && slices.ContainsFunc(p.requests, func(r Request) bool { return r.Picture })
}

func (p *point) answer(layout experiments.Layout, total *results.Moments, lasts results.Lasts, warnings *Tally, picture *experiments.Picture) {
	series := total.Series(experiments.Layout{Metrics: slices.Concat(layout.Metrics, layout.Hidden), Iterations: layout.Iterations})
	shown := len(layout.Metrics)
	out := results.Point{Series: series[:shown:shown], Hidden: series[shown:], Picture: picture, Diverged: total.Diverged, Deployments: p.deployments}
	if p.recordsRuns {
		lasts.Fill(out.Series)
	}
	for _, w := range warnings.Groups {
		if p.deployments > 1 {
			w.Text += fmt.Sprintf(" (in %d of %s)", w.Count, phrase.Count(p.deployments, "deployment"))
		}
		out.Warnings = append(out.Warnings, w.Text)
	}
	for _, s := range out.Series {
		if s.Metric.Warning != "" && s.Last().Mean > 0 {
			out.Warnings = append(out.Warnings, s.Metric.Warning)
		}
		if len(layout.Iterations) == 0 && p.deployments == 1 && total.Runs > 0 {
			s.Samples[0].StdErr = 0 // Without steps nothing was drawn, so there is no error.
		}
	}
	for _, outcome := range p.outcomes {
		outcome <- out
	}
}
