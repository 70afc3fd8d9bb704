// Package scenario builds the networks that a point runs on: their nodes and links
// over time, the draws, and the exact answers. It reads no key and no file.
package scenario

import (
	"math"

	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/internal/scenario/family"
	"github.com/fiedler/fiedler/internal/scenario/mobility"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// Spec describes a scenario.
type Spec struct {
	Phases []Phase // the start, then each change

	Motion mobility.Model // nil if the nodes stand still, or follow the tracks of a file
	Moves  int            // steps from one move to the next, if the nodes move
	// With Uptime above 0 every node fails and returns at random, after that many
	// steps and after Downtime steps on average.
	Uptime, Downtime float64
	// Window is the number of steps of a recording whose mean is the exact network;
	// with 0 it is the whole recording.
	Window int
}

// Phase is the network and its links after Start completed steps.
type Phase struct {
	Start int
	Nodes int
	Links Links

	Data *Dataset // nil for a generated network
	File string   // the name of a file of links, for messages

	Seed      uint64 // of all that is random in a deployment
	Connected bool   // generate again until it is

	Geometry *Geometry      // nil unless the links follow from positions
	Family   *family.Family // nil unless they are generated without positions
	Shape    family.Shape

	Failed []int // the nodes that take no part
}

// Geometry says how positions become links.
type Geometry struct {
	Radio       rgg.Radio
	Power, Area float64 // in mW and m²
	Rayleigh    bool
	Shadowing   float64 // in dB
}

// fadingCut is the factor by which a link's least power may exceed the power, before
// package rgg leaves the link out under Rayleigh fading.
const fadingCut = 10

// reach returns the radius of a disc that holds as many nodes as a node has links.
func (g *Geometry) reach() float64 {
	power := g.Power
	if g.Rayleigh {
		power *= fadingCut
	}
	spread := g.Shadowing * math.Ln10 / 10 / g.Radio.Exponent // of the log of the radius
	return g.Radio.Radius(power) * fmath.Exp(spread*spread)
}

// Dataset is a user's network file, already read.
type Dataset struct {
	Digest    string // covers the bytes, and the options that they were read with
	Names     []string
	Graph     *graph.Graph // nil for positions alone
	Positions []rgg.Point  // may be nil if there is a Graph

	// A recording has Steps and one of the two functions. Graph is then the mean of
	// its links, or Positions the first of its tracks.
	Steps  int
	Replay func() Replay
	Tracks func() Tracks
}

// Cursor walks through a recording.
type Cursor interface {
	Next() bool    // goes to the next step, at first to step 0; false past the end
	Changed() bool // the step differs from the one before
	Rewind()       // goes back to before step 0
}

// Replay is a cursor in a recording of links.
type Replay interface {
	Cursor
	Links() (index []int32, value []float64) // those above 0; the index is into the Graph's
}

// Tracks is a cursor in a recording of positions.
type Tracks interface {
	Cursor
	Positions() []rgg.Point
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
	Burst    float64 // B, at least 1
	Noise    mac.Noise
	Part     string // how a config chooses the model
	Identity string // its settings but p
}

// Fixed is the Success of a model in which p does not depend on the degree.
func Fixed(p float64) func(float64) float64 { return func(float64) float64 { return p } }

// Size guesses the numbers of nodes and links, without building anything.
func (p Phase) Size() (nodes, links float64) {
	nodes = float64(p.Nodes)
	if p.Family != nil {
		return nodes, p.Family.Links(p.Shape)
	}
	if p.Geometry == nil {
		return nodes, float64(len(p.Data.Graph.Links()))
	}
	degree := mac.Degree(p.Geometry.reach(), nodes/p.Geometry.Area)
	if math.IsInf(degree, 1) && p.Geometry.Area == 0 { // nodes on a line have no density
		degree = 10
	}
	return nodes, nodes * min(degree, nodes-1) / 2
}
