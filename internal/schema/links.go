package schema

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var linkModels = choice[*LinkModel]{key: &setting.Key{
	Name: "links.model", Type: setting.Choice, Symbol: "Link model", Doc: "How links fail.",
}}

// LinkModel is a way for links to fail.
type LinkModel struct {
	Declaration
	Resolve func(v setting.Values) scenario.Links
	Cost    float64 // of a link in a step, where independent is 1
}

// linksOf returns the link model that v chooses.
func linksOf(v setting.Values) scenario.Links {
	model := linkModels.chosen(v)
	links := model.Resolve(v)
	links.Part, links.Burst = linkModels.label(v), 1
	if simulating(v) {
		links.Burst, links.Noise = v.Float(burstKey), mac.Noise{StdDev: v.Float(noiseKey), Bits: v.Int(bitsKey)}
	}
	for _, k := range model.applicable(v) {
		if k != pKey {
			links.Identity += " " + k.Format(v.Get(k))
		}
	}
	return links
}

// linkCost returns that of a link in a step, where an independent one is 1.
func (s Settings) linkCost() float64 {
	cost := linkModels.chosen(s.Values).Cost
	if linksOf(s.Values).Noise != (mac.Noise{}) {
		cost += 80
	}
	return cost
}

// Keys that act on the draws of every model.
var (
	burstKey = &setting.Key{
		Name: "links.burst", Type: setting.Float, Symbol: "$B$", Range: between(1, 1e9), Default: setting.Number(1),
		Doc: "Each link is a two-state Markov chain (Gilbert–Elliott) with the same mean and the lag-1 correlation 1 − 1/B.",
	}
	noiseKey = &setting.Key{
		Name: "links.noise", Type: setting.Float, Symbol: "Noise", Range: between(0, 1e6),
		Doc: "The standard deviation of Gaussian noise on every number that a node receives.",
	}
	bitsKey = &setting.Key{
		Name: "links.bits", Type: setting.Int, Symbol: "Bits", Range: between(1, 53), Unset: "not rounded",
		Doc: "The significant binary digits to which every number is rounded before it is sent.",
	}

	drawKeys = []*setting.Key{burstKey, noiseKey, bitsKey}
)

// Keys of several models.
var (
	pKey = &setting.Key{
		Name: "links.p", Type: setting.Float, Symbol: "$p_c$", Range: between(0, 1), Default: setting.Number(1), Phased: true,
		Doc: "The probability that a link is on. It multiplies a file's own probabilities, and those of collisions.",
	}
	oneWayKey = &setting.Key{
		Name: "links.one_way", Type: setting.Bool, Symbol: "One-way",
		Doc: "The two directions of a link fail separately.",
	}
	channelsKey = &setting.Key{
		Name: "links.channels", Type: setting.Int, Symbol: "$M$", Range: between(2, 1<<16), Default: setting.Number(15), Phased: true,
		Doc: "The number of channels that nodes pick from.",
	}
)
