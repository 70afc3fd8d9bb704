package pipeline

import (
	"encoding/json"

	"github.com/fiedler/fiedler/internal/check"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/version"
)

func manifestName(m *results.Manifest) string { return m.Name + ".json" }

// newManifest evaluates the checks and describes the finished config.
func (p *Pipeline) newManifest(c *study.Study, t *results.Table) *results.Manifest {
	m := &results.Manifest{
		Format: results.ManifestFormat, FormatVersion: results.ManifestVersion,
		Name: c.Name, Title: c.Title, Description: c.Description, Departure: c.Departure,
		Version: version.Version(), Kernel: kernel.Name(),
		Settings: settings(c.Parameters),
		Points:   len(c.Points), Runs: c.Runs(), Data: c.DataFile(),
		// Scripts get empty lists, not null.
		Inputs: []results.Input{}, Figures: []results.Figure{}, Checks: []results.Verdict{},
		Warnings: append([]string{}, c.Warnings...),
	}
	if p.Group != nil {
		m.Group = p.Group(c.Path)
	}
	for _, s := range m.Settings {
		if s.Key == "seed" {
			m.Seed = s.Value
		}
	}
	for _, phase := range c.Phases {
		m.Phases = append(m.Phases, results.Phase{Start: phase.Start, Settings: settings(phase.Parameters)})
	}
	for _, input := range c.Inputs {
		m.Inputs = append(m.Inputs, results.Input(input))
	}
	for _, claim := range c.Checks {
		r := check.Evaluate(claim, t)
		m.Checks = append(m.Checks, results.Verdict{Claim: r.Claim, Measured: r.Measured, Passed: r.Passed, AgainstPaper: claim.AgainstPaper, Tie: r.Tie})
	}
	addFindings(m, c, t)
	return m
}

func settings(parameters []config.Parameter) []results.Setting {
	out := make([]results.Setting, len(parameters))
	for i, p := range parameters {
		values := make([]json.RawMessage, len(p.Values))
		for j, v := range p.Values {
			values[j] = results.JSONValue(p.Key, v)
		}
		out[i] = results.Setting{Key: p.Key.Name, Unit: p.Key.Unit, Default: p.Default}
		switch {
		case p.Swept:
			out[i].Value, _ = json.Marshal(values) // They are valid JSON.
		case len(values) > 0:
			out[i].Value = values[0]
		}
	}
	return out
}
