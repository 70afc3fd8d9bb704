// Package check tests the claims of a config against its results.
package check

import "github.com/fiedler/fiedler/internal/results"

// Check is one [[check]] table.
type Check struct {
	Claim string `toml:"claim"`
}

// Result is the verdict on a claim.
type Result struct {
	Claim    string
	Measured string // the worst case, and what was required of it
	Passed   bool
}

// Evaluate tests c against t.
func Evaluate(c Check, t *results.Table) Result {
	return Result{Claim: c.Claim, Measured: "not evaluated"}
}
