package experiments

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var collisionLinks = &linkModel{
	part: part{
		name: "collision",
		doc:  "Each link fails by itself, with the probability (26). For a file of links, the mean degree stands for (25).",
		keys: []*setting.Key{pKey, oneWayKey, channelsKey},
		validate: func(s Settings) []setting.Problem {
			if hasGeometry(s.Values) && s.timeline()[0].area() == 0 {
				return problem(areaKey, "the positions lie on a line, so (25) has no density; give the area")
			}
			return nil
		},
	},
	success: func(v setting.Values) func(float64) float64 {
		p, channels := v.Float(pKey), v.Int(channelsKey)
		return func(degree float64) float64 { return p * mac.Collision{Channels: channels, Degree: degree}.Success() }
	},
	build: buildIndependent, oneWay: askedOneWay, uniform: true, peaked: true, cost: 1,
}
