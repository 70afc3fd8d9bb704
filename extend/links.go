package extend

import (
	"slices"

	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
)

// LinkModel is a choice of links.model. Its first fields are as in [Estimator].
type LinkModel struct {
	Name, Doc string
	Keys      []Key // in the table links; a phase may change them
	Validate  func(Values) error

	// New makes the model, which all runs share. [mac.FromRule] gives one without lanes.
	New func(Values) mac.Model
	// Peaked says that λ₂(L̄) falls again at a high power, as the kind maximize needs.
	Peaked bool
}

func (m LinkModel) register() error {
	d := declared{"links", "links.model", m.Name, m.Doc, m.Keys, m.validate, "", ""}
	return d.add(func(declaration schema.Declaration) error {
		if m.New == nil {
			return errNoNew
		}
		return schema.RegisterLinkModel(&schema.LinkModel{
			Declaration: declaration, Cost: 40,
			Resolve: func(v setting.Values) scenario.Links {
				model, losses, _ := m.build(d.values(v), d.label()) // validation reports the error
				return scenario.Links{
					Success: scenario.Fixed(losses.P), Model: func(p float64) mac.Model { return rescale(model, losses, p) },
					OneWay: losses.OneWay, Peaked: m.Peaked, Foreign: true,
				}
			},
		})
	})
}

func (m LinkModel) validate(v Values) error {
	if m.Validate != nil {
		if err := m.Validate(v); err != nil {
			return err
		}
	}
	_, err := must(m.New(v)).Losses()
	return err
}

func (m LinkModel) build(v Values, label string) (model mac.Model, losses mac.Independent, err error) {
	defer fault.Catch(&err, label)
	model = must(m.New(v))
	losses, err = model.Losses()
	return model, losses, err
}

// rescale returns a model with p in place of the P of its losses. A scenario solves
// at p = 1, and sets p itself wherever the power changes.
func rescale(model mac.Model, losses mac.Independent, p float64) mac.Model {
	if p == losses.P || losses.P == 0 { // at 0, the scenario multiplies every answer by 0
		return model
	}
	return rescaled{model, losses, p}
}

type rescaled struct {
	mac.Model
	given mac.Independent
	p     float64
}

func (m rescaled) Losses() (mac.Independent, error) {
	return mac.Independent{P: m.p, OneWay: m.given.OneWay}, nil
}

func (m rescaled) Reception(g *graph.Graph) []float64 { return m.scale(m.Model.Reception(g)) }

func (m rescaled) Mean(g *graph.Graph) (forward, backward []float64) {
	if byLink, ok := m.Model.(interface {
		Mean(*graph.Graph) (forward, backward []float64)
	}); ok {
		forward, backward = byLink.Mean(g)
	}
	return m.scale(forward), m.scale(backward)
}

func (m rescaled) scale(probabilities []float64) []float64 {
	scaled := slices.Clone(probabilities)
	for i := range scaled {
		scaled[i] = scaled[i] / m.given.P * m.p
	}
	return scaled
}
