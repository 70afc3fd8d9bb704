package figure

import (
	"errors"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Sweep is what is known of a config's results before it runs.
type Sweep struct {
	Keys   []*setting.Key // the swept keys
	Points []SweepPoint
}

// SweepPoint is one combination of the swept keys.
type SweepPoint struct {
	Values  []setting.Value       // one for each of Sweep.Keys
	Metrics []*experiments.Metric // those that the point will record
}

// Validate returns the mistakes in p. Each problem's Key is the TOML name of a
// field of p. Name is left to the caller, who knows the other outputs.
func (p Plot) Validate(s Sweep) []setting.Problem { return nil }

// Defaults returns the plots of a config that has none. kind is the value of
// its experiment key.
func Defaults(kind string, s Sweep) []Plot { return nil }

// NeedsPicture reports whether p draws the network of the point at which keys
// have the given values, so that the point's Picture must be set.
func (p Plot) NeedsPicture(keys []*setting.Key, values []setting.Value) bool {
	return p.Type == Network && p.Where.Admits(keys, values)
}

// Figure is a plot of particular results.
type Figure struct {
	Chart    chart.Chart // for chart.Render, in each format
	Caption  string      // markup: the plot's own, or a description
	Warnings []string    // what could not be drawn
}

// New draws p, which has passed Validate, from the results t.
func New(p Plot, t *results.Table) (*Figure, error) {
	return nil, errors.New("figure: drawing is not available yet")
}

// Render returns the file that shows p in one of [chart.Formats].
func Render(p Plot, t *results.Table, format string) ([]byte, error) {
	f, err := New(p, t)
	if err != nil {
		return nil, err
	}
	return chart.Render(f.Chart, format)
}
