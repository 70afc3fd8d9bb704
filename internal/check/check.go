// Package check tests the claims of a config against its results.
//
// No check passes for want of evidence: an empty selection, a missing metric,
// a value that is not finite and a diverged run all fail it.
package check

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Check is one [[check]] table. An empty or nil field was not set. The tag
// "for" lists the types that read a field, unless all do.
type Check struct {
	Claim     string         `toml:"claim" doc:"The claim in words, printed beside its verdict. Required."`
	Type      string         `toml:"type" choices:"near,below,above,ordered,peak,falling,flat" doc:"What must hold. Required."`
	Metric    string         `toml:"metric" doc:"The metric that the claim is about. Required."`
	Where     results.Filter `toml:"where" doc:"Check only these values of swept keys, as in { \"links.p\" = [1, 0.5] }."`
	From      *int           `toml:"from" doc:"First iteration of the window in which the metric is averaged. Without a window the last sample counts, and every, falling and flat see the whole trace."`
	To        *int           `toml:"to" doc:"Last iteration of the window."`
	Over      []string       `toml:"over" doc:"Swept keys whose points are merged before the test."`
	Take      string         `toml:"take" choices:"mean,min,max" default:"mean" doc:"How over merges points."`
	Value     *float64       `toml:"value" for:"near,below,above" doc:"The target, as a number."`
	Against   string         `toml:"against" for:"near,below,above" doc:"The target, as another metric."`
	Versus    results.Filter `toml:"versus" for:"near,below,above" doc:"The target, as the point that has these values of swept keys and is otherwise the same."`
	Every     *bool          `toml:"every" for:"near,below,above" default:"false" doc:"Test each sample of the window, not their mean."`
	Factor    *float64       `toml:"factor" for:"near,below,above,ordered,falling" default:"1" doc:"Multiplies the target. For ordered it is the least ratio between neighbours, and for falling that of the first part to the last."`
	Tolerance *float64       `toml:"tolerance" for:"near,peak,flat" doc:"Allowed deviation as a share of the target (near), the maximum (peak) or the mean (flat)."`
	Margin    *float64       `toml:"margin" for:"near,flat" doc:"Allowed deviation in the metric's unit. It adds to tolerance."`
	Along     string         `toml:"along" for:"ordered,peak" doc:"The swept key to follow: numbers in rising order, other values in the sweep's. Required."`
	Direction string         `toml:"direction" for:"ordered" choices:"rising,falling" doc:"Which way the metric goes. Required."`
	Strict    *bool          `toml:"strict" for:"below,above,ordered" default:"true" doc:"With false, a tie passes. For ordered, the first and the last must still differ; below and above need sigmas."`
	Sigmas    *float64       `toml:"sigmas" for:"near,below,above,ordered,falling" doc:"A difference of at most this many standard errors is a tie, which fails unless strict is false. For near they add to tolerance and margin. It needs several runs."`
	Parts     *int           `toml:"parts" for:"falling,flat" default:"4" doc:"Number of consecutive parts, of equally many samples, into which the window is cut."`

	AgainstPaper bool `toml:"against_paper" default:"false" doc:"The claim contradicts the paper. If it holds, the gallery lists it as not reproduced."`
}

// Type is one way to test a claim.
type Type struct {
	Name, Doc string

	test func(*trial) ([]verdict, *setting.Problem)
}

// Types lists the values of Check.Type.
var Types = []Type{
	{"near", "The metric is within tolerance and margin of the target.", near},
	{"below", "The metric is at most the target.", below},
	{"above", "The metric is at least the target.", above},
	{"ordered", "The metric rises or falls along a swept key.", ordered},
	{"peak", "Along a swept key the metric has one peak, which is at neither end. Dips within tolerance do not count.", peak},
	{"falling", "The mean of each part of the window is below that of the part before.", falling},
	{"flat", "The means of the window's parts are within tolerance and margin of their own mean.", flat},
}

// Result is the verdict on a claim.
type Result struct {
	Claim    string
	Measured string // the worst case, and what was required of it
	Passed   bool
	Tie      bool // the verdict rests on a difference that is within the noise
}

// Evaluate tests c against t. The claim must hold in every case that c selects.
func Evaluate(c Check, t *results.Table) Result {
	verdicts, problems := c.run(t)
	if len(problems) > 0 {
		return Result{Claim: c.Claim, Measured: "cannot be tested: " + problems[0].Message}
	}
	worst, failed, ties := verdicts[0], 0, 0
	for _, v := range verdicts {
		if !v.passed {
			failed++
		}
		if v.tie {
			ties++
		}
		if v.worseThan(worst) {
			worst = v
		}
	}
	measured := worst.measured
	if worst.at != "" {
		measured += " at " + worst.at
	}
	measured += "; required " + worst.required
	if len(verdicts) > 1 {
		measured += " (" + tally(len(verdicts), failed, ties) + ")"
	}
	return Result{Claim: c.Claim, Measured: measured, Passed: failed == 0, Tie: worst.tie}
}

func tally(cases, failed, ties int) string {
	text := fmt.Sprintf("worst of %d cases", cases)
	if failed > 0 {
		text = fmt.Sprintf("fails in %d of %d cases", failed, cases)
	}
	if ties > 0 {
		text += fmt.Sprintf(", with a tie in %d", ties)
	}
	return text
}

// Validate returns the reasons why c could not be tested on results of the same
// shape as t, whose means may all be 0. Each problem's Key is a field of c.
func (c Check) Validate(t *results.Table) []setting.Problem {
	_, problems := c.run(t)
	return problems
}

// run returns at least one verdict, or at least one problem.
func (c Check) run(t *results.Table) ([]verdict, []setting.Problem) {
	if problems := c.ValidateNames(t); len(problems) > 0 {
		return nil, problems
	}
	tr, problem := newTrial(c, t)
	if problem != nil {
		return nil, []setting.Problem{*problem}
	}
	verdicts, problem := c.kind().test(tr)
	if problem != nil {
		return nil, []setting.Problem{*problem}
	}
	return verdicts, nil
}

// kind returns nil if c's type is not known.
func (c Check) kind() *Type {
	if i := slices.IndexFunc(Types, func(t Type) bool { return t.Name == c.Type }); i >= 0 {
		return &Types[i]
	}
	return nil
}

// A verdict is the outcome of one case.
type verdict struct {
	passed, tie            bool
	slack                  float64 // smaller is worse; it only picks the case to report
	measured, required, at string
}

func (v verdict) worseThan(w verdict) bool {
	switch {
	case v.passed != w.passed:
		return w.passed
	case v.tie != w.tie: // a tie is the weakest pass, and the mildest failure
		return v.tie == v.passed
	}
	return v.slack < w.slack
}

// share returns x/|whole|, or x if whole is 0.
func share(x, whole float64) float64 {
	if whole == 0 {
		return x
	}
	return x / max(whole, -whole)
}

func number(x float64) string { return rounded(x, 4) }

// rounded keeps that many digits, or all before the point of a number below 10⁷.
func rounded(x float64, digits int) string {
	if size := max(x, -x); size >= math.Pow10(digits) && size < 1e7 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

func percent(x float64) string { return number(100*x) + "%" }

func valueOr[T any](p *T, otherwise T) T {
	if p == nil {
		return otherwise
	}
	return *p
}

func blame(field, format string, args ...any) *setting.Problem {
	return &setting.Problem{Key: field, Message: fmt.Sprintf(format, args...)}
}
