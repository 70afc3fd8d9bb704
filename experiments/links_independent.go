package experiments

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var independentLinks = &linkModel{
	part: part{
		name: "independent", doc: "Each link fails by itself.",
		keys: []*setting.Key{pKey, oneWayKey},
	},
	success: fixedSuccess, build: buildIndependent, oneWay: askedOneWay, uniform: true, cost: 1,
}

func fixedSuccess(v setting.Values) func(float64) float64 {
	p := v.Float(pKey)
	return func(float64) float64 { return p }
}

func buildIndependent(v setting.Values, p float64) mac.Model {
	return mac.Independent{P: p, OneWay: askedOneWay(v)}
}

func askedOneWay(v setting.Values) bool { return v.Bool(oneWayKey) }
