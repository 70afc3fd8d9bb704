package spi

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Batch advances [mac.Lanes] independent runs of a method together. It is not
// safe for concurrent use.
type Batch struct {
	links   mac.Source
	random  *rand.PCG
	stepper Stepper
	k       int
	lanes   uint8 // that hold a run
	running uint8

	// What the lanes that have stopped held at the time.
	results [mac.Lanes]Result
	vectors []vec
}

// NewBatch starts m on the draws of links, which the caller may switch or limit
// between steps. The seed sets the random start, and may be that of links.
func NewBatch(m Method, links *mac.Stream, seed uint64) (*Batch, error) {
	return Simulate(m, links, seed)
}

// drawsOnly hides what else a source can do, so that no method can assert its way to it.
type drawsOnly struct{ mac.Source }

// Simulate is [NewBatch] for any source of draws.
func Simulate(m Method, links mac.Source, seed uint64) (*Batch, error) {
	return simulate(m, links, seed, kernel.AllLanes)
}

func simulate(m Method, links mac.Source, seed uint64, lanes uint8) (*Batch, error) {
	nodes := links.Nodes()
	b := &Batch{links: drawsOnly{links}, lanes: lanes, vectors: make([]vec, nodes)}
	b.random = rand.NewPCG(kernel.Derive(seed, 2), kernel.Derive(seed, 3)) // a Stream takes 0 and 1
	if err := b.start(m, Origin{X: randomVector(nodes, b.random), Random: b.random}); err != nil {
		return nil, err
	}
	return b, nil
}

func (b *Batch) start(m Method, from Origin) error {
	if m == nil {
		return errors.New("spi: the method is nil; use spi.Counted{} if in doubt")
	}
	stepper, err := m.Start(b.links, from)
	if err != nil {
		return err
	}
	err = b.Close()
	b.stepper, b.k, b.running = stepper, 0, b.lanes
	return err
}

// Err returns the failure that has ended the method's work, if any. Results that
// were read since then mean nothing. The paper's methods never fail.
func (b *Batch) Err() error {
	if s, ok := b.stepper.(interface{ Err() error }); ok {
		return s.Err()
	}
	return nil
}

// Close frees what the method holds. Those of this package hold nothing.
func (b *Batch) Close() error {
	if s, ok := b.stepper.(io.Closer); ok {
		return s.Close()
	}
	return nil
}

// Restart begins m at k = 0 from the present vectors. Use it to end a warm-up, or
// to measure again after the network has changed. The methods with step sizes also
// keep the estimates; [Counted], [Averaged] and [Epochs] begin theirs anew.
func (b *Batch) Restart(m Method) error {
	from := Origin{X: make([]vec, len(b.vectors)), Z: new(vec), Random: b.random}
	var unit []float64
	for lane := range mac.Lanes {
		run := lane * int(b.lanes>>lane&1) // a lane without a run copies the first
		from.Z[lane], unit = b.Result(run).Estimate, b.AppendVector(unit[:0], run)
		for i, v := range unit {
			from.X[i][lane] = v
		}
	}
	if err := b.Err(); err != nil {
		return err
	}
	return b.start(m, from)
}

// Step draws L[k] and takes one step in every run that has not stopped.
func (b *Batch) Step() {
	if b.running == 0 {
		return
	}
	stopped := b.stepper.Step(b.k, b.running) & b.running
	b.k++
	if stopped != 0 {
		b.stop(stopped)
	}
}

func (b *Batch) stop(lanes uint8) {
	for lane := range mac.Lanes {
		if lanes>>lane&1 == 0 {
			continue
		}
		b.results[lane] = b.Result(lane)
		b.results[lane].Stopped = true
		for i, v := range b.stepper.Vector() {
			b.vectors[i][lane] = v[lane]
		}
	}
	b.running &^= lanes
}

// Result returns the state of the run in a lane, from 0 to [mac.Lanes] − 1.
func (b *Batch) Result(lane int) Result {
	if b.running>>lane&1 == 0 {
		return b.results[lane]
	}
	r := b.stepper.Result(lane)
	r.Iterations = b.k
	return r
}

// Leading returns a function that estimates, for the run in a lane, the λ₂(L̄) that
// the network would have with only that many of its first links. Where links are
// ordered by length, one run so answers for every lower power. The function is valid
// until the next step. It is nil unless the stepper can tell, as that of [Counted] can.
func (b *Batch) Leading(lane int) func(links int) float64 {
	s, ok := b.stepper.(interface{ Leading(lane, links int) float64 })
	if !ok || b.running>>lane&1 == 0 {
		return nil
	}
	return func(links int) float64 { return s.Leading(lane, links) }
}

// AppendVector appends a lane's estimate of the Fiedler vector to dst. It has
// unit length and an arbitrary sign, or is 0 if the run has lost its vector.
func (b *Batch) AppendVector(dst []float64, lane int) []float64 {
	x := b.vectors
	if b.running>>lane&1 != 0 {
		x = b.stepper.Vector()
	}
	var square float64
	for i := range x {
		square += float64(x[i][lane] * x[i][lane])
	}
	norm := math.Sqrt(square)
	if norm == 0 {
		norm = 1
	}
	for i := range x {
		dst = append(dst, x[i][lane]/norm)
	}
	return dst
}
