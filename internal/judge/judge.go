// Package judge says what came out of a config, and where its results are poor.
//
// It goes by what was measured. A warning that the settings alone gave is a forecast: it
// stands where the results are poor, and is only a note where they are good. Causes and
// remedies come from the parts, through [schema.Advise]. docs/warnings.md lists every rule.
package judge

import (
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
)

// Kind is a way in which results can be poor. A config can expect it by name.
type Kind string

// The kinds of finding.
const (
	Error         Kind = "error"         // the estimate is far from the exact value
	Undercoverage Kind = "undercoverage" // intervals hold the exact value too rarely
	Disconnection Kind = "disconnection" // the power left the network split
	Shortfall     Kind = "shortfall"     // a search ends far from the maximum, or a controller off its target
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

// Verdict is the judgement of one point.
type Verdict struct {
	Place    string // such as "links.p = 0.5"; empty for the only point
	Findings []Finding
	Notes    []string // worth knowing, though the results are good
}

// Judgement is that of a config.
type Judgement struct {
	Summary []string  // a few lines of what came out
	Points  []Verdict // one for each point
}

// Config judges the results t, whose points have the given settings.
func Config(settings []experiments.Settings, t *results.Table) Judgement {
	j := Judgement{Points: make([]Verdict, len(t.Points))}
	var s summary
	for i, place := range places(t) {
		p := &point{settings: settings[i], plan: schema.Resolve(settings[i]), outcome: &t.Points[i], peers: len(t.Points)}
		p.Place = place
		p.judge()
		j.Points[i] = p.Verdict
		s.add(place, p.lines)
	}
	j.Summary = s.text()
	return j
}

func (p *point) judge() {
	switch {
	case p.runs() == 0: // all diverged, which the caller reports
	case p.plan.Kind == schema.Exact:
		p.exact()
	case p.plan.Kind == schema.Estimate:
		p.accuracy()
		p.coverage()
	case p.plan.Kind == schema.Control:
		p.control()
	default:
		p.maximize()
	}
	p.weighForecasts()
	if p.plan.Noisy && p.plan.Method.Silent {
		remedy := `"flooding", which sends its counts`
		if p.links().OneWay {
			remedy = `"spi"` // flooding needs two-way links
		}
		p.Findings = append(p.Findings, Finding{Assumptions, "links.noise and links.bits do not act on " + p.plan.Method.Part +
			", which passes no number over the links, so its results show nothing about them; set estimator.method = " + remedy})
	}
}

func (p *point) links() scenario.Links { return p.plan.Scenario.Phases[0].Links }

// weighForecasts adds the warnings that the runs came with.
func (p *point) weighForecasts() {
	// The vector is not judged, so a good λ₂ does not refute a warning where it is recorded.
	recordsVector := p.plan.Kind == schema.Estimate && (p.plan.Node >= 0 || p.plan.Decay)
	refuted := len(p.Findings) == 0 && p.outcome.Diverged == 0 && !recordsVector
	despite := "the results are good despite this: "
	if len(p.Notes) > 0 { // one of them may say that they are not
		despite = ""
	}
	for _, text := range p.outcome.Warnings {
		measured := slices.ContainsFunc(p.outcome.Series, func(s results.Series) bool { return s.Metric.Warning == text })
		if refuted && !measured {
			p.Notes = append(p.Notes, despite+text)
		} else {
			p.Findings = append(p.Findings, Finding{Assumptions, text})
		}
	}
}

// find adds a finding, with the advice for its trouble.
func (p *point) find(kind Kind, measured string, t schema.Trouble) {
	p.Findings = append(p.Findings, Finding{kind, p.explain(measured, t)})
}

func (p *point) explain(measured string, t schema.Trouble) string {
	a := schema.Advise(p.settings, t)
	return measured + ", probably because " + a.Cause + "; " + strings.Join(a.Remedies, "; or ")
}
