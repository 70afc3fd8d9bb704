package schema

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var independentLinks = &LinkModel{
	Declaration: Declaration{
		Name: "independent", Doc: "Each link fails by itself.",
		Keys: []*setting.Key{pKey, oneWayKey},
	},
	Resolve: independent, Cost: 1,
}

func independent(v setting.Values) scenario.Links {
	oneWay := v.Bool(oneWayKey)
	return scenario.Links{
		Success: scenario.Fixed(v.Float(pKey)), OneWay: oneWay, Uniform: true,
		Model: func(p float64) mac.Model { return mac.Independent{P: p, OneWay: oneWay} },
	}
}
