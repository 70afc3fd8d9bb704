package pipeline

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/sweep"
)

// addWarnings adds the diverged runs of t, and each kind of warning once.
func addWarnings(m *results.Manifest, t *results.Table) {
	var (
		warnings sweep.Tally
		diverged sweep.Group
	)
	for _, p := range t.Points {
		name := pointName(t.Keys, p.Values)
		warnings.Add(name, p.Warnings)
		if p.Diverged > 0 {
			if diverged.Count++; diverged.Count == 1 {
				diverged.Place = name
			}
			m.Diverged += p.Diverged
		}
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
