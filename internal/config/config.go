// Package config turns a TOML file into sweep points, and finds every mistake in
// it before anything runs. What is made of the results, such as plots, is left
// to the caller, who declares a [Section] for each kind of table.
//
// A config passes through three stages. A document is the TOML with its line
// numbers. A draft holds the keys, each checked alone, with the overrides on
// top. A plan holds the points with their networks, checked as a whole.
package config

import (
	"io/fs"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Options say where configs are read from, and what overrides them.
type Options struct {
	// Set holds the arguments of --set, each KEY=VALUE. A file named here is
	// always on disk, and relative to the working folder.
	Set []string
	// FS, if not nil, holds the configs and their networks in place of the disk.
	FS fs.FS
	// Sections are the [[tables]] that a config may have beside [[phase]].
	Sections []Reader
}

// Config is a valid config, ready to run.
type Config struct {
	Name        string // the file's name without .toml, which names the outputs
	Path        string // as given to Load
	Title       string // Name, if the file has none
	Description string
	Departure   string   // how the config departs from the paper
	Expect      []string // the kinds of finding that it shows on purpose

	Swept  []*setting.Key         // in the file's order
	Points []experiments.Settings // the last swept key varies fastest; Values has every swept key
	Shape  *results.Table         // the results to come, with all means 0

	Parameters []Parameter // every key that applies at some point, in the order of [Keys]
	Phases     []Phase
	Inputs     []Input
	Programs   []Program // that the runs would start
	Warnings   []string  // what an override has made pointless, and text in a guessed encoding

	onDisk []string // the config and its inputs, which no output may replace
	tables map[Reader][]*decoded
}

// OnDisk returns the paths of the config and its inputs, unless they are embedded.
func (c *Config) OnDisk() []string { return c.onDisk }

// Parameter is a key with its resolved value.
type Parameter struct {
	Key     *setting.Key
	Values  []setting.Value // several if Swept (in step, for paired keys), or if the points differ in their default
	Swept   bool
	Default bool // the config does not set it
}

// Phase is what one [[phase]] table changes.
type Phase struct {
	Start      int
	Parameters []Parameter
}

// Input is a file that a config reads.
type Input struct {
	Path   string   // as written
	SHA256 string   // of its bytes, in hexadecimal
	Notes  []string // how it was read
}
