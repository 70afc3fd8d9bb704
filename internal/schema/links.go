package schema

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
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
	links.Part = linkModels.label(v)
	for _, k := range model.applicable(v) {
		if k != pKey {
			links.Identity += " " + k.Format(v.Get(k))
		}
	}
	return links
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
