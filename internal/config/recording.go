package config

import (
	"fmt"
	"io"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/trace"
)

// stepKeys has, for each key that names a recording, the one that cuts it into steps.
var stepKeys = map[*setting.Key]*setting.Key{schema.TraceKey: schema.StepKey, schema.TracksKey: schema.TracksStepKey}

var datesKey = &setting.Key{
	Name: "network.dates", Type: setting.Choice, Choices: trace.DateOrders, Unset: "the only order that fits",
	Doc: "The order of day, month and year in a recording's dates.",
}

// readRecording fills in what data has only for a recording, and returns the rest.
func readRecording(f io.Reader, r reading, data *scenario.Dataset) (*netfile.Network, error) {
	recording, err := trace.Read(f, r.path, r.options)
	switch {
	case err != nil:
		return nil, err
	case r.options.Expect == netfile.Positions:
		data.Tracks = func() scenario.Tracks { return recording.Mover() }
	case recording.MaxValue > 1:
		return nil, fmt.Errorf("%s has values up to %g, and a replay needs probabilities; say what they are with network.values", r.path, recording.MaxValue)
	default:
		data.Replay = func() scenario.Replay { return recording.Cursor() }
	}
	data.Steps = recording.Steps
	return &recording.Network, nil
}
