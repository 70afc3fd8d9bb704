// Package figure turns a [[plot]] table and the results of a sweep into a chart.
package figure

import "github.com/fiedler/fiedler/internal/results"

// The types of plot.
const (
	Lines   = "lines"
	HeatMap = "heatmap"
	Network = "network"
	CDF     = "cdf"
	Box     = "box"
)

// Iteration is the value of Plot.X that draws traces.
const Iteration = "iteration"

// DeploymentsKey names the key that averages over networks. Above 1, a standard
// error is that between the networks, and not between the runs.
const DeploymentsKey = "network.deployments"

// Plot is a [[plot]] table. An empty or nil field was not set. The tag "in"
// lists the types of plot that read a field, unless all do.
type Plot struct {
	Name           string         `toml:"name" doc:"Name of the figure's files, without folder or extension. The default is the config's NAME, then NAME-2 and so on."`
	Type           string         `toml:"type" in:"lines,heatmap,network,cdf,box" choices:"lines,heatmap,network,cdf,box" default:"lines" doc:"What to draw: curves, a metric over two swept keys, the network coloured by its Fiedler vector, or the runs' last values as distributions or as boxes, which need record.runs."`
	Title          string         `toml:"title" doc:"Text above the figure. Here and in all labels, $…$ holds maths."`
	Caption        string         `toml:"caption" doc:"Text below the figure in the report. The default describes the axes and the runs."`
	X              string         `toml:"x" in:"lines,heatmap,cdf,box" doc:"Horizontal axis: iteration, a swept key or a metric. The default is iteration if y is traced, else the swept key with most values. In a cdf, the metric."`
	Y              []string       `toml:"y" in:"lines,heatmap,box" doc:"One metric or several. The default is estimate, or exact for exact and maximize. In a heat map, the swept key of the vertical axis."`
	Z              string         `toml:"z" in:"heatmap" doc:"The metric that colours a heat map."`
	Reference      []string       `toml:"reference" in:"lines,box" doc:"Metrics drawn dashed in each curve's colour, or once in black if they are equal for all curves."`
	Where          results.Filter `toml:"where" in:"lines,heatmap,network,cdf,box" doc:"Draw only these values of swept keys, as in { \"links.p\" = [1, 0.5] }."`
	Label          []string       `toml:"label" in:"lines,cdf,box" doc:"Legend entry of all curves, or a list with one for each. {links.p} stands for the value of a swept key, and {exact} for the last value of a metric."`
	ReferenceLabel []string       `toml:"reference_label" in:"lines,box" doc:"Legend entry of each reference. The default is its symbol."`
	XLabel         string         `toml:"xlabel" in:"lines,heatmap,cdf,box" doc:"Label of the horizontal axis. The default is the symbol and unit of x."`
	YLabel         string         `toml:"ylabel" in:"lines,heatmap,cdf,box" doc:"Label of the vertical axis. The default is the symbol and unit of y."`
	ZLabel         string         `toml:"zlabel" in:"heatmap,network" doc:"Label of the colour bar of a heat map or network."`
	XScale         string         `toml:"xscale" in:"lines,cdf" choices:"linear,log" doc:"Scale of the horizontal axis. The default is linear, or log for swept values that span decades."`
	YScale         string         `toml:"yscale" in:"lines,cdf,box" choices:"linear,log" default:"linear" doc:"Scale of the vertical axis."`
	ZScale         string         `toml:"zscale" in:"heatmap" choices:"linear,log" default:"linear" doc:"Scale of a heat map's colours."`
	XMin           *float64       `toml:"xmin" in:"lines,cdf" doc:"Left end of the horizontal axis. The default fits the data."`
	XMax           *float64       `toml:"xmax" in:"lines,cdf" doc:"Right end of the horizontal axis. The default fits the data."`
	YMin           *float64       `toml:"ymin" in:"lines,cdf,box" doc:"Lower end of the vertical axis. The default fits the data."`
	YMax           *float64       `toml:"ymax" in:"lines,cdf,box" doc:"Upper end of the vertical axis. The default fits the data, less a spike in the first iterations."`
	ZMin           *float64       `toml:"zmin" in:"heatmap" doc:"Lower end of a heat map's colours. The default fits the data."`
	ZMax           *float64       `toml:"zmax" in:"heatmap" doc:"Upper end of a heat map's colours. The default fits the data."`
	Width          *float64       `toml:"width" default:"4.8" doc:"Width in inches, from 2 to 20. Text keeps its size."`
	Height         *float64       `toml:"height" doc:"Height in inches, from 1.5 to 20. The default follows the width."`
	Legend         string         `toml:"legend" in:"lines,cdf,box" choices:"auto,top-right,top-left,bottom-right,bottom-left,above,none" default:"auto" doc:"Place of the legend. With auto it stays clear of the data."`
	Band           *bool          `toml:"band" in:"lines" default:"true" doc:"Show the 95% interval of each mean."`
	XLine          []float64      `toml:"xline" in:"lines,cdf" doc:"Values of x to mark with a vertical line."`
	XLineLabel     []string       `toml:"xline_label" in:"lines,cdf" doc:"Text above each of those lines."`
	YLine          []float64      `toml:"yline" in:"lines,cdf,box" doc:"Values of y to mark with a horizontal line."`
	YLineLabel     []string       `toml:"yline_label" in:"lines,cdf,box" doc:"Text to the right of each of those lines."`
	XSpan          []float64      `toml:"xspan" in:"lines,cdf" doc:"The start and the end of each stretch of x to shade, as in [0, 1000]."`
	XSpanLabel     []string       `toml:"xspan_label" in:"lines,cdf" doc:"Text above each of those spans."`
	YSpan          []float64      `toml:"yspan" in:"lines,cdf,box" doc:"The start and the end of each stretch of y to shade."`
	YSpanLabel     []string       `toml:"yspan_label" in:"lines,cdf,box" doc:"Text to the right of each of those spans."`
	Panels         []string       `toml:"panels" doc:"Names of earlier plots, which become the panels (a), (b), … of this figure and get no files of their own."`
	PanelBy        string         `toml:"panel_by" in:"lines,heatmap,network,cdf,box" doc:"A swept key. Each of its values gets a panel."`
	Columns        *int           `toml:"columns" doc:"Panels side by side. The default is up to 3, as the width allows."`
	Share          []string       `toml:"share" choices:"x,y,z,none" doc:"The axes that panels share if they agree in label, scale and limits. The default is all."`
	Preset         string         `toml:"preset" choices:"ieee-column,ieee-page" doc:"Width and type size for one column of an IEEE paper (3.5 inches) or for both (7.16 inches)."`

	// Parts are the plots that Panels names, once [Join] has found them.
	Parts []Plot `toml:"-"`
	// Deployments is the config's value of [DeploymentsKey], unless that is swept.
	Deployments int `toml:"-"`
}
