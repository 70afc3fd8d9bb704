// Package trace reads a recording of a network over time, cuts it into steps,
// and says how well it was connected in them. docs/recordings.md has the rules.
//
//	text → rows with times (one file per format) → spans or moves → a Cursor or a Mover
//
// Compression, encodings, tables and names are netfile's. Memory follows the
// rows: nothing is stored for a step in which nothing changes.
package trace

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/pkg/graph"
)

// These limits keep a wrong step or a wrong file from exhausting the memory.
const (
	maxSteps   = 10_000_000
	maxRows    = 50_000_000
	maxChanges = 50_000_000
)

// DateOrders are the choices of Options.Dates.
var DateOrders = []string{"dmy", "mdy", "ymd"}

// DatesDoc describes Options.Dates, for the flag and the config key.
const DatesDoc = "order of day, month and year in the dates of a recording (default: detected)"

// Options settle what a recording leaves open. Columns may also have the roles
// time, date, end and state.
type Options struct {
	netfile.Options
	Step  float64 // above 0; in seconds if the times are dates, else in their own unit
	Dates string  // one of DateOrders; "" detects
}

// A Recording is a network in each of its steps. It is immutable, so it is safe
// for concurrent use.
type Recording struct {
	// Graph is the mean over the steps, and nil for positions that have not
	// been linked. Positions are those of the first step, and nil for links.
	netfile.Network

	Steps      int
	Step       float64 // the length of one
	Fractional bool    // some value lies between 0 and 1
	MaxValue   float64 // of any link in any step

	timeline timeline
	spans    []span // by first step, then by link
	tracks   tracks
}

// ReadFile reads the recording in the file at path.
func ReadFile(path string, o Options) (*Recording, error) {
	f, err := os.Open(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &netfile.Error{File: path, Cause: "cannot open the file: " + e.Err.Error(), Remedy: "check the path"}
	}
	defer func() { _ = f.Close() }() // nothing was written
	return Read(f, path, o)
}

// Read reads a recording from r. Errors are *netfile.Error, and call it name.
func Read(r io.Reader, name string, o Options) (*Recording, error) {
	in := &input{Options: o}
	in.Dates = strings.ToLower(o.Dates)
	switch {
	case !(o.Step > 0 && o.Step <= math.MaxFloat64):
		return nil, &netfile.Error{File: name, Cause: "a recording needs a step above 0", Remedy: "give for example " + in.spellStep(60)}
	case in.Dates != "" && !slices.Contains(DateOrders, in.Dates):
		return nil, &netfile.Error{File: name, Cause: fmt.Sprintf("dates: %q is not one of %s", o.Dates, strings.Join(DateOrders, ", "))}
	}
	in.takeColumns()
	var err error
	if in.Source, err = netfile.Open(r, name, in.Options.Options); err != nil {
		return nil, err
	}
	return in.read()
}

// An input is a file on its way through the package.
type input struct {
	Options
	*netfile.Source
	picks map[string]string // the user's columns for the roles that only recordings have
	clock clock
}

func (in *input) read() (*Recording, error) {
	in.clock = clock{in: in, order: in.Dates, least: math.Inf(1), most: math.Inf(-1)}
	read := in.readTable
	switch {
	case in.IsK7():
		read = in.readK7
	case isEvents(in.Text()):
		read = in.readEvents
	case isSetdest(in.Text()):
		read = in.readSetdest
	}
	r, err := read()
	switch {
	case err != nil:
		return nil, err
	case in.Expect == netfile.Links && r.Graph == nil:
		return nil, in.Refuse(0, "the recording has positions, not links", in.bySpelling("give a radius to link the nodes by", "name it in the [mobility] table"))
	case in.Expect == netfile.Positions && r.Graph != nil:
		return nil, in.noPositions()
	}
	return r, nil
}

func (in *input) noPositions() error {
	return in.Refuse(0, "the recording has links, not positions", in.bySpelling("leave out the radius and the radio settings", "name it in network.trace"))
}

func (in *input) bySpelling(flags, config string) string {
	if in.Spelling == netfile.ConfigKeys {
		return config
	}
	return flags
}

func (in *input) spellStep(step float64) string {
	return in.bySpelling("--step ", "network.step = ") + strconv.FormatFloat(step, 'f', -1, 64)
}

// newRecording cuts the times that the clock has read into steps.
func (in *input) newRecording(format string, names []string) (*Recording, error) {
	if len(names) == 0 || in.clock.least > in.clock.most {
		return nil, in.Refuse(0, "the recording has no usable rows", "check that the export is complete")
	}
	t, err := in.clock.timeline()
	if err != nil {
		return nil, err
	}
	return &Recording{
		Network: netfile.Network{Names: names, Format: format, SHA256: in.SHA256},
		Steps:   int(t.stepOf(in.clock.most)) + 1, Step: in.Step, timeline: t,
	}, nil
}

// describe gives r the notes and warnings. A table that was scanned twice has
// made some of its notes twice.
func (in *input) describe(r *Recording, how string) {
	for _, note := range in.Notes(how) {
		if !slices.Contains(r.Notes, note) {
			r.Notes = append(r.Notes, note)
		}
	}
	r.Warnings = in.Warnings()
}

// setLinks takes spans that are ordered by link, and the nodes of each link.
func (r *Recording) setLinks(pairs [][2]int32, spans []span) (err error) {
	links := make([]graph.Link, len(pairs))
	for _, s := range spans {
		links[s.link].Weight += float64(s.value * s.length())
		r.Fractional = r.Fractional || s.value < 1
		r.MaxValue = max(r.MaxValue, s.value)
	}
	for k, pair := range pairs {
		mean := max(links[k].Weight/float64(r.Steps), math.SmallestNonzeroFloat64)
		links[k] = graph.Link{I: int(pair[0]), J: int(pair[1]), Weight: min(mean, r.MaxValue)} // rounding must not make a probability exceed 1
	}
	r.spans = sortBy(spans, r.Steps, func(s *span) int32 { return s.first })
	r.Graph, err = graph.New(len(r.Names), links)
	return err
}

// sortBy returns the items in the order of their keys, which are below limit.
// It is a counting sort: stable, and linear in time.
func sortBy[T any](items []T, limit int, key func(*T) int32) []T {
	next := make([]int32, limit+1)
	for k := range items {
		next[key(&items[k])+1]++
	}
	for k := range limit {
		next[k+1] += next[k]
	}
	sorted := make([]T, len(items))
	for k := range items {
		place := &next[key(&items[k])]
		sorted[*place] = items[k]
		*place++
	}
	return sorted
}
