package schema

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var collisionLinks = &LinkModel{
	Declaration: Declaration{
		Name: "collision",
		Doc:  "Each link fails by itself, with the probability (26). For a file of links, the mean degree stands for (25).",
		Keys: []*setting.Key{pKey, oneWayKey, channelsKey},
		Validate: func(s Settings) []setting.Problem {
			if hasGeometry(s.Values) && s.timeline()[0].area() == 0 {
				return problem(areaKey, "the positions lie on a line, so (25) has no density; give the area")
			}
			return nil
		},
	},
	Resolve: func(v setting.Values) scenario.Links {
		links, p, channels := independent(v), v.Float(pKey), v.Int(channelsKey)
		links.Success = func(degree float64) float64 { return p * mac.Collision{Channels: channels, Degree: degree}.Success() }
		links.Peaked = true
		return links
	},
	Cost: 1,
}
