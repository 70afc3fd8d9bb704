package spi

import (
	"errors"
	"fmt"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Estimator is one run of a method on links that the caller observes. It is not
// safe for concurrent use.
type Estimator struct {
	batch *Batch
	draw  *drawn.Links
}

// New starts m on a network whose possible links are those of g. A link that is
// on counts as 1, or as its weight if that is larger; no probability is read.
// The seed sets the random start.
//
// The distributed methods need links for their consensus rounds too, so they run
// only in a [Batch].
func New(m Method, g *graph.Graph, seed uint64) (*Estimator, error) {
	draw, err := drawn.New(g, true)
	if err != nil {
		return nil, fmt.Errorf("spi: %w", err)
	}
	batch, err := simulate(m, observed{(*mac.Draw)(draw)}, seed, 1)
	if err != nil {
		return nil, explainRounds(err)
	}
	return &Estimator{batch: batch, draw: draw}, nil
}

// Restart begins m at k = 0 from the present vector, as [Batch.Restart] does. Use
// it to measure again after the network has changed.
func (e *Estimator) Restart(m Method) error { return explainRounds(e.batch.Restart(m)) }

func explainRounds(err error) error {
	if errors.Is(err, ErrOneWay) {
		return errors.New("spi: a distributed method also needs the links of its consensus rounds; use NewBatch")
	}
	return err
}

// Observe takes one step. For each link of the graph, in order, on says whether
// it worked. Once the result has stopped, further steps leave it as it is.
func (e *Estimator) Observe(on []bool) error { return e.ObserveOneWay(on, on) }

// ObserveOneWay is like Observe for links that can work in one direction only:
// forward says whether J heard I, and backward whether I heard J.
func (e *Estimator) ObserveOneWay(forward, backward []bool) error {
	if err := e.draw.Set(forward, backward); err != nil {
		return fmt.Errorf("spi: %w", err)
	}
	e.batch.Step()
	return e.batch.Err()
}

// Result returns the present estimate.
func (e *Estimator) Result() Result { return e.batch.Result(0) }

// Vector returns the estimate of the Fiedler vector. It has unit length and an
// arbitrary sign.
func (e *Estimator) Vector() []float64 { return e.batch.AppendVector(nil, 0) }

// observed is a source whose draw the caller fills. It may be one-way, which
// also keeps out the methods that would ask for rounds.
type observed struct{ draw *mac.Draw }

func (o observed) Nodes() int           { return o.draw.Nodes() }
func (observed) OneWay() bool           { return true }
func (o observed) Next() *mac.Draw      { return o.draw }
func (o observed) NextRound() *mac.Draw { return o.draw }
