package schema

// adviseSteps is for the estimators with the paper's step sizes.
func adviseSteps(s Settings, t Trouble) Advice {
	m, instead := centralized(s.Values), []string{s.useCounted()}
	if s.Values.Int(orderKey) > 2 { // nothing else finds λ₃
		instead = nil
	}
	with := func(cause string, assignments ...string) Advice {
		return advice(cause, append(instead, set(assignments...))...)
	}
	switch {
	case s.outdates() && (m.Epsilon.Exponent > 0 || m.Alpha.Exponent > 0):
		return advice("steps that fall cannot follow a network that changes", instead...)
	case s.outdates():
		return advice("small constant steps lag behind the network, and large ones leave the estimate noisy and too high", instead...)
	case s.Changes():
		return advice("it starts again whenever a node fails or returns, and is slow to converge", instead...)
	case t.Symptom == Scatter:
		return with("the estimate's step is still large at the end", s.scale(alpha0Key, 0.1))
	case m.Epsilon.Exponent == 0:
		return with("a constant step keeps the vector noisy, which lifts the estimate", s.scale(epsilon0Key, 0.2), s.scale(iterationsKey, 5))
	}
	return with("its vector has not converged: steps that suit one network are too small or too large for the next", s.scale(iterationsKey, 20))
}

func adviseDistributed(s Settings, t Trouble) Advice {
	if t.Symptom == Scatter || s.Changes() {
		return adviseSteps(s, t)
	}
	return advice("its consensus runs stop before the nodes agree, or its vector has not converged",
		set(choose(estimators.key, epochsEstimator.Name)), s.useCounted())
}

func adviseLog(s Settings, _ Trouble) Advice {
	return advice("the search has not ended, its probes are noisy, or it has found a lower peak",
		set(append(s.counting(), s.scale(iterationsKey, 3), s.scale(probeIterationsKey, 2))...))
}
