package schema

import "slices"

// Resumable reports whether a batch can be stored halfway, which it cannot with a user's part.
func (s Settings) Resumable() bool {
	return estimating(s.Values) && !estimators.chosen(s.Values).Foreign &&
		!slices.ContainsFunc(s.timeline(), func(p Phase) bool { return linksOf(p.Values).Foreign })
}
