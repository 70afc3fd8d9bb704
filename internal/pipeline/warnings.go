package pipeline

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/judge"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/pipeline/study"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/sweep"
)

// addFindings adds the summary of t, its diverged runs, and each kind of finding
// once, as a warning unless the config expects it.
func addFindings(m *results.Manifest, s *study.Study, t *results.Table) {
	var (
		warnings, expected, notes sweep.Tally
		diverged                  sweep.Group
	)
	judged := judge.Config(s.Points, t)
	m.Summary = judged.Summary
	for i, p := range t.Points {
		isExpected := map[bool][]string{}
		for _, f := range judged.Points[i].Findings {
			expects := slices.Contains(s.Expect, string(f.Kind))
			isExpected[expects] = append(isExpected[expects], f.Text)
		}
		name := judged.Points[i].Place
		warnings.Add(name, isExpected[false])
		expected.Add(name, isExpected[true])
		notes.Add(name, judged.Points[i].Notes)
		if p.Diverged > 0 {
			if diverged.Count++; diverged.Count == 1 {
				diverged.Place = name
			}
			m.Diverged += p.Diverged
		}
	}
	for _, g := range notes.Groups {
		m.Summary = append(m.Summary, "note: "+locate(g, len(t.Points)))
	}
	for _, g := range expected.Groups {
		m.Expected = append(m.Expected, locate(g, len(t.Points)))
	}
	if m.Diverged > 0 {
		diverged.Text = fmt.Sprintf("%s diverged out of %d; the statistics leave them out, which biases them; take smaller steps",
			phrase.Count(m.Diverged, "run"), m.Runs)
		m.Warnings = append(m.Warnings, locate(diverged, len(t.Points)))
	}
	for _, g := range warnings.Groups {
		m.Warnings = append(m.Warnings, locate(g, len(t.Points)))
	}
}

// locate puts before a warning the points at which it was given.
func locate(g sweep.Group, points int) string {
	switch {
	case g.Place == "":
		return g.Text
	case g.Count == 1:
		return fmt.Sprintf("at %s: %s", g.Place, g.Text)
	}
	return fmt.Sprintf("at %d of %d points, first at %s: %s", g.Count, points, g.Place, g.Text)
}
