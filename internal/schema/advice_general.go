package schema

import "fmt"

// adviseOnLimits explains the troubles whose cause was measured, and which no setting of a part mends.
func adviseOnLimits(s Settings, t Trouble) Advice {
	switch limits := powerLimits(s.Values); t.Symptom {
	case Starved:
		return advice("no estimator could do much better with so few draws", set(s.scale(iterationsKey, t.moreDraws())))
	case StartsSplit:
		return advice("the first power does not connect it", set(assign(powerKey, min(4*powerOf(s.Values), limits.Max))))
	case Pinned:
		if t.Low {
			return advice("even the most power is too little", set(assign(maxPowerKey, limits.Max*10)), "lower control.target")
		}
		return advice("even the least power is too much", set(assign(minPowerKey, limits.Min/10)), "raise control.target")
	default:
		return Advice{}
	}
}

func adviseOnNoise(s Settings, t Trouble) Advice {
	if undistorted := s.undistorted(); undistorted != nil && !s.method().Silent && t.Symptom != Blind {
		return advice("the numbers that the nodes exchange are distorted", set(undistorted...)+" to see how much is due to that")
	}
	return Advice{}
}

// adviseOnScenario explains what splits, recordings and failing nodes do to an estimate.
func adviseOnScenario(s Settings, t Trouble) Advice {
	v := s.Values
	counts := estimators.chosen(v) == countedEstimator
	switch {
	case t.Symptom == Blind && !counts:
		return advice("the network is split, and this estimator does not read 0 there", s.useCounted())
	case v.Has(TraceKey) && !s.Changes() && t.Symptom != Scatter:
		return adviseOnReplay(s, counts && v.Int(memoryKey) == 0)
	case failsAtRandom(v) && counts && !s.outdates():
		return advice("the counts begin again whenever a node fails or returns",
			set(s.scale(uptimeKey, 10), s.scale(downtimeKey, 10), s.scale(iterationsKey, 10))+", for more steps between such events")
	}
	return Advice{}
}

// undistorted returns the assignments that would let every number arrive as it was sent.
func (s Settings) undistorted() (assignments []string) {
	noise := linksOf(s.Values).Noise
	if noise.StdDev > 0 {
		assignments = append(assignments, assign(noiseKey, 0))
	}
	if noise.Bits > 0 && float64(noise.Bits) < bitsKey.Range.Max {
		assignments = append(assignments, assign(bitsKey, bitsKey.Range.Max))
	}
	return assignments
}

func adviseOnReplay(s Settings, countsAll bool) Advice {
	var assignments []string
	if !countsAll {
		assignments = append(assignments, choose(estimators.key, counted), assign(memoryKey, 0))
	}
	if steps := s.Data.Steps; s.iterations()%steps != 0 {
		assignments = append(assignments, fmt.Sprint(iterationsKey.Name, " = ", (s.iterations()/steps+1)*steps))
	}
	if assignments == nil {
		return Advice{}
	}
	return advice("the exact value weighs all steps of the recording alike, and the estimate does not", set(assignments...))
}

func adviseAnyEstimator(s Settings, t Trouble) Advice {
	switch t.Symptom {
	case Scatter:
		return advice("it averages over too few draws", s.useCounted())
	case Slow:
		return advice("it has not converged yet", s.useCounted(), set(s.scale(iterationsKey, 10)))
	case Lag:
		return advice("it does not keep up with the changes of the network", s.useCounted())
	case Narrow:
		return advice("its interval leaves out some of its error", s.useCounted())
	default:
		return advice("it settles on a wrong value with these settings, or converges very slowly", s.useCounted())
	}
}

func adviseAnyController(s Settings, _ Trouble) Advice {
	return advice("the controller acts on wrong or late estimates", s.steerSafely())
}

func adviseAnyOptimizer(s Settings, _ Trouble) Advice {
	return advice("its steps do not suit this network, or its probes are wrong",
		set(append(s.counting(), choose(optimizers.key, logOptimizer.Name))...))
}
