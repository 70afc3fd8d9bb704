package experiments

import (
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
)

var packetLinks = &linkModel{
	part: part{
		name: "packet", doc: "Every node picks a channel in each step, and packets collide at the receiver. Failures are one-way and correlated.",
		keys: []*setting.Key{pKey, channelsKey},
	},
	success: fixedSuccess,
	build:   func(v setting.Values, p float64) mac.Model { return mac.Packet{Channels: v.Int(channelsKey), P: p} },
	oneWay:  func(setting.Values) bool { return true },
	peaked:  true, cost: 40,
}
