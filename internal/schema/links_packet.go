package schema

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var packetLinks = &LinkModel{
	Declaration: Declaration{
		Name: "packet", Doc: "Every node picks a channel in each step, and packets collide at the receiver. Failures are one-way and correlated.",
		Keys: []*setting.Key{pKey, channelsKey},
	},
	Resolve: func(v setting.Values) scenario.Links {
		channels := v.Int(channelsKey)
		return scenario.Links{
			Success: scenario.Fixed(v.Float(pKey)), OneWay: true, Peaked: true,
			Model: func(p float64) mac.Model { return mac.Packet{Channels: channels, P: p} },
		}
	},
	Cost: 40,
}
