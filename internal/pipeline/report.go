package pipeline

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/fiedler/fiedler/internal/report"
	"github.com/fiedler/fiedler/internal/results"
)

// newReport returns what the gallery shows. It takes only manifests, so that
// earlier results look like new ones.
func newReport(manifests []*results.Manifest) report.Report {
	r := report.Report{Title: "Results"}
	grouped := len(manifests) > 0 && manifests[0].Group != ""
	if grouped {
		r.Title = "Connectivity of networks with random link failures"
		r.Description = "Written by runexp reproduce. Each claim is tested against the data behind its figure."
	}
	for _, m := range manifests {
		c := newSection(m)
		if grouped {
			c.Group = groupHeading(m.Group)
		}
		r.Configs = append(r.Configs, c)
	}
	return r
}

func groupHeading(group string) string {
	switch group {
	case paperGroup:
		return "The paper's figures"
	case "":
		return "Other results"
	}
	letters := []rune(group)
	return strings.ToUpper(string(letters[:1])) + string(letters[1:])
}

func newSection(m *results.Manifest) report.Config {
	c := report.Config{
		Name: m.Name, Title: m.Title, Description: m.Description,
		FromPaper: m.Group == paperGroup, Departure: m.Departure, Summary: m.Summary, Expected: m.Expected,
		Warnings: m.Warnings, Data: []string{m.Data, manifestName(m)},
		Parameters: parameters(m.Settings, ""),
	}
	if m.RunData != "" {
		c.Data = append(c.Data, m.RunData)
	}
	for _, t := range m.Tables {
		c.Tables = append(c.Tables, report.Table(t))
	}
	for _, phase := range m.Phases {
		c.Parameters = append(c.Parameters, parameters(phase.Settings, fmt.Sprintf(" from step %d", phase.Start))...)
	}
	for _, f := range m.Figures {
		c.Figures = append(c.Figures, report.Figure(f))
	}
	for _, v := range m.Checks {
		c.Claims = append(c.Claims, report.Claim{Text: v.Claim, Measured: v.Measured, Passed: v.Passed, AgainstPaper: v.AgainstPaper, Tie: v.Tie})
	}
	return c
}

func parameters(settings []results.Setting, suffix string) []report.Parameter {
	out := make([]report.Parameter, len(settings))
	for i, s := range settings {
		out[i] = report.Parameter{Key: s.Key + suffix, Value: valueText(s.Value), Unit: s.Unit, Default: s.Default}
	}
	return out
}

// valueText writes a setting for people. A long list shows its ends.
func valueText(value json.RawMessage) string {
	var (
		text string
		list []json.RawMessage
	)
	if json.Unmarshal(value, &text) == nil {
		return text
	}
	if json.Unmarshal(value, &list) != nil {
		return string(value)
	}
	parts := make([]string, len(list))
	for i, v := range list {
		parts[i] = valueText(v)
	}
	if n := len(parts); n > 12 {
		return fmt.Sprintf("%s, …, %s (%d values)", strings.Join(parts[:3], ", "), parts[n-1], n)
	}
	return strings.Join(parts, ", ")
}
