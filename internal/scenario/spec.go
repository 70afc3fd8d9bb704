// Package scenario builds the networks that a point runs on: their nodes and links
// over time, the draws, and the exact answers. It reads no key and no file.
package scenario

import (
	"math"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// Spec describes a scenario.
type Spec struct {
	Phases []Phase // the start, then each change
}

// Phase is the network and its links after Start completed steps.
type Phase struct {
	Start int
	Nodes int
	Links Links

	Data *Dataset // nil for a generated network
	File string   // the name of a file of links, for messages

	Seed      uint64 // of a generated network
	Connected bool   // generate again until it is

	Geometry *Geometry // nil unless the links follow from positions
}

// Geometry says how positions become links.
type Geometry struct {
	Radio       rgg.Radio
	Power, Area float64 // in mW and m²
}

// Dataset is a user's network file, already read.
type Dataset struct {
	Digest    string // covers the bytes, and the options that they were read with
	Names     []string
	Graph     *graph.Graph // nil for positions alone
	Positions []rgg.Point  // may be nil if there is a Graph
}

// Links is a link model with its settings.
type Links struct {
	// Success returns the probability p of the model's independent losses, as a
	// function of the mean degree (25). L̄ must be proportional to p.
	Success func(degree float64) float64
	Model   func(p float64) mac.Model

	OneWay  bool // the directions of a link can differ
	Uniform bool // L̄ = p·L, and links fail independently
	Peaked  bool // λ₂(L̄) falls again at a high power
	Foreign bool // the model is a user's, so a panic in a draw is laid to it

	// The schema sets these.
	Part     string // how a config chooses the model
	Identity string // its settings but p
}

// Fixed is the Success of a model in which p does not depend on the degree.
func Fixed(p float64) func(float64) float64 { return func(float64) float64 { return p } }

// Size guesses the numbers of nodes and links, without building anything.
func (p Phase) Size() (nodes, links float64) {
	nodes = float64(p.Nodes)
	if p.Geometry == nil {
		return nodes, float64(len(p.Data.Graph.Links()))
	}
	degree := mac.Degree(p.Geometry.Radio.Radius(p.Geometry.Power), nodes/p.Geometry.Area)
	if math.IsInf(degree, 1) && p.Geometry.Area == 0 { // nodes on a line have no density
		degree = 10
	}
	return nodes, nodes * min(degree, nodes-1) / 2
}
