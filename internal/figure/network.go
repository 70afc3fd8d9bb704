package figure

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fiedler/fiedler/internal/chart"
)

func (d *drawing) network() (*Figure, error) {
	picture := d.points[0].Picture
	if picture == nil {
		return nil, errors.New("the results hold no network")
	}
	n := &chart.Network{
		Nodes: picture.Graph.Nodes(), Names: picture.Names,
		Values: picture.Fiedler, ValueLabel: cmp.Or(d.ZLabel, "Fiedler vector"),
	}
	for _, l := range picture.Graph.Links() {
		n.Links = append(n.Links, chart.Link{From: l.I, To: l.J, Weight: l.Weight})
	}
	for _, at := range picture.Positions {
		n.Positions = append(n.Positions, chart.Point{X: at.X, Y: at.Y})
	}
	colours := "Nodes are coloured by the Fiedler vector."
	if picture.Fiedler == nil {
		colours = "It is disconnected, and has no Fiedler vector."
	}
	n.Page = d.page(fmt.Sprintf("The network of %d nodes and %d links%s. %s", n.Nodes, len(n.Links), d.heldKeys(), colours))
	return d.figure(n, n.Page), nil
}
