package experiments_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/snapshot"
)

func (t *tape) Unsaved() []any { return []any{&t.weights, &t.places} }

// continued runs a batch from a checkpoint, or from the start if that is nil. It returns
// the checkpoints after the steps that it is asked for, which count from where it began.
func continued(t *testing.T, e *experiments.Experiment, from []byte, steps ...int) (out experiments.Batch, saved [][]byte) {
	t.Helper()
	step, keeper := 0, &snapshot.Keeper{Last: from}
	keeper.Due.Store(true)
	keeper.Keep = func(save func(io.Writer) error) {
		if step++; slices.Contains(steps, step) {
			var data bytes.Buffer
			if err := save(&data); err != nil {
				t.Fatalf("after %d steps: %v\nIf that field is scratch or shared, list it in the type's Unsaved method; see package snapshot.", step, err)
			}
			saved = append(saved, data.Bytes())
		}
	}
	if err := e.Continue(t.Context(), 1, &out, keeper, nil); err != nil {
		t.Fatal(err)
	}
	if keeper.Refusal != nil {
		t.Fatalf("the checkpoint was not taken up: %v", keeper.Refusal)
	}
	return out, saved
}

func sameBits(a, b experiments.Batch) bool {
	return a.Diverged == b.Diverged && slices.EqualFunc(a.Values, b.Values, func(x, y [lanes]float64) bool {
		return slices.EqualFunc(x[:], y[:], func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
	})
}

// checkResumption stops a batch at its first and last step and at some others, and again
// after it has gone on.
func checkResumption(t *testing.T, s experiments.Settings, iterations int, steps ...int) {
	t.Helper()
	if !s.Resumable() {
		t.Fatal("the settings are not resumable")
	}
	e := prepare(t, s, experiments.NewMemo())
	want := runBatch(t, e, 1)
	steps = append(steps, 1, 1+rand.N(iterations), iterations)
	slices.Sort(steps)
	steps = slices.Compact(steps)
	got, saved := continued(t, e, nil, steps...)
	if !sameBits(got, want) || len(saved) != len(steps) {
		t.Fatalf("saving has changed the result, or has given only %d checkpoints", len(saved))
	}
	for i, step := range steps {
		e := prepare(t, s, experiments.NewMemo()) // as another process would
		if i == 0 {
			// Under the race detector, this shows that loading leaves alone what batches share.
			var beside sync.WaitGroup
			defer beside.Wait()
			beside.Go(func() { _ = e.Run(t.Context(), 0, new(experiments.Batch)) })
		}
		further := (iterations - step) / 2
		got, again := continued(t, e, saved[i], further, iterations-step+1) // a step that is never taken
		if !sameBits(got, want) || len(again) != min(further, 1) {
			t.Fatalf("the result differs after a stop at step %d, or steps were repeated", step)
		}
		for _, data := range again {
			if got, _ := continued(t, e, data); !sameBits(got, want) {
				t.Fatalf("the result differs after stops at the steps %d and %d", step, step+further)
			}
		}
	}
}

// builtInMethods returns every estimator that runs in this process, so a new one is tested too.
func builtInMethods() (names []string) {
	for _, part := range experiments.Parts() {
		if part.Choice == "estimator.method" && part.Name != "external" {
			names = append(names, part.Name)
		}
	}
	return names
}

func TestCheckpointsGiveTheSameBits(t *testing.T) {
	const iterations = 130 // beyond the first flood
	scenarios := map[string]string{
		"independent":   "nodes=12 p=0.7 node=3 decay=true",
		"weights":       "file=uneven p=0.9",
		"one-way":       "nodes=12 p=0.7 one_way=true",
		"collision":     "nodes=12 model=collision channels=30",
		"packet":        "nodes=12 model=packet channels=20 burst=3 @40 channels=50",
		"bursts":        "nodes=12 p=0.6 burst=9",
		"noise":         "file=uneven noise=0.001 bits=12",
		"fading":        "nodes=12 fading=rayleigh shadowing=3",
		"phases":        "nodes=12 p=0.8 burst=4 @40 p=0.5 @41 network.seed=4 @90 power=3",
		"waypoint":      "nodes=12 p=0.8 burst=4 mobility.model=waypoint speed=0.5 interval=7 @40 p=0.6",
		"walk":          "nodes=12 p=0.8 mobility.model=walk speed=0.5 uptime=200 downtime=20 shadowing=2",
		"named failure": "file=path p=0.8 @40 failed=a @80 failed=e",
		"failures":      "family=complete nodes=7 p=0.6 burst=2 noise=0.001 uptime=90 downtime=20",
		"replay":        "trace=relay network.step=1 network.window=3 burst=2 @40 p=0.5",
		"tracks":        "mobility.file=parting mobility.step=1 interval=9 p=0.9",
	}
	for name, scenario := range scenarios {
		for _, method := range append(builtInMethods(), "counted memory=25") {
			s := point(fmt.Sprintf("iterations=%d samples=20 max_rounds=10 method=%s %s", iterations, method, scenario))
			if problems := s.Validate(); len(problems) == 1 && strings.Contains(problems[0].Message, "fail one way") {
				continue
			}
			t.Run(name+"/"+method, func(t *testing.T) {
				t.Parallel()
				checkResumption(t, s, iterations, 40)
			})
		}
	}
}

// Some state exists only late in a run, or on a large network.
func TestCheckpointsHoldRareState(t *testing.T) {
	for text, iterations := range map[string]int{
		"nodes=12 p=0.7 order=4":                                      90,
		"nodes=12 p=0.7 method=averaged precision=0.012":              2500,
		"nodes=12 p=0.7 method=counted precision=0.012":               2500,
		"nodes=12 p=0.7 method=distributed delta3=0.01 max_rounds=10": 100,
		"nodes=60 p=0.7 method=counted":                               90,
		"nodes=130 p=0.7 method=counted":                              90,
		"nodes=130 model=packet method=counted":                       50,
		"family=barabasi_albert nodes=130 p=0.9 method=counted":       50,
		"family=star nodes=130 p=0.9 method=counted":                  50,
		"family=regular nodes=4000 degree=18 p=0.7 burst=3":           6,
		"family=regular nodes=4000 degree=18 model=packet":            6,
		"family=regular nodes=4000 degree=18 p=0.7 method=epochs":     20,
	} {
		t.Run(text, func(t *testing.T) {
			if testing.Short() && strings.Contains(text, "nodes=4000") {
				t.Skip("the network is large")
			}
			t.Parallel()
			checkResumption(t, point(fmt.Sprintf("iterations=%d samples=6 %s", iterations, text)), iterations, iterations*2/3)
		})
	}
}

// The cursors of real recordings have state of their own.
func TestCheckpointsOfRecordings(t *testing.T) {
	const common = "iterations = 50\nlinks.p = 0.9\nestimator.method = 'counted'\n"
	folder := fstest.MapFS{
		"replay.toml":  {Data: []byte(common + "network = { trace = 'contacts.csv', step = 1, window = 4 }")},
		"tracks.toml":  {Data: []byte(common + "radio.power = 3\nmobility = { file = 'places.csv', step = 1, interval = 2 }")},
		"contacts.csv": {Data: []byte("time,source,target\n0,a,b\n0,b,c\n1,a,b\n2,a,b\n2,c,d\n5,a,d\n6,b,c\n6,b,d\n")},
		"places.csv":   {Data: []byte("time,node,x,y\n0,a,0,0\n0,b,10,0\n0,c,20,0\n3,c,12,0\n4,a,-3,0\n6,c,25,0\n")},
	}
	for _, name := range []string{"replay.toml", "tracks.toml"} {
		c, err := config.Load(name, config.Options{FS: folder})
		if err != nil {
			t.Fatal(err)
		}
		checkResumption(t, c.Points[0], 50, 2, 3, 7, 9, 16)
	}
}

func TestACheckpointThatDoesNotFitIsIgnored(t *testing.T) {
	e := prepare(t, point("nodes=12 p=0.7 iterations=50"), experiments.NewMemo())
	want, own := continued(t, e, nil, 30)
	_, other := continued(t, prepare(t, point("nodes=12 p=0.7 iterations=50 method=epochs"), experiments.NewMemo()), nil, 30)
	otherKernel := slices.Clone(own[0])
	otherKernel[2] ^= 1
	for i, data := range [][]byte{own[0][:len(own[0])-1], other[0], otherKernel} {
		var got experiments.Batch
		keeper := &snapshot.Keeper{Last: data}
		if err := e.Continue(t.Context(), 1, &got, keeper, nil); err != nil || keeper.Refusal == nil || !sameBits(got, want) {
			t.Errorf("checkpoint %d gives the error %v and the refusal %v", i, err, keeper.Refusal)
		}
	}
}

func TestOnlyBuiltInEstimationHasCheckpoints(t *testing.T) {
	for _, text := range []string{"nodes=12 method=external command=mine", "nodes=12 experiment=control", "nodes=12 experiment=exact"} {
		if point(text).Resumable() {
			t.Errorf("%s counts as resumable", text)
		}
	}
}

// BenchmarkCheckpoint saves a batch after some steps, and reports the size.
func BenchmarkCheckpoint(b *testing.B) {
	for _, text := range []string{
		"nodes=20", "nodes=2000", "nodes=30000", "nodes=2000 method=counted", "nodes=30000 method=counted",
		"nodes=2000 method=yang", "nodes=200 method=flooding",
	} {
		b.Run(text, func(b *testing.B) {
			e := must(experiments.Prepare(b.Context(), point("p=0.7 iterations=150 samples=2 "+text), 0, experiments.NewMemo()))
			step, keeper := 0, new(snapshot.Keeper)
			keeper.Due.Store(true)
			keeper.Keep = func(save func(io.Writer) error) {
				if step++; step < 150 {
					return
				}
				var data bytes.Buffer
				for b.Loop() {
					data.Reset()
					if err := save(&data); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(data.Len())/1e6, "MB")
			}
			if err := e.Continue(b.Context(), 0, new(experiments.Batch), keeper, nil); err != nil {
				b.Fatal(err)
			}
		})
	}
}
