package experiments_test

import (
	"context"
	"errors"
	"maps"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
)

// combinations returns a short point for each valid choice of parts on a network.
func combinations(network string) (texts []string) {
	for _, kind := range []string{
		"experiment=exact", "iterations=20",
		"experiment=control iterations=12 warmup=4", "experiment=control iterations=12 control.method=settled control.window=2",
		"experiment=maximize iterations=3 probe_iterations=4", "experiment=maximize iterations=3 probe_iterations=4 maximize.method=log",
	} {
		for _, model := range []string{"independent", "collision", "packet"} {
			for _, method := range []string{"spi", "distributed max_rounds=4", "averaged", "epochs"} {
				if text := kind + " model=" + model + " method=" + method + " " + network; len(point(text).Validate()) == 0 {
					texts = append(texts, text)
				}
			}
		}
	}
	return texts
}

// change returns s with another value of k throughout.
func change(s experiments.Settings, k *setting.Key) experiments.Settings {
	if i := slices.IndexFunc(s.Keys(), func(twin *setting.Key) bool { return twin.Name == k.Name }); i >= 0 {
		k = s.Keys()[i]
	}
	value := s.Values.Get(k)
	switch k.Type {
	case setting.Float:
		value.Number = 0.75*value.Number + 0.0625
	case setting.Int:
		value.Number++
	case setting.Bool:
		value.Number = 1 - value.Number
	case setting.Choice:
		value.Text = k.Choices[(slices.Index(k.Choices, value.Text)+1)%len(k.Choices)]
	default:
		value.Text += "x"
	}
	s.Values, s.Phases = maps.Clone(s.Values), slices.Clone(s.Phases)
	s.Values[k.Name] = value
	for i := range s.Phases {
		s.Phases[i].Values = maps.Clone(s.Phases[i].Values)
		s.Phases[i].Values[k.Name] = value
	}
	return s
}

// A key is in the identity if it applies. One that is not in it must leave the
// numbers and warnings alone, or the cache would serve stale ones.
func TestIdentityCoversAllThatMatters(t *testing.T) {
	for _, text := range slices.Concat(combinations("nodes=5 p=0.9"), combinations("file=uneven @2 p=0.5")) {
		s, memo := point(text), experiments.NewMemo()
		others := s // with every key changed that the identity leaves out
		for _, k := range allKeys {
			if k.Type == setting.Path || k.Name == "network.nodes" && s.Data != nil {
				continue // a second network is a mistake
			}
			applies := slices.ContainsFunc(s.Keys(), func(key *setting.Key) bool { return key.Name == k.Name })
			matters := applies && k.Name != "runs" && k.Name != "network.deployments"
			if differs := change(s, k).Identity() != s.Identity(); differs != matters {
				t.Errorf("%s: that %s changes the identity is %v", text, k.Name, differs)
			}
			if !matters {
				others = change(others, k)
			}
		}
		a, b := prepare(t, s, memo), prepare(t, others, memo)
		if !reflect.DeepEqual(runBatch(t, a, 0), runBatch(t, b, 0)) || !slices.Equal(a.Warnings(), b.Warnings()) {
			t.Errorf("%s: a key outside the identity changes the results", text)
		}
	}
}

func TestIdentityOfFilesAndPhases(t *testing.T) {
	seen := map[string]string{}
	for _, text := range []string{"file=path", "file=split", "file=path @5 p=0.5", "file=path @6 p=0.5", "file=path @5 p=0.4", "file=path @5 file=split"} {
		id := point(text).Identity()
		if other, ok := seen[id]; ok {
			t.Errorf("%s and %s have the same identity", text, other)
		}
		seen[id] = text
	}
	if renamed := change(point("file=path p=1"), experiments.FileKey); seen[renamed.Identity()] != "file=path" {
		t.Error("a file's name, or a default spelled out, changes the identity")
	}
}

func TestABatchIsTheSameWhateverElseIsComputed(t *testing.T) {
	shared := experiments.NewMemo()
	for _, network := range []string{"nodes=6 p=0.7", "nodes=6 power=0.6", "nodes=6 network.seed=2 @2 threshold=0.02", "file=uneven", "file=path @2 file=reversed"} {
		for _, text := range combinations(network) {
			want := runBatch(t, prepare(t, point(text), experiments.NewMemo()), 1)
			e := prepare(t, point("runs=99 "+text), shared)
			var got [2]experiments.Batch
			var group sync.WaitGroup
			for i := range got {
				group.Go(func() {
					for _, batch := range []int{2 * i, 1} { // the second reuses the memory of the first
						if err := e.Run(t.Context(), batch, &got[i]); err != nil {
							t.Error(err)
						}
					}
				})
			}
			group.Wait()
			if !reflect.DeepEqual(got, [2]experiments.Batch{want, want}) {
				t.Errorf("%s: the batch depends on what came before", text)
			}
		}
	}
}

