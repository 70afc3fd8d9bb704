package schema

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/baseline"
)

func yangKey(name, symbol, unset, doc string) *setting.Key {
	return &setting.Key{Name: "estimator." + name, Type: setting.Float, Symbol: symbol, Range: positive(1e9), Unset: unset, Doc: doc}
}

var (
	k1Key         = yangKey("k1", "$k_1$", "twice a bound on λ₂ of the possible links", "The gain that removes the mean; above k2·λ₂.")
	k2Key         = yangKey("k2", "$k_2$", "1", "The gain of the Laplacian.")
	k3Key         = yangKey("k3", "$k_3$", "twice a bound on λ₂ of the possible links", "The gain that restores the norm; above k2·λ₂.")
	filterGainKey = yangKey("filter_gain", "Filter gain", "2.5 times that bound", "The rate γ at which the averaging filters follow their inputs.")
	kpKey         = yangKey("kp", "$K_P$", "8", "The filters' proportional gain.")
	kiKey         = yangKey("ki", "$K_I$", "6", "The filters' integral gain.")
	eulerStepKey  = yangKey("euler_step", "Euler step", "just stable with all links on", "The time that one round stands for.")
)

var yangEstimator = &Estimator{
	Declaration: Declaration{
		Name: "yang", Doc: "Distributed: the continuous power iteration of Yang et al. (2010). An iteration is one round.",
		Keys:     []*setting.Key{k1Key, k2Key, k3Key, filterGainKey, kpKey, kiKey, eulerStepKey},
		Validate: NeedTwoWay, Advise: adviseFixedLinks,
	},
	Resolve: func(s Settings) Method {
		v := s.Values
		m := baseline.Yang{
			K1: v.Float(k1Key), K2: v.Float(k2Key), K3: v.Float(k3Key),
			Gamma: v.Float(filterGainKey), KP: v.Float(kpKey), KI: v.Float(kiKey), Step: v.Float(eulerStepKey),
		}
		return Method{Build: Always(m), Metrics: TrafficMetrics, Forgets: true, Warn: func(t Theory) []string { return warnYang(m, t) }}
	},
	Cost: nodeCost,
}

// nodeCost is that of a round in which every node sends a few numbers.
const nodeCost = 200

// adviseFixedLinks is for the methods that were made for links that never fail.
func adviseFixedLinks(s Settings, t Trouble) Advice {
	switch {
	case s.Changes():
		return Advice{}
	case linksOf(s.Values).Success(0) < 1 && t.Symptom != Slow && math.Abs(t.Error-1) > 0.01: // an error of 1 is an estimate still at 0
		return advice("it was made for fixed links, and under failures its error does not die down", set(choose(estimators.key, "epochs")), s.useCounted())
	default:
		return advice("it needs more rounds to cross this network", set(s.scale(iterationsKey, 10)), s.useCounted())
	}
}

func warnYang(m baseline.Yang, t Theory) []string {
	warnings, least := warnBlindToSplits(t), cmp.Or(m.K2, 1)*t.Lambda2
	if m.K1 > 0 && m.K1 <= least || m.K3 > 0 && m.K3 <= least {
		warnings = append(warnings, fmt.Sprintf("the iteration cannot reach the Fiedler vector with these gains; "+
			"set estimator.k1 and estimator.k3 above k2·λ₂ = %.3g", least))
	}
	return warnings
}
