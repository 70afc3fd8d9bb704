// Package study loads a config together with what is to be made of its results.
// A new kind of [[table]] takes a config.Section here, and a field of Study.
package study

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/check"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/figure"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/table"
)

// Study is a valid config with its sections.
type Study struct {
	*config.Config
	Plots  []figure.Plot // with defaults filled in and unique names
	Checks []check.Check
	Tables []table.Table // with unique names
}

var plots = &config.Section[figure.Plot]{
	Name: "plot", Spoiled: "is left out",
	Validate: func(t config.Table[figure.Plot], earlier []config.Table[figure.Plot], shape *results.Table) []setting.Problem {
		before := make([]figure.Plot, len(earlier))
		for i, e := range earlier {
			before[i] = e.Value
		}
		return slices.Concat(nameProblems("plot", t, earlier, plotName, chart.Formats()), t.Value.Validate(shape), t.Value.ValidatePanels(before, shape))
	},
}

func plotName(p *figure.Plot) *string { return &p.Name }

var checks = &config.Section[check.Check]{
	Name: "check", Spoiled: "cannot be tested, and will fail",
	Validate: func(t config.Table[check.Check], _ []config.Table[check.Check], shape *results.Table) []setting.Problem {
		if t.Doubtful {
			return t.Value.ValidateNames(shape)
		}
		return t.Value.Validate(shape)
	},
}

var tables = &config.Section[table.Table]{
	Name: "table", Spoiled: "is left out",
	Validate: func(t config.Table[table.Table], earlier []config.Table[table.Table], shape *results.Table) []setting.Problem {
		return append(nameProblems("table", t, earlier, tableName, table.Formats()), t.Value.Validate(shape)...)
	},
}

func tableName(t *table.Table) *string { return &t.Name }

// Load reads and validates the config at path. An error is always [config.Problems].
func Load(path string, o config.Options) (*Study, error) {
	studies, err := LoadAll([]string{path}, o)
	if err != nil {
		return nil, err
	}
	return studies[0], nil
}

// LoadAll is Load for configs that run together, as in [config.LoadAll].
func LoadAll(paths []string, o config.Options) ([]*Study, error) {
	o.Sections = []config.Reader{plots, checks, tables}
	configs, err := config.LoadAll(paths, o)
	if err != nil {
		return nil, err
	}
	studies := make([]*Study, len(configs))
	for i, c := range configs {
		s := &Study{Config: c, Plots: figure.Join(named(plots.Of(c), c.Name, plotName)), Tables: named(tables.Of(c), c.Name, tableName)}
		s.completePlots()
		for _, t := range checks.Of(c) {
			s.Checks = append(s.Checks, t.Value)
		}
		studies[i] = s
	}
	return studies, nil
}

// completePlots adds the default plot if there is none, and what a plot must know
// of the config.
func (s *Study) completePlots() {
	first := s.Points[0]
	if len(s.Plots) == 0 {
		plot := figure.Default(first.Values.Text(experiments.KindKey), s.Shape)
		plot.Name = s.Name
		// The user asked for no plot, so one that cannot be drawn is no reason to refuse.
		if problems := plot.Validate(s.Shape); len(problems) > 0 {
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s: there will be no figure without a [[plot]] table, since the default one does not fit: %s",
				s.Path, problems[0].Message))
			return
		}
		s.Plots = []figure.Plot{plot}
	}
	for i := range s.Plots {
		s.Plots[i].Deployments = first.Deployments()
	}
}

// DataFile returns the name of the CSV of statistics.
func (s *Study) DataFile() string { return s.Name + ".csv" }

// ManifestFile returns the name of the manifest.
func (s *Study) ManifestFile() string { return s.Name + ".json" }

// RunsFile returns the name of the CSV of runs, which is written if [Study.RecordsRuns].
func (s *Study) RunsFile() string { return s.Name + "-runs.csv" }

// RecordsRuns reports whether any point keeps the values of its runs.
func (s *Study) RecordsRuns() bool {
	return slices.ContainsFunc(s.Points, experiments.Settings.RecordsRuns)
}

// Files returns the names of all outputs, with each plot in each of the formats, such as "png".
func (s *Study) Files(formats []string) []string {
	files := []string{s.DataFile(), s.ManifestFile()}
	if s.RecordsRuns() {
		files = append(files, s.RunsFile())
	}
	for _, p := range s.Plots {
		for i, format := range formats {
			if !slices.Contains(formats[:i], format) {
				files = append(files, p.Name+"."+format)
			}
		}
	}
	for _, t := range s.Tables {
		for _, format := range table.Formats() {
			files = append(files, t.Name+"."+format)
		}
	}
	return files
}

// Runs returns the number of runs of all points.
func (s *Study) Runs() int {
	runs := 0
	for _, p := range s.Points {
		runs += p.Runs() * p.Deployments()
	}
	return runs
}
