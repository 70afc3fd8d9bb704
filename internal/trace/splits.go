package trace

import (
	"context"

	"github.com/fiedler/fiedler/internal/disjoint"
)

// A Stretch is a run of steps with the same links.
type Stretch struct {
	First, Steps int
	Links        int
	Components   int
	Largest      int // nodes in the largest component
}

// A Split is a run of steps in none of which the network is connected.
type Split struct{ First, Steps int }

// Connectivity says when the links above 0 joined all the nodes.
type Connectivity struct {
	Stretches []Stretch // all steps, in order
	Splits    []Split   // in order
	Connected int       // steps
	// CutOff is, by node, the steps that it spent outside the largest component.
	// Of equally large ones, that is the one with the first node. In a step
	// without links, every node is cut off.
	CutOff []int
}

// Connectivity goes through a recording of links. A step costs time only if it
// changes, and then only for the nodes that have links in it.
func (r *Recording) Connectivity(ctx context.Context) (*Connectivity, error) {
	c := &Connectivity{CutOff: make([]int, len(r.Names))}
	f := finder{recording: r, place: make([]int32, len(r.Names))}
	for step, cursor := 0, r.Cursor(); cursor.Next(); step++ {
		if cursor.Changed() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			c.credit(f.largest)
			links, _ := cursor.Links()
			components := f.find(links)
			c.Stretches = append(c.Stretches, Stretch{First: step, Links: len(links), Components: components, Largest: max(len(f.largest), 1)})
		}
		c.Stretches[len(c.Stretches)-1].Steps++
	}
	c.credit(f.largest)
	for i := range c.CutOff {
		c.CutOff[i] += r.Steps
	}
	for _, s := range c.Stretches {
		switch last := len(c.Splits) - 1; {
		case s.Components == 1:
			c.Connected += s.Steps
		case last >= 0 && c.Splits[last].First+c.Splits[last].Steps == s.First:
			c.Splits[last].Steps += s.Steps
		default:
			c.Splits = append(c.Splits, Split{s.First, s.Steps})
		}
	}
	if c.Splits == nil {
		clear(c.CutOff) // a single node is connected without links
	}
	return c, nil
}

// credit takes the last stretch off the count of the nodes that were not cut off in it.
func (c *Connectivity) credit(largest []int) {
	for _, i := range largest {
		c.CutOff[i] -= c.Stretches[len(c.Stretches)-1].Steps
	}
}

// A finder finds the components of one step after another.
type finder struct {
	recording *Recording
	place     []int32 // by node, 1 + its index in linked; all 0 between steps
	linked    []int
	largest   []int
}

// find sets largest, and returns the number of components.
func (f *finder) find(links []int32) int {
	all := f.recording.Graph.Links()
	f.linked, f.largest = f.linked[:0], f.largest[:0]
	for _, k := range links {
		for _, i := range [2]int{all[k].I, all[k].J} {
			if f.place[i] == 0 {
				f.linked = append(f.linked, i)
				f.place[i] = int32(len(f.linked))
			}
		}
	}
	sets := disjoint.New(len(f.linked))
	for _, k := range links {
		sets.Join(int(f.place[all[k].I]-1), int(f.place[all[k].J]-1))
	}
	best := 0 // The links are in order, so a component first appears with its first node.
	for k := range f.linked {
		if sets.Size(k) > sets.Size(best) {
			best = k
		}
	}
	for k, i := range f.linked {
		if f.place[i] = 0; sets.Find(k) == sets.Find(best) {
			f.largest = append(f.largest, i)
		}
	}
	return sets.Count() + len(f.place) - len(f.linked)
}
