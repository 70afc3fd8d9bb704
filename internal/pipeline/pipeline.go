// Package pipeline takes configs through their runs to the files and verdicts
// that the user sees: statistics, CSV, checks, figures, manifest and gallery.
package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/progress"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/sweep"
)

// Options say how to run, and where the results go.
type Options struct {
	Out     string
	Formats []string
	DPI     int // 0 for the default
	Workers int
	Shard   sweep.Shard

	Strict    bool // a warning is an error
	AllowExec bool // the configs may start programs

	CacheDir string // if empty, the user's cache folder
	NoCache  bool

	// Group, if not nil, names the part of the gallery for the config at path.
	Group func(path string) string

	Stdout, Stderr io.Writer
}

// SetupError is a failure before anything has run, which other options can mend.
type SetupError struct{ error }

// Unwrap returns the cause.
func (e SetupError) Unwrap() error { return e.error }

// Pipeline is configs that are ready to run together, once.
type Pipeline struct {
	Options
	sweep   *sweep.Sweep
	outputs []*output
	drawers *semaphore.Weighted // keeps the plots in hand to one for each worker
	meter   *progress.Meter
	store   *store

	warnings atomic.Int64 // that were printed

	mu      sync.Mutex
	printed int // outputs, which are printed in order
}

// New plans the run of configs. It writes nothing.
func New(configs []*study.Study, o Options) (*Pipeline, error) {
	if err := checkOutputs(configs, o.Out, o.Formats); err != nil {
		return nil, err
	}
	p := &Pipeline{Options: o, sweep: sweep.New(o.Shard), drawers: semaphore.NewWeighted(int64(max(o.Workers, 1)))}
	for _, c := range configs {
		p.outputs = append(p.outputs, p.newOutput(c))
	}
	return p, nil
}

// Run computes the configs and writes their files. Failed checks and diverged
// runs are an error too, but all files are still written.
func (p *Pipeline) Run(ctx context.Context) error {
	start := time.Now()
	if err := p.setUp(); err != nil {
		return SetupError{err}
	}
	p.meter = progress.Start(p.Stderr, p.sweep.Work())
	p.warnOfLongBatches()
	err := p.compute(ctx)
	p.meter.Stop()
	if closeErr := p.store.close(); err == nil {
		err = closeErr
	}
	// Even after a failure, the gallery must match the files that were replaced.
	if p.printRest() > 0 {
		err = errors.Join(err, p.writeGallery())
	}
	if err != nil {
		return err
	}
	p.printWork(time.Since(start))
	return p.verdict()
}

// compute runs the sweep, and publishes each config as soon as its points are done.
// If the sweep fails, those that are done are still published.
func (p *Pipeline) compute(ctx context.Context) error {
	workers := pool.New(p.Workers)
	p.sweep.Start(workers, p.store, p.meter)
	publishers, untilFailure := errgroup.WithContext(ctx)
	ended := make(chan struct{})
	for _, o := range p.outputs {
		publishers.Go(func() error {
			if t := o.collect(ended); t != nil {
				return p.publish(ctx, o, t)
			}
			return nil
		})
	}
	err := workers.Run(untilFailure)
	close(ended)
	return cmp.Or(publishers.Wait(), err)
}

// Permit refuses configs that would start a program without the user's consent.
// An error is always [config.Problems].
func (p *Pipeline) Permit() error {
	var problems config.Problems
	for _, o := range p.outputs {
		if len(o.Programs) > 0 && !p.AllowExec {
			problem := o.Programs[0].At
			problem.Message = fmt.Sprintf("this would start `%s`, which can do all that you can; if you trust it, add --allow-exec", o.Programs[0].Command)
			if more := len(o.Programs) - 1; more > 0 {
				problem.Message += fmt.Sprintf(" (--dry-run lists %s)", phrase.Count(more, "further command"))
			}
			problems = append(problems, problem)
		}
	}
	if len(problems) > 0 {
		return problems
	}
	return nil
}

// Resumable reports, after Run, whether the finished runs are in the cache.
func (p *Pipeline) Resumable() bool { return p.store.Cache != nil && !p.store.failed.Load() }

func (p *Pipeline) setUp() error {
	err := p.Permit()
	if err != nil {
		return err
	}
	if p.store, err = p.openStore(); err != nil || p.Shard.Partial() {
		return err
	}
	if err := atomicfile.Prepare(p.Out); err != nil {
		return fmt.Errorf("%w; choose another folder with --out", err)
	}
	return nil
}

// verdict prints the count of checks, and returns what went wrong, if anything.
func (p *Pipeline) verdict() error {
	if p.Shard.Partial() {
		return p.strictly()
	}
	var checks, failed, diverged, undrawn int
	for _, o := range p.outputs {
		checks += len(o.manifest.Checks)
		failed += failures(o.manifest.Checks)
		diverged += o.manifest.Diverged
		undrawn += o.undrawn
	}
	if checks > 0 {
		fmt.Fprintf(p.Stdout, "%d of %s passed.\n", checks-failed, phrase.Count(checks, "check"))
	}
	var faults []string
	if failed > 0 {
		faults = append(faults, phrase.Count(failed, "check")+" failed")
	}
	if diverged > 0 {
		faults = append(faults, phrase.Count(diverged, "run")+" diverged")
	}
	if undrawn > 0 {
		faults = append(faults, phrase.Count(undrawn, "figure")+" could not be drawn")
	}
	if err := p.strictly(); err != nil {
		faults = append(faults, err.Error())
	}
	if len(faults) == 0 {
		return nil
	}
	return fmt.Errorf("%s; the results are in %s", strings.Join(faults, " and "), p.Out)
}

// strictly returns an error if there were warnings, and those count as one.
func (p *Pipeline) strictly() error {
	if n := int(p.warnings.Load()); p.Strict && n > 0 {
		return fmt.Errorf("--strict forbids the %s above", phrase.Count(n, "warning"))
	}
	return nil
}

func failures(checks []results.Verdict) int {
	n := 0
	for _, c := range checks {
		if !c.Passed {
			n++
		}
	}
	return n
}
