// Package external runs a user's program as an estimator, over the protocol of
// docs/protocol.md on its standard streams.
//
// Draws are sent ahead in large messages, and the program is waited for only when a
// result is read. A program that has finished one batch is kept for the next, so call
// [Shutdown] before the process exits.
package external

import (
	"cmp"
	"errors"
	"math"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

func init() { schema.Connect(func(p schema.Program) spi.Method { return method(p) }) }

// method is a program as an estimator. Its batch must be closed, and its results mean
// nothing once [spi.Batch.Err] reports a failure.
type method schema.Program

// A message is sent once it has this many bytes or steps. The program then works while
// the next is drawn, and the timeout covers a bounded amount of work.
const (
	messageBytes = 1 << 18
	messageSteps = 256
)

// Start implements [spi.Method]. The program is first needed when there is something
// to send, so a restart can take over the one that the batch had before.
func (m method) Start(links mac.Source, from spi.Origin) (spi.Stepper, error) {
	return &stepper{method: m, links: links, x: from.X, out: appendStart(nil, from, m.Params)}, nil
}

type stepper struct {
	method  method
	links   mac.Source
	program *program // nil until it is needed
	err     error

	layout       uint64
	out, masks   []byte // whole messages, and the draws of the next one
	first, steps int    // of those draws

	fresh bool // z and x are those after the last step
	z     [mac.Lanes]float64
	x     [][mac.Lanes]float64
}

func (s *stepper) Step(k int, _ uint8) uint8 {
	draw := s.links.Next()
	if s.err != nil {
		return 0
	}
	if draw.Layout() != s.layout {
		s.endSteps()
		s.layout, s.out = draw.Layout(), appendLinks(s.out, draw)
	}
	on := (*drawn.Links)(draw)
	s.masks = append(s.masks, on.Masks()[:on.Count()*on.SlotsPerLink()]...)
	s.steps, s.fresh = s.steps+1, false
	if (k+1)%messageSteps == 0 || len(s.out)+len(s.masks) >= messageBytes {
		s.endSteps()
		s.exchange(0)
	}
	return 0
}

func (s *stepper) endSteps() {
	if s.steps > 0 {
		s.out = appendSteps(s.out, s.first, s.steps, s.masks)
		s.first, s.steps, s.masks = s.first+s.steps, 0, s.masks[:0]
	}
}

// exchange sends what has been gathered, and returns a reply of that many numbers.
func (s *stepper) exchange(numbers int) (reply []byte) {
	if s.program == nil {
		if s.program, s.err = programs.take(s.method.Command, s.method.Dir); s.err != nil {
			return nil
		}
	}
	reply, s.err = s.program.exchange(s.out, numbers, s.method.Timeout)
	s.out = s.out[:0]
	return reply
}

func (s *stepper) read() {
	if !s.fresh && s.err == nil {
		s.endSteps()
		s.out = append(s.out, readMessage...)
		if reply := s.exchange(mac.Lanes * (1 + len(s.x))); s.err == nil {
			decodeReply(reply, &s.z, s.x)
			s.fresh = true
		}
	}
}

func (s *stepper) Result(lane int) spi.Result {
	if s.read(); s.err != nil {
		return spi.Result{Estimate: math.NaN(), StdErr: math.Inf(1)}
	}
	return spi.Result{Estimate: s.z[lane], StdErr: math.Inf(1)}
}

func (s *stepper) Vector() [][mac.Lanes]float64 {
	s.read()
	return s.x
}

func (s *stepper) Err() error { return s.err }

// Close keeps the program only if it has answered for all that it was sent. Otherwise
// the next batch could be blamed for this one's crash.
func (s *stepper) Close() error {
	if s.program != nil {
		programs.release(s.program, s.fresh && s.err == nil)
		s.program = nil
	}
	s.err = cmp.Or(s.err, errClosed)
	return nil
}

var errClosed = errors.New("external: the batch is closed")
