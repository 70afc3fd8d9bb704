package spi_test

import (
	"math"
	"slices"
	"testing"

	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

// table1Run is the paper's Table 1 as a user would write it.
type table1Run struct {
	k     int
	x, lx []float64
	z     float64
}

func newTable1Run(start spi.RunStart) spi.Run {
	return &table1Run{x: start.X, lx: make([]float64, len(start.X)), z: start.Z}
}

func (r *table1Run) Step(links *spi.Links) {
	links.Mul(r.lx, r.x)
	var form, square, sum float64
	for i, v := range r.x {
		form, square, sum = form+v*r.lx[i], square+v*v, sum+v
	}
	mean := sum / float64(len(r.x))
	r.z += figure3.Alpha.At(r.k) * ((form+sum*mean/figure3.EpsilonBar)/square - r.z)
	for i, v := range r.x {
		r.x[i] = (v - figure3.Epsilon.At(r.k)*r.lx[i] - mean) / math.Sqrt(square)
	}
	r.k++
}

func (r *table1Run) Estimate() (float64, []float64) { return r.z, r.x }

func TestPlainRunFollowsTable1(t *testing.T) {
	g := chorded(12, 1, 0.5, 1, 2)
	var batches []*spi.Batch
	for _, m := range []spi.Method{figure3, spi.PerRun(newTable1Run)} {
		links := must(mac.NewStream(g, mac.Independent{P: 0.7, OneWay: true}, 3))
		b := must(spi.NewBatch(figure3, links, 3))
		if err := b.Restart(m); err != nil { // which hands both the same z[0]
			t.Fatal(err)
		}
		for k := range 60 {
			if k == 30 {
				if err := links.Switch(chorded(12, 2, 1), mac.Independent{P: 0.9, OneWay: true}); err != nil {
					t.Fatal(err)
				}
			}
			b.Step()
		}
		batches = append(batches, b)
	}
	for lane := range mac.Lanes {
		near(t, "z", batches[1].Result(lane).Estimate, batches[0].Result(lane).Estimate, 1e-10)
		want := batches[0].AppendVector(nil, lane)
		for i, v := range batches[1].AppendVector(nil, lane) {
			near(t, "x", v, want[i], 1e-10)
		}
	}
}

// degreeRun reports the first node's degree, and a vector that is too short.
type degreeRun struct{ degree float64 }

func (r *degreeRun) Step(links *spi.Links) {
	for _, weight := range links.Heard(0) {
		r.degree += weight
	}
}

func (r *degreeRun) Estimate() (float64, []float64) { return r.degree, []float64{1} }

func TestPlainRunSeesLinksAndMustReturnAWholeVector(t *testing.T) {
	g := chorded(12, 1, 1, 3)
	b := run(spi.PerRun(func(spi.RunStart) spi.Run { return new(degreeRun) }), g, mac.Independent{P: 1}, 1, 1)
	near(t, "degree", b.Result(0).Estimate, g.Degrees()[0], 0)
	if b.AppendVector(nil, 0); b.Err() == nil {
		t.Error("a vector of one entry was accepted")
	}
}

// diffuser takes x ← x − 0.1·Lx, sending from its own memory and spoiling what it receives.
type diffuser struct{ x [1]float64 }

func (d *diffuser) Send([]float64) []float64 { return d.x[:] }

func (d *diffuser) Receive(inbox []spi.Message) {
	own := d.x[0]
	for _, m := range inbox {
		d.x[0] -= 0.1 * m.Weight * (own - m.Values[0])
		m.Values[0] = math.NaN()
	}
}

func (d *diffuser) Estimate() (z, x float64) { return 0, d.x[0] }

type diffusion struct{ x, lx []float64 }

func (d *diffusion) Step(links *spi.Links) {
	links.Mul(d.lx, d.x)
	for i := range d.x {
		d.x[i] -= 0.1 * d.lx[i]
	}
}

func (d *diffusion) Estimate() (float64, []float64) { return 0, d.x }

func TestNodesHearExactlyTheDrawnLinks(t *testing.T) {
	g, model := chorded(12, 1, 0.5, 1, 2), mac.Independent{P: 0.7, OneWay: true}
	nodes := run(spi.PerNode(func(s spi.NodeStart) spi.Node { return &diffuser{[1]float64{s.X}} }), g, model, 5, 20)
	whole := run(spi.PerRun(func(s spi.RunStart) spi.Run { return &diffusion{s.X, slices.Clone(s.X)} }), g, model, 5, 20)
	for lane := range mac.Lanes {
		want := whole.AppendVector(nil, lane)
		for i, v := range nodes.AppendVector(nil, lane) {
			near(t, "x", v, want[i], 1e-12)
		}
	}
	if allocations := testing.AllocsPerRun(20, nodes.Step); allocations != 0 {
		t.Errorf("a round makes %v allocations", allocations)
	}
}

// talker sends as many numbers as its ID says, and counts the messages that it gets.
type talker struct{ id, heard int }

func (n *talker) Send(values []float64) []float64 { return append(values, make([]float64, n.id)...) }
func (n *talker) Receive(inbox []spi.Message)     { n.heard += len(inbox) }
func (n *talker) Estimate() (z, x float64)        { return float64(n.heard), 0 }

func TestSimulatorCountsWhatIsSentAndSilenceIsNotHeard(t *testing.T) {
	r := run(spi.PerNode(func(s spi.NodeStart) spi.Node { return &talker{id: s.ID} }), path(4), mac.Independent{P: 1}, 1, 3).Result(0)
	// The nodes hear 3, 3, 6 and 3 messages, and send 0, 3, 6 and 9 numbers.
	if r.Rounds != 3 || r.Scalars != 5 || r.Estimate != 3.75 {
		t.Errorf("got %+v", r)
	}
	near(t, "spread", r.Spread, math.Sqrt(27.0/16), 1e-12)
}

func TestPlainMethodsRefuseNil(t *testing.T) {
	for _, m := range []spi.Method{
		spi.PerRun(nil), spi.PerRun(func(spi.RunStart) spi.Run { return nil }),
		spi.PerNode(nil), spi.PerNode(func(spi.NodeStart) spi.Node { return nil }),
	} {
		if _, err := spi.NewBatch(m, must(mac.NewStream(path(3), mac.Independent{P: 1}, 1)), 1); err == nil {
			t.Errorf("a %T that gives nothing was started", m)
		}
	}
}

func TestPlainMethodsAreNotExemptFromNoise(t *testing.T) {
	for _, m := range []spi.Method{
		spi.PerNode(func(spi.NodeStart) spi.Node { return &diffuser{[1]float64{1.1}} }),
		spi.PerRun(func(spi.RunStart) spi.Run { return &diffusion{[]float64{1.1, 1.1, 1.1}, make([]float64, 3)} }),
	} {
		links := must(mac.NewStream(path(3), mac.Independent{P: 1}, 1))
		if err := links.SetNoise(mac.Noise{Bits: 1}); err != nil {
			t.Fatal(err)
		}
		b := must(spi.NewBatch(m, links, 1))
		b.Step() // 1.1 arrives as 1, once at an end and twice in the middle
		x := b.AppendVector(nil, 0)
		near(t, "the middle over an end", x[1]/x[0], 1.08/1.09, 1e-12)
	}
}
