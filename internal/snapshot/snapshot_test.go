package snapshot

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

type (
	world struct {
		count        int
		name         string
		values, tail []float64
		rows         [][]float64
		none, empty  []int
		pairs        [2]*node
		alias        *renamed
		index, same  map[[2]int32]*node
		random       *rand.Rand
		speakers     []fmt.Stringer
		once         func()
		cached       cached
	}
	node struct {
		weight float64
		next   *node
	}
	renamed node
	label   struct{ text string }
	cached  struct {
		kept, scratch int
	}
)

func (n *node) String() string   { return fmt.Sprint(n.weight) }
func (l label) String() string   { return l.text }
func (c *cached) Unsaved() []any { return []any{&c.scratch} }

func newWorld() *world {
	shared := new(node)
	return &world{
		random: rand.New(rand.NewPCG(1, 2)), pairs: [2]*node{shared, shared}, speakers: []fmt.Stringer{new(node), label{}},
		none: []int{1}, once: func() {}, cached: cached{scratch: 5},
	}
}

func usedWorld() *world {
	w := newWorld()
	all := []float64{1, 2, math.Inf(1), 4, 5, 6}
	w.count, w.name, w.tail, w.values, w.rows = -3, "λ₂", all[4:], all[:2], [][]float64{all[0:1:1], all[1:5:5]}
	w.none, w.empty, w.once, w.cached = nil, []int{}, nil, cached{7, 5}
	w.pairs = [2]*node{{weight: 1}, {weight: 2}}
	w.pairs[0].next, w.pairs[1].next, w.alias = w.pairs[1], w.pairs[0], (*renamed)(w.pairs[1])
	w.index = map[[2]int32]*node{{1, 2}: w.pairs[0], {3, 4}: nil}
	w.same, w.speakers = w.index, []fmt.Stringer{&node{weight: 9}, label{"a"}}
	w.random.Uint64()
	return w
}

func save[T any](t *testing.T, root *T) []byte {
	t.Helper()
	var data bytes.Buffer
	if err := Save(&data, root); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestATwinBecomesEqualAndSharesTheSameMemory(t *testing.T) {
	want, got := usedWorld(), newWorld()
	random := got.random
	want.cached.scratch = 6
	rest, err := Load(append(save(t, want), "more"...), got)
	if want.cached.scratch = 5; err != nil || string(rest) != "more" || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v and the rest %q, with the error %v\nwant %+v", got, rest, err, want)
	}
	got.rows[1][3], got.index[[2]int32{}] = -1, nil
	for what, holds := range map[string]bool{
		"slices overlap":                   got.tail[0] == -1 && got.values[:6][4] == -1 && cap(got.rows[1]) == 4,
		"pointers are equal":               got.pairs[0].next.next == got.pairs[0] && (*node)(got.alias) == got.pairs[1],
		"a map is shared":                  len(got.same) == 3 && got.same[[2]int32{1, 2}] == got.pairs[0],
		"the twin's objects stay in place": got.random == random && random.Uint64() == want.random.Uint64(),
	} {
		if !holds {
			t.Errorf("it does not hold that %s", what)
		}
	}
}

func TestWhatCannotBeRestoredIsNotSaved(t *testing.T) {
	type holder struct {
		step   func()
		done   chan int
		number float64
		array  [2]int
		inner  *float64
		slice  []int
	}
	for want, spoil := range map[string]func(*holder){
		"holder.step: cannot save a func()":   func(h *holder) { h.step = func() {} },
		"holder.done: cannot save a chan int": func(h *holder) { h.done = make(chan int) },
		"float64 of which one lies within":    func(h *holder) { h.inner = &h.number },
		"int of which one lies within":        func(h *holder) { h.slice = h.array[:] },
	} {
		var h holder
		spoil(&h)
		var written bytes.Buffer
		if err := Save(&written, &h); err == nil || !strings.Contains(err.Error(), want) || written.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %q", err, written.Len(), want)
		}
	}
}

func TestLoadRefusesWhatDoesNotFit(t *testing.T) {
	data := save(t, usedWorld())
	for size := range data {
		if _, err := Load(data[:size], newWorld()); err == nil {
			t.Fatalf("took %d of %d bytes", size, len(data))
		}
	}
	twin := newWorld()
	twin.speakers[1] = new(node)
	if _, err := Load(data, twin); err == nil || !strings.Contains(err.Error(), "has a snapshot.label where its twin has a *snapshot.node") {
		t.Errorf("another dynamic type gives %v", err)
	}
}

func FuzzLoadNeverPanics(f *testing.F) {
	var data bytes.Buffer
	if err := Save(&data, usedWorld()); err != nil {
		f.Fatal(err)
	}
	f.Add(data.Bytes())
	f.Fuzz(func(_ *testing.T, data []byte) { _, _ = Load(data, newWorld()) })
}
