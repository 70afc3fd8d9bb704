package schema

import "slices"

// Resumable reports whether a batch can be stored halfway. A user's part may hold
// what no checkpoint can see, such as a program or a global variable.
func (s Settings) Resumable() bool {
	known := []*Estimator{
		centralizedEstimator, distributedEstimator, averagedEstimator, epochsEstimator, countedEstimator,
		yangEstimator, kempeEstimator, floodingEstimator,
	}
	return estimating(s.Values) && slices.Contains(known, estimators.chosen(s.Values)) &&
		!slices.ContainsFunc(s.timeline(), func(p Phase) bool { return linksOf(p.Values).Foreign })
}