func TestMemoryCountsPhasesAndDeflation(t *testing.T) {
	const nodes, vector = 1e5, 8 * lanes * 1e5
	plain := point("nodes=1e5").Memory()
	if more := point("nodes=1e5 order=12").Memory() - plain; more < 10*vector {
		t.Errorf("ten more stages add %g bytes", more)
	}
	if more := point("nodes=1e5 @1 network.seed=2").Memory() - plain; more < 24*6*nodes { // six links per node
		t.Errorf("another network adds %g bytes", more)
	}
}

func TestRunsDiffer(t *testing.T) {
	seen := map[float64]bool{}
	for _, seed := range []string{"seed=1", "seed=2"} {
		for deployment := range 2 {
			e := must(experiments.Prepare(t.Context(), point("nodes=5 radius=99 p=0.5 iterations=1 "+seed), deployment, experiments.NewMemo()))
			for batch := range 2 {
				for _, z := range runBatch(t, e, batch).Values[0] {
					seen[z] = true
				}
			}
		}
	}
	if len(seen) != 8*lanes {
		t.Errorf("%d runs give %d different estimates", 8*lanes, len(seen))
	}
}

func TestDegenerateNetworksGiveNumbers(t *testing.T) {
	for _, network := range []string{
		"file=pair p=0.1", "file=split decay=true", "file=path p=0 node=a", "positions=line area=999 power=0.5", "positions=heap area=99",
		"nodes=2", "nodes=4 iterations=1", "positions=line area=999 @1 positions=wide @2 positions=line",
	} {
		for _, text := range combinations(network) {
			if o := run(t, text); o.Diverged != [lanes]bool{} {
				t.Errorf("%s: diverged %v", text, o.Diverged)
			}
		}
	}
}

func TestDivergenceIsFlagged(t *testing.T) {
	for _, kind := range []string{"", "experiment=control warmup=0", "experiment=maximize model=packet iterations=2"} {
		o := run(t, "positions=line alpha0=5 beta=0 "+kind)
		if slices.Contains(o.Diverged[:], false) {
			t.Errorf("%s: diverged %v", o.text, o.Diverged)
		}
	}
}

// lateContext is cancelled once it has been asked a few times.
type lateContext struct {
	context.Context
	left int
}

func (c *lateContext) Err() error {
	if c.left--; c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancellation(t *testing.T) {
	for _, kind := range []string{"", "experiment=control", "experiment=maximize model=packet probe_iterations=1e9"} {
		s, memo := point("nodes=5 iterations=1e9 "+kind), experiments.NewMemo()
		if _, err := experiments.Prepare(&lateContext{Context: t.Context()}, s, 0, memo); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: Prepare gives %v", kind, err)
		}
		// The memo must not have kept that error.
		if err := prepare(t, s, memo).Run(&lateContext{t.Context(), 50}, 0, new(experiments.Batch)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: Run gives %v", kind, err)
		}
	}
	hopeless := point("nodes=3 connected=true radius=1e-6")
	if _, err := experiments.Prepare(&lateContext{t.Context(), 5}, hopeless, 0, experiments.NewMemo()); !errors.Is(err, context.Canceled) {
		t.Errorf("the search for a connected placement gives %v", err)
	}
}

func TestABatchReportsHowFarItIs(t *testing.T) {
	for _, text := range []string{"experiment=estimate samples=1", "experiment=control samples=1", "experiment=maximize probe_iterations=2 samples=1"} {
		e := must(experiments.Prepare(t.Context(), point("nodes=10 iterations=300 "+text), 0, experiments.NewMemo()))
		last := 0.0
		err := e.Continue(t.Context(), 0, new(experiments.Batch), nil, func(share float64) {
			if share < last || share > min(1, last+0.02) {
				t.Errorf("%s: the share goes from %v to %v", text, last, share)
			}
			last = share
		})
		if err != nil || last < 0.98 {
			t.Errorf("%s: the last share is %v, and the error %v", text, last, err)
		}
	}
}

func TestTheCostOfCountedFollowsItsSolves(t *testing.T) {
	for dear, cheap := range map[string]string{"samples=200": "samples=1", "experiment=control": "experiment=control control.method=settled"} {
		const counted = "nodes=2000 estimator.method=counted "
		if a, b := point(counted+dear).Cost(), point(counted+cheap).Cost(); a < 2*b {
			t.Errorf("%s costs %g, and %s %g", dear, a, cheap, b)
		}
	}
}

// A batch of counted on 20,000 nodes was measured at 520 MB, and one of spi at 63 MB.
func TestTheMemoryOfCountedIsNotThatOfTable1(t *testing.T) {
	if counted, spi := point("nodes=20000 estimator.method=counted").Memory(), point("nodes=20000").Memory(); counted < 4e8 || spi > 1e8 {
		t.Errorf("counted takes %g bytes, and spi %g", counted, spi)
	}
}
