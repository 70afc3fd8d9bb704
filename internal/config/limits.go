package config

import "github.com/fiedler/fiedler/internal/config/document"

const (
	maxFileSize = 1 << 20
	maxTables   = 200
	maxEntries  = 200
	maxPoints   = 100_000
	maxText     = 10_000
	maxValues   = 5_000_000
	maxRows     = 20_000_000
	maxMemory   = 8 << 30
)

// Limit is a size past which a config is refused.
type Limit struct {
	Name      string
	Most      int
	Unit, Doc string
}

// Limits lists them all but those of single values, which are ranges of keys.
func Limits() []Limit {
	return []Limit{
		{"size", maxFileSize >> 20, "MiB", "Size of a config file."},
		{"text", maxText, "characters", "Length of a title, a label or any other text."},
		{"nesting", document.MaxDepth, "", "Tables and lists within each other."},
		{"tables", maxTables, "", "Phases, plots, checks and tables of a config, each."},
		{"entries", maxEntries, "", "Entries of an open table, such as [estimator.params]."},
		{"points", maxPoints, "", "Combinations of the swept keys."},
		{"values", maxValues, "", "Settings of all points: points × (phases + 1) × the keys that are set, counted as at least 8."},
		{"rows", maxRows, "", "Rows of a config's CSV: points × metrics × samples. Also those of its file of runs: runs × metrics."},
		{"memory", maxMemory >> 30, "GiB", "Estimated memory that one worker needs for the network and its runs."},
	}
}
