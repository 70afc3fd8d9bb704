package extend

import (
	"errors"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

// Estimator is a choice of estimator.method. It has one of Node, Run and Method.
type Estimator struct {
	Name, Doc string // the name is of small letters, digits and underscores
	Keys      []Key  // in the table estimator
	// Validate refuses values that the keys' ranges allow. It may be nil.
	Validate func(Values) error
	// Cause and Remedy complete the warning about a poor result: "…, probably because
	// CAUSE; REMEDY". Without them it gives general advice.
	Cause, Remedy string

	// Node makes one node of a distributed method. The metrics rounds and scalars count its cost.
	Node func(Values, spi.NodeStart) spi.Node
	// Run makes one run of a centralized method. Noise reaches it only through [spi.Links.Mul].
	Run func(Values, spi.RunStart) spi.Run
	// Method makes a method that works on all lanes at once, and counts its own cost.
	Method func(Values) spi.Method

	// TwoWay refuses links that fail one way, under which consensus misses the average.
	TwoWay bool
}

// estimatorCost guesses that of a step without lanes, where Table 1 is 1. It only sizes units of work.
const estimatorCost = 100

func (e Estimator) register() error {
	d := declared{"estimator", "estimator.method", e.Name, e.Doc, e.Keys, e.Validate, e.Cause, e.Remedy}
	return d.add(func(declaration schema.Declaration) error {
		if given := count(e.Node != nil, e.Run != nil, e.Method != nil); given != 1 {
			return errors.New("set exactly one of the fields Node, Run and Method")
		}
		if e.TwoWay {
			declaration.Validate = func(s schema.Settings) []setting.Problem { return append(schema.NeedTwoWay(s), d.problems(s)...) }
		}
		return schema.RegisterEstimator(&schema.Estimator{
			Declaration: declaration, Cost: estimatorCost, Foreign: true,
			Resolve: func(s schema.Settings) schema.Method { return e.resolve(d.values(s.Values)) },
		})
	})
}

func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

func (e Estimator) resolve(v Values) schema.Method {
	m := schema.Method{Forgets: true} // nothing is known of how it weighs the past, so no warning presumes to know
	if e.Run == nil {
		m.Metrics = schema.TrafficMetrics
	}
	m.Build = func(scenario.Outline) (spi.Method, error) {
		switch {
		case e.Node != nil:
			return spi.PerNode(func(start spi.NodeStart) spi.Node { return e.Node(v, start) }), nil
		case e.Run != nil:
			return spi.PerRun(func(start spi.RunStart) spi.Run { return e.Run(v, start) }), nil
		}
		return must(e.Method(v)), nil
	}
	return m
}
