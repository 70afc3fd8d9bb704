// Package figure turns a [[plot]] table and the results of a sweep into a chart.
package figure

import "github.com/fiedler/fiedler/internal/results"

// The types of plot.
const (
	Lines   = "lines"
	HeatMap = "heatmap"
	Network = "network"
)

// Iteration is the value of Plot.X that draws traces.
const Iteration = "iteration"

// DeploymentsKey names the key that averages over networks. Above 1, a standard
// error is that between the networks, and not between the runs.
const DeploymentsKey = "network.deployments"

// Plot is a [[plot]] table. An empty or nil field was not set.
type Plot struct {
	Name           string         `toml:"name" doc:"Name of the figure's files, without folder or extension. The default is the config's NAME, then NAME-2 and so on."`
	Type           string         `toml:"type" choices:"lines,heatmap,network" default:"lines" doc:"What to draw: curves, a metric over two swept keys, or the network coloured by its Fiedler vector."`
	Title          string         `toml:"title" doc:"Text above the figure. Here and in all labels, $…$ holds maths."`
	Caption        string         `toml:"caption" doc:"Text below the figure in the report. The default describes the axes and the runs."`
	X              string         `toml:"x" doc:"Horizontal axis: iteration, a swept key or a metric. The default is iteration if y is traced, else the swept key with most values."`
	Y              []string       `toml:"y" doc:"One metric or several. The default is estimate, or exact for exact and maximize. In a heat map, the swept key of the vertical axis."`
	Z              string         `toml:"z" doc:"The metric that colours a heat map."`
	Reference      []string       `toml:"reference" doc:"Metrics drawn dashed in each curve's colour, or once in black if they are equal for all curves."`
	Where          results.Filter `toml:"where" doc:"Draw only these values of swept keys, as in { \"links.p\" = [1, 0.5] }."`
	Label          string         `toml:"label" doc:"Legend entry of each curve. {links.p} stands for the value of a swept key, and {exact} for the last value of a metric."`
	ReferenceLabel []string       `toml:"reference_label" doc:"Legend entry of each reference. The default is its symbol."`
	XLabel         string         `toml:"xlabel" doc:"Label of the horizontal axis. The default is the symbol and unit of x."`
	YLabel         string         `toml:"ylabel" doc:"Label of the vertical axis. The default is the symbol and unit of y."`
	ZLabel         string         `toml:"zlabel" doc:"Label of the colour bar of a heat map or network."`
	XScale         string         `toml:"xscale" choices:"linear,log" doc:"Scale of the horizontal axis. The default is linear, or log for swept values that span decades."`
	YScale         string         `toml:"yscale" choices:"linear,log" default:"linear" doc:"Scale of the vertical axis."`
	ZScale         string         `toml:"zscale" choices:"linear,log" default:"linear" doc:"Scale of a heat map's colours."`
	XMin           *float64       `toml:"xmin" doc:"Left end of the horizontal axis. The default fits the data."`
	XMax           *float64       `toml:"xmax" doc:"Right end of the horizontal axis. The default fits the data."`
	YMin           *float64       `toml:"ymin" doc:"Lower end of the vertical axis. The default fits the data."`
	YMax           *float64       `toml:"ymax" doc:"Upper end of the vertical axis. The default fits the data, less a spike in the first iterations."`
	ZMin           *float64       `toml:"zmin" doc:"Lower end of a heat map's colours. The default fits the data."`
	ZMax           *float64       `toml:"zmax" doc:"Upper end of a heat map's colours. The default fits the data."`
	Width          *float64       `toml:"width" default:"4.8" doc:"Width in inches, from 2 to 20. Text keeps its size."`
	Height         *float64       `toml:"height" doc:"Height in inches, from 1.5 to 20. The default follows the width."`
	Legend         string         `toml:"legend" choices:"auto,top-right,top-left,bottom-right,bottom-left,above,none" default:"auto" doc:"Place of the legend. With auto it stays clear of the data."`
	Band           *bool          `toml:"band" default:"true" doc:"Show the 95% interval of each mean."`

	// Deployments is the config's value of [DeploymentsKey], unless that is swept.
	Deployments int `toml:"-"`
}
