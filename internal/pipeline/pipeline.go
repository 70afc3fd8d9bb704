// Package pipeline takes configs through their runs to the files and verdicts
// that the user sees: statistics, CSV, checks, figures, manifest and gallery.
package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/fiedler/fiedler/internal/atomicfile"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/progress"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/sweep"
)

// Options say how to run, and where the results go.
type Options struct {
	Out     string
	Formats []string
	Workers int
	Shard   sweep.Shard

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
	pool    *pool.Pool
	meter   *progress.Meter
	store   *store

	mu      sync.Mutex
	printed int // outputs, which are printed in order
}

// New plans the run of configs. It writes nothing.
func New(configs []*config.Config, o Options) (*Pipeline, error) {
	if err := config.CheckOutputs(configs, o.Out, o.Formats); err != nil {
		return nil, err
	}
	p := &Pipeline{Options: o, sweep: sweep.New(o.Shard), pool: pool.New(o.Workers)}
	for _, c := range configs {
		p.outputs = append(p.outputs, newOutput(p, c))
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
	p.sweep.Start(p.pool, p.store, p.meter)
	err := p.pool.Run(ctx)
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

// Resumable reports, after Run, whether the finished runs are in the cache.
func (p *Pipeline) Resumable() bool { return p.store.Cache != nil && !p.store.failed.Load() }

func (p *Pipeline) setUp() error {
	var err error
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
		return nil
	}
	var checks, failed, diverged int
	for _, o := range p.outputs {
		checks += len(o.manifest.Checks)
		failed += failures(o.manifest.Checks)
		diverged += o.manifest.Diverged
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
	if len(faults) == 0 {
		return nil
	}
	return fmt.Errorf("%s; the results are in %s", strings.Join(faults, " and "), p.Out)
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
