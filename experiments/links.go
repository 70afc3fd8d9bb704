package experiments

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var linkModels = choice[*linkModel]{key: &setting.Key{
	Name: "links.model", Type: setting.Choice, Symbol: "Link model", Doc: "How links fail.",
}}

// linkModel is a way for links to fail.
type linkModel struct {
	part
	// success returns the probability p of the model's independent losses, as a
	// function of the mean degree (25).
	success func(v setting.Values) func(degree float64) float64
	build   func(v setting.Values, p float64) mac.Model
	oneWay  func(v setting.Values) bool
	uniform bool    // L̄ = p·L
	peaked  bool    // λ₂(L̄) falls again at a high power
	cost    float64 // of a link in a step, where independent is 1
}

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
