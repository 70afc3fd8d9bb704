// Package analyze says how well one network is connected, where it would
// split, and what would help.
//
// [Run] reads a file, fills a result and writes it. The answers are computed in
// analyze.go, cut.go, improve.go, power.go and recording.go, and each form of
// output has a file of its own. Apart from the eigensolver and the searches for a power, the
// work is near-linear in the nodes and links.
package analyze

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/parallel"
	"github.com/fiedler/fiedler/pkg/graph"
)

// repeatedGap is the relative gap below which λ₃ counts as equal to λ₂. It is a
// hundred times the solver's error.
const repeatedGap = 1e-7

// A result holds all answers about a network.
type result struct {
	file       *netfile.Network
	graph      *graph.Graph
	components [][]int // the largest first
	largest    component
	lambda2    float64
	lambda3    *float64     // nil below three nodes
	radio      *radioAnswer // nil unless the links come from positions
	time       *timeAnswer  // nil unless the graph is the mean of a recording
	notes      []string     // how the file was read, and what was assumed
	warnings   []string     // why an answer may be wrong
}

// A component holds the answers about a connected graph, in its own numbering.
type component struct {
	nodes        []int // each node's number in the whole network
	graph        *graph.Graph
	lambda2      float64
	lambda3      *float64  // nil below three nodes
	fiedler      []float64 // nil for a single node
	order        []int     // the nodes by rising Fiedler value
	cut          *cut      // nil for a single node
	improvements []improvement
	doubled      bool // the improvements double a weight, rather than raise it to 1
}

// repeated reports whether λ₂ = λ₃, so that the Fiedler vector is not unique.
func (c *component) repeated() bool {
	return c.lambda3 != nil && *c.lambda3-c.lambda2 <= repeatedGap**c.lambda3
}

// name returns the name of node k of the largest component.
func (r *result) name(k int) string { return r.file.Names[r.largest.nodes[k]] }

// fileNames returns the names of nodes of the whole network.
func (r *result) fileNames(nodes []int) []string {
	return convert(nodes, func(i int) string { return r.file.Names[i] })
}

// firstLinks returns those of the file, unless the radio has replaced them.
func (r *result) firstLinks() []netfile.FirstLink {
	if r.radio != nil {
		return nil
	}
	return r.file.First
}

func (r *result) connected() bool { return len(r.components) == 1 }

// analyze answers all questions about a file that has at least one node.
func analyze(ctx context.Context, file *netfile.Network, radio Radio) (*result, error) {
	r := &result{file: file, graph: file.Graph, notes: slices.Clone(file.Notes), warnings: slices.Clone(file.Warnings)}
	if file.Graph == nil || radio.given() {
		if err := r.deploy(file.Positions, radio); err != nil {
			return nil, err
		}
		r.radio.analyzed.lambda2 = &r.lambda2
	}
	var err error
	parallel.Do(func() { err = r.solve(ctx) }, func() {
		if r.radio != nil {
			r.radio.failure = r.radio.search(ctx)
		}
	})
	if r.radio != nil && r.radio.failure != nil {
		r.notes = append(r.notes, r.radio.failure.Error())
	}
	return r, cmp.Or(ctx.Err(), err)
}

func (r *result) solve(ctx context.Context) error {
	r.components = r.graph.Components()
	r.largest = component{nodes: r.components[0], graph: r.graph}
	if !r.connected() {
		r.largest.graph = r.graph.Subgraph(r.largest.nodes)
	}
	if err := r.largest.solve(ctx); err != nil {
		return err
	}
	return r.solveWhole(ctx)
}

func (c *component) solve(ctx context.Context) error {
	pairs, err := c.graph.Eigenpairs(ctx, 2)
	if err != nil || len(pairs) == 0 {
		return err
	}
	c.lambda2, c.fiedler = pairs[0].Value, pairs[0].Vector
	if len(pairs) > 1 {
		c.lambda3 = &pairs[1].Value
	}
	parallel.Do(func() { err = c.improve(ctx) }, func() {
		c.order = ascending(c.fiedler)
		c.cut = sweepCut(c.graph, c.order)
	})
	return err
}

// solveWhole finds λ₂ and λ₃ of the whole network, whose spectrum is the union
// of those of its components.
func (r *result) solveWhole(ctx context.Context) error {
	switch {
	case r.connected():
		r.lambda2, r.lambda3 = r.largest.lambda2, r.largest.lambda3
	case len(r.components) > 2:
		r.lambda3 = new(0.0)
	case len(r.components[1]) > 1:
		second, err := r.graph.Subgraph(r.components[1]).Lambda2(ctx)
		r.lambda3 = new(min(r.largest.lambda2, second))
		return err
	case r.graph.Nodes() > 2:
		r.lambda3 = &r.largest.lambda2
	}
	return nil
}

// caveats returns what a program that reads only numbers would overlook. The
// summary says these things in place.
func (r *result) caveats() []string {
	var notes []string
	if !r.connected() {
		notes = append(notes, fmt.Sprintf("the network is disconnected, so λ2 = 0; the Fiedler vector, the cut and "+
			"the improvements are those of its largest component, with %d of %d nodes", len(r.largest.nodes), r.graph.Nodes()))
	}
	if r.largest.fiedler == nil {
		notes = append(notes, "there are no links, so there is no Fiedler vector and no cut")
	}
	if r.largest.repeated() {
		notes = append(notes, "λ2 is repeated, so the Fiedler vector and its cut are one choice of many, "+
			"and no single link can raise λ2")
	}
	if r.radio != nil && r.radio.unreachable() {
		notes = append(notes, fmt.Sprintf("no power reaches λ2 = %g: %s", r.radio.settings.Target, r.whyUnreachable()))
	}
	return notes
}
