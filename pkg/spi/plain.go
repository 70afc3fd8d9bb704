package spi

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"

	"github.com/fiedler/fiedler/internal/drawn"
	"github.com/fiedler/fiedler/pkg/mac"
)

// Run is one run of a centralized method of your own.
type Run interface {
	// Step takes one step on the links L[k], which are valid until it returns.
	Step(links *Links)
	// Estimate returns the estimate of λ₂, and that of the Fiedler vector at any
	// scale, or nil if there is none. It must not change the course of the run.
	Estimate() (z float64, x []float64)
}

// RunStart is what a [Run] starts from.
type RunStart struct {
	X      []float64  // by node, and the run's to keep: as in [Origin]
	Z      float64    // the last estimate; 0 on a cold start
	Random *rand.Rand // for the run's own choices
}

// PerRun is a [Method] without lanes. It is called for each run, also from several
// goroutines at once.
type PerRun func(RunStart) Run

// Start implements [Method].
func (m PerRun) Start(links mac.Source, from Origin) (Stepper, error) {
	if m == nil {
		return nil, errors.New("spi: the PerRun function is nil")
	}
	p := &plain{links: links, x: from.X}
	for lane := range p.runs {
		start := RunStart{X: make([]float64, len(from.X)), Z: from.last(lane), Random: from.split()}
		for i := range start.X {
			start.X[i] = from.X[i][lane]
		}
		if p.runs[lane] = m(start); p.runs[lane] == nil {
			return nil, errors.New("spi: the PerRun function returned no run")
		}
	}
	return p, nil
}

func (o Origin) last(lane int) float64 {
	if o.Z == nil {
		return 0
	}
	return o.Z[lane]
}

// split returns a generator of its own, so that what one run takes never shifts another's numbers.
func (o Origin) split() *rand.Rand {
	return rand.New(rand.NewPCG(o.Random.Uint64(), o.Random.Uint64()))
}

type plain struct {
	links mac.Source
	view  Links
	runs  [mac.Lanes]Run
	x     []vec
	err   error
}

func (p *plain) Step(int, uint8) uint8 {
	p.view.show(p.links.Next())
	for lane, run := range p.runs {
		p.view.lane = lane
		run.Step(&p.view)
	}
	return 0
}

func (p *plain) Result(lane int) Result {
	z, _ := p.runs[lane].Estimate()
	return pointResult(z)
}

func (p *plain) Vector() []vec {
	clear(p.x)
	for lane, run := range p.runs {
		_, x := run.Estimate()
		if x != nil && len(x) != len(p.x) {
			p.err = fmt.Errorf("spi: a run's vector has %d entries; return one for each of the %d nodes, or nil", len(x), len(p.x))
			break
		}
		for i, v := range x {
			p.x[i][lane] = v
		}
	}
	return p.x
}

func (p *plain) Err() error { return p.err }

// Links is the links that are on in one step of one run.
type Links struct {
	draw   *mac.Draw
	masks  []uint8 // by slot, the lanes in which it is on
	lane   int
	layout uint64
	rows   [][]arc // whom each node can hear, in the order of the links
}

type arc struct {
	from, slot int32
	weight     float64
}

func (l *Links) on(a arc) bool { return l.masks[a.slot]>>l.lane&1 != 0 }

// show turns to a new draw.
func (l *Links) show(draw *mac.Draw) {
	if l.draw = draw; draw.Layout() != l.layout {
		l.list()
	}
	l.masks = (*drawn.Links)(draw).Masks()
}

func (l *Links) list() {
	if l.layout = l.draw.Layout(); l.rows == nil {
		l.rows = make([][]arc, l.draw.Nodes())
	}
	links := (*drawn.Links)(l.draw)
	for i, row := range links.Rows() {
		l.rows[i] = l.rows[i][:0]
		for _, a := range row {
			_, _, weight := links.Link(int(a.Slot) / links.SlotsPerLink())
			l.rows[i] = append(l.rows[i], arc{from: int32(a.From), slot: int32(a.Slot), weight: weight})
		}
	}
}

// Mul sets dst to L[k]·x, that is dstᵢ = Σⱼ aᵢⱼ[k]·(xᵢ − xⱼ), with each xⱼ as it
// arrives under noise and quantization. The slices must not overlap.
func (l *Links) Mul(dst, x []float64) {
	for i, row := range l.rows {
		var sum float64
		for _, a := range row {
			if l.on(a) {
				sum += float64((x[i] - l.draw.Receive(x[a.from])) * a.weight)
			}
		}
		dst[i] = sum
	}
}

// Heard yields each node j that node i hears, with the weight aᵢⱼ[k].
func (l *Links) Heard(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for _, a := range l.rows[i] {
			if l.on(a) && !yield(int(a.from), a.weight) {
				return
			}
		}
	}
}
