// Package judge says what came out of a config, and where its results are poor.
package judge

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
)

// Kind is a way in which results can be poor. A config can expect it by name.
type Kind string

// The kinds of finding.
const (
	Error         Kind = "error"         // the estimate is far from the exact value
	Undercoverage Kind = "undercoverage" // intervals hold the exact value too rarely
	Disconnection Kind = "disconnection" // the power left the network split
	Shortfall     Kind = "shortfall"     // a search ends far from the maximum
	Assumptions   Kind = "assumptions"   // the settings break the theory
)

// Kinds returns the name of every kind.
func Kinds() []string {
	return []string{string(Error), string(Undercoverage), string(Disconnection), string(Shortfall), string(Assumptions)}
}

// Finding is something wrong at one point.
type Finding struct {
	Kind Kind
	Text string // what was measured, the likely cause, and a remedy
}

// Findings is the judgement of a config.
type Findings struct {
	Summary []string    // a few lines of what came out
	Points  [][]Finding // nil, or one list for each point
}

// tolerated is the largest relative error that gets no warning.
const tolerated = 0.1

// Config judges the results t, whose points have the given settings.
func Config(_ []experiments.Settings, t *results.Table) Findings {
	f := Findings{Points: make([][]Finding, len(t.Points))}
	worst := -1.0
	for i := range t.Points {
		estimate, exact := t.Points[i].Find("estimate"), t.Points[i].Find("exact")
		if estimate == nil || exact == nil || estimate.Last().Runs == 0 {
			continue
		}
		z, lambda2 := estimate.Last().Mean, exact.Last().Mean
		text := fmt.Sprintf("the mean estimate ends at %.4g, and the exact value is %.4g", z, lambda2)
		off := math.Abs(z-lambda2) / max(lambda2, 1e-9)
		if off > tolerated {
			f.Points[i] = []Finding{{Error, text + "; raise iterations"}}
		}
		if off > worst {
			if worst = off; len(t.Points) > 1 {
				text += " at the worst point, " + t.Name(i)
			}
			f.Summary = []string{text}
		}
	}
	return f
}
