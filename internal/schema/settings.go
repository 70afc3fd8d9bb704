// Package schema declares the config keys and the parts that they choose between,
// and resolves the settings of a sweep point into typed values. It runs nothing.
//
// An experiment is a scenario, an estimator and a kind. One file declares a part's
// keys and what it does, and parts.go lists it.
package schema

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/kernel"
	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
)

// Settings is one sweep point. All methods but Keys and Validate need Validate to
// find nothing.
type Settings struct {
	Values setting.Values    // keys that do not apply are ignored
	Data   *scenario.Dataset // the file named by network.file or network.positions
	Phases []Phase           // by rising Start

	Dir   string            // the config's folder, in which a user's program starts
	Files map[string]string // the SHA-256 of each file that such a program's settings name
}

// Phase is what the network becomes after Start completed steps.
type Phase struct {
	Start  int
	Values setting.Values // complete, not only the changes
	Data   *scenario.Dataset
}

var (
	seedKey = &setting.Key{
		Name: "seed", Type: setting.Int, Range: between(0, 1<<53), Default: setting.Number(1),
		Doc: "Seed of the runs' random draws.",
	}
	runsKey = &setting.Key{
		Name: "runs", Type: setting.Int, Range: between(1, 1e8), Default: setting.Number(1),
		Doc: "Independent runs at each point, and on each deployment.",
	}
	iterationsKey = &setting.Key{
		Name: "iterations", Type: setting.Int, Range: between(1, 1e9), Default: setting.Number(2000),
		Doc: "Steps in a run. The default is 5000 for control and 30 for maximize.",
	}
)

func between(low, high float64) setting.Range { return setting.Range{Min: low, Max: high} }

func positive(most float64) setting.Range { return setting.Range{Max: most, OpenMin: true} }

// withDefault returns a twin of k for a part that needs another default.
func withDefault(k *setting.Key, value float64) *setting.Key {
	twin := *k
	twin.Default = setting.Number(value)
	return &twin
}

// timeline returns the network's start as a phase, then the others.
func (s Settings) timeline() []Phase {
	return append([]Phase{{Values: s.Values, Data: s.Data}}, s.Phases...)
}

// Kind returns the kind of experiment.
func (s Settings) Kind() Kind { return kinds.chosen(s.Values).id }

// Keys returns the keys that apply at this point, with the defaults that hold here.
func (s Settings) Keys() []*setting.Key {
	v, kind := s.Values, kinds.chosen(s.Values)
	keys := []*setting.Key{KindKey}
	if kind.simulates() {
		keys = append(keys, seedKey, runsKey, kind.iterations)
	}
	keys = slices.Concat(keys, networkKeys(v), linkModels.keys(v))
	if kind.simulates() {
		keys = append(slices.Concat(keys, drawKeys, estimators.keys(v)), samplesKey)
	}
	return append(append(keys, recordRunsKey), kind.applicable(v)...)
}

// Validate returns the mistakes that no single value shows.
func (s Settings) Validate() []setting.Problem {
	var problems []setting.Problem
	for _, phase := range s.timeline() {
		for _, problem := range phase.validateNetwork(s.Data) {
			if !slices.Contains(problems, problem) {
				problems = append(problems, problem)
			}
		}
	}
	kind := kinds.chosen(s.Values)
	problems = slices.Concat(problems, s.validatePhases(), s.validateChanges(), kind.problems(s))
	if kind.simulates() {
		problems = append(problems, estimators.chosen(s.Values).problems(s)...)
	}
	return problems
}

func (s Settings) validatePhases() []setting.Problem {
	switch {
	case len(s.Phases) == 0:
	case !kinds.chosen(s.Values).simulates():
		return problem(KindKey, "an exact experiment has no steps, so it has no phases; remove them, or sweep the key instead")
	case s.Phases[len(s.Phases)-1].Start >= s.iterations():
		return problem(iterationsKey, "the run ends after %d steps, before the phase that starts at %d; raise it, or start the phase earlier",
			s.iterations(), s.Phases[len(s.Phases)-1].Start)
	}
	return nil
}

func problem(k *setting.Key, format string, args ...any) []setting.Problem {
	return []setting.Problem{k.Problem(format, args...)}
}

// Runs returns the number of runs on each deployment.
func (s Settings) Runs() int {
	if !kinds.chosen(s.Values).simulates() {
		return 1
	}
	return s.Values.Int(runsKey)
}

// Deployments returns the number of random networks that the point averages over.
func (s Settings) Deployments() int {
	if !hasDeployments(s.Values) {
		return 1
	}
	return s.Values.Int(deploymentsKey)
}

// Seed returns the seed of the runs.
func (s Settings) Seed() uint64 { return uint64(s.Values.Float(seedKey)) }

func (s Settings) iterations() int {
	if kind := kinds.chosen(s.Values); kind.simulates() {
		return s.Values.Int(kind.iterations)
	}
	return 0
}

// Identity spells out all that a batch's numbers and warnings depend on. The
// numbers of runs and deployments are not among it, and files count by content.
func (s Settings) Identity() string {
	var b strings.Builder
	for _, phase := range s.timeline() {
		fmt.Fprintf(&b, "from %d\n", phase.Start)
		if phase.Data != nil {
			fmt.Fprintf(&b, "data %s\n", phase.Data.Digest)
		}
		for _, k := range (Settings{Values: phase.Values}).Keys() {
			if k != runsKey && k != deploymentsKey && k.Type != setting.Path && (k.Unset == "" || phase.Values.Has(k)) {
				fmt.Fprintf(&b, "%s=%q\n", k.Name, k.Format(phase.Values.Get(k)))
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		fmt.Fprintf(&b, "file %q %s\n", name, s.Files[name])
	}
	return b.String()
}

// Cost guesses the nanoseconds that a batch takes. It only sizes units of work.
func (s Settings) Cost() float64 {
	nodes, links := s.timeline()[0].size()
	kind := kinds.chosen(s.Values)
	if !kind.simulates() {
		return 2e4 + float64(500*(nodes+links))
	}
	step := 40 + float64(1.5*nodes) + float64(0.8*links*s.linkCost())
	if moves(s.Values) {
		step += 150 * (nodes + links) / s.Values.Float(intervalKey)
	}
	steps := float64(s.iterations()) * estimators.chosen(s.Values).Cost * kind.cost(s.Values)
	return float64(steps*step) + float64((50+s.resultsCost())*(nodes+links)) + float64(100*float64(s.Layout().Cells()))
}

// resultsCost guesses the nanoseconds for each node and link that a batch spends on reading results.
func (s Settings) resultsCost() float64 {
	cost := estimators.chosen(s.Values).ResultCost
	if cost == 0 {
		return 0
	}
	p := Resolve(s)
	results := len(p.Layout.Iterations)
	switch p.Kind {
	case Control:
		results = max(results, p.Iterations/p.Steering.Window)
	case Maximize:
		results = 2 * p.Iterations
	default:
	}
	return float64(cost * kernel.Lanes * float64(results))
}

// Memory guesses the bytes that a batch needs while it runs.
func (s Settings) Memory() float64 {
	perNode := 800 + 100*float64(s.method().Order-2) // deflation keeps a vector for each stage
	perLink := 120 + estimators.chosen(s.Values).LinkBytes
	var most, graphs float64
	for _, phase := range s.timeline() {
		nodes, links := phase.size()
		most = max(most, perNode*nodes+perLink*links)
		graphs += 16*nodes + 30*links // every phase's graph and exact vectors are kept throughout
	}
	return most + graphs + 8*kernel.Lanes*float64(s.Layout().Cells())
}
