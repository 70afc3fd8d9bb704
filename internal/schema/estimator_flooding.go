package schema

import (
	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/baseline"
)

var (
	firstFloodKey = &setting.Key{
		Name: "estimator.first_flood", Type: setting.Int, Symbol: "First flood", Range: between(1, 1e9), Default: setting.Number(100),
		Doc: "The round in which the nodes first flood their link counts.",
	}
	floodGrowthKey = &setting.Key{
		Name: "estimator.flood_growth", Type: setting.Float, Symbol: "Growth", Range: setting.Range{Min: 1, Max: 1e9, OpenMin: true},
		Default: setting.Number(2), Doc: "The ratio between the round of a flood and that of the one before.",
	}
	sendsKey = &setting.Key{
		Name: "estimator.sends", Type: setting.Int, Symbol: "Sends", Range: between(1, 1e6), Default: setting.Number(8),
		Doc: "How often a node may send one advertisement. It stops sooner once all its neighbours have heard it.",
	}
)

var floodingEstimator = &Estimator{
	Declaration: Declaration{
		Name: "flooding", Doc: "Distributed: nodes flood their link counts as in link-state routing, and each solves. An iteration is one round.",
		Keys: []*setting.Key{firstFloodKey, floodGrowthKey, sendsKey}, Validate: validateFlooding, Advise: adviseFlooding,
	},
	Resolve: func(s Settings) Method {
		v := s.Values
		m := baseline.Flooding{First: v.Int(firstFloodKey), Growth: v.Float(floodGrowthKey), Sends: v.Int(sendsKey)}
		return Method{Build: Always(m), Metrics: TrafficMetrics, Warn: func(t Theory) []string { return warnFlooding(m, t) }}
	},
	Cost: 3 * nodeCost,
}

// mostFloodingBytes bounds a batch, in which every node of every run holds the whole network.
const mostFloodingBytes = 1 << 30

func validateFlooding(s Settings) []setting.Problem {
	problems := NeedTwoWay(s)
	if first := s.timeline()[0]; len(first.validateNetwork(s.Data)) == 0 {
		nodes, links := first.size()
		if bytes := kernel.Lanes * nodes * (64*nodes + 24*links); bytes > mostFloodingBytes {
			problems = append(problems, estimators.key.Problem(`under "flooding" every node holds the whole network, which takes about %s here; `+
				`use fewer nodes, or "counted" for the same estimate without its cost`, phrase.Size(bytes)))
		}
	}
	return problems
}

func adviseFlooding(s Settings, t Trouble) Advice {
	if s.Changes() || !t.Low {
		return Advice{}
	}
	return advice("some nodes have missed advertisements, and so lack links", set(s.scale(sendsKey, 4), s.scale(iterationsKey, 4)), s.useCounted())
}

func warnFlooding(m baseline.Flooding, t Theory) []string {
	warnings := warnNoTracking(t)
	if m.First >= t.Steps {
		warnings = append(warnings, "the estimator's steps end before its first flood, so it has no estimate; take more steps, or lower estimator.first_flood")
	}
	return warnings
}
