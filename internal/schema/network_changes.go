package schema

import (
	"fmt"
	"slices"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/scenario/mobility"
	"github.com/fiedler/fiedler/internal/setting"
)

// The keys that cut a recording into steps.
var (
	StepKey = &setting.Key{
		Name: "network.step", Type: setting.Float, Symbol: "Step", Range: positive(1e18), Unset: "required",
		Doc: "The length of a step of network.trace: in seconds, or in the unit of its times.",
	}
	TracksStepKey = &setting.Key{
		Name: "mobility.step", Type: setting.Float, Symbol: "Step", Range: positive(1e18), Unset: "required",
		Doc: "The length of a step of mobility.file: in seconds, or in the unit of its times.",
	}
)

const waypoint = "waypoint"

var (
	windowStepsKey = &setting.Key{
		Name: "network.window", Type: setting.Int, Symbol: "Window", Range: between(1, 1e9), Unset: "the whole recording",
		Doc: "The exact value in a replay is λ₂ of the mean of the last this many steps.",
	}
	failedKey = &setting.Key{
		Name: "network.failed", Type: setting.Words, Symbol: "Failed nodes", Phased: true, Unset: "none",
		Doc: "The names of the nodes that take no part. A phase with another list, or with [], lets them return.",
	}
	uptimeKey = &setting.Key{
		Name: "network.uptime", Type: setting.Float, Symbol: "Mean uptime", Range: between(1, 1e15), Unset: "no node fails at random",
		Doc: "The mean number of iterations until a node fails. All nodes are up at the start.",
	}
	downtimeKey = &setting.Key{
		Name: "network.downtime", Type: setting.Float, Symbol: "Mean downtime", Range: between(1, 1e15), Default: setting.Number(1000),
		Doc: "With network.uptime, the mean number of iterations until a failed node returns.",
	}
	motionKey = &setting.Key{
		Name: "mobility.model", Type: setting.Choice, Symbol: "Motion", Choices: []string{"none", waypoint, "walk"}, Default: setting.Word("none"),
		Doc: "Random waypoint, or a random walk that the border reflects. Generated nodes start in the steady state; those of a file stay in its bounding box.",
	}
	speedKey = &setting.Key{
		Name: "mobility.speed", Type: setting.Float, Symbol: "Speed", Unit: "m/step", Range: between(1e-12, 1e9), Default: setting.Number(0.01),
		Doc: "Under mobility.model, the distance that a node moves in one iteration.",
	}
	pauseKey = &setting.Key{
		Name: "mobility.pause", Type: setting.Float, Symbol: "Pause", Range: between(0, 1e12),
		Doc: "The iterations for which a node rests at each waypoint.",
	}
	intervalKey = &setting.Key{
		Name: "mobility.interval", Type: setting.Int, Range: between(1, 1e6), Default: setting.Number(1),
		Doc: "The iterations from one update of moving nodes' links to the next; for a file, those that each of its steps lasts.",
	}

	allMobilityKeys = []*setting.Key{motionKey, speedKey, pauseKey, TracksKey, TracksStepKey, intervalKey}
)

func simulating(v setting.Values) bool { return kinds.chosen(v).simulates() }

func canMove(v setting.Values) bool { return simulating(v) && hasGeometry(v) && !v.Has(TracksKey) }

func motionOf(v setting.Values) mobility.Model {
	switch model := v.Text(motionKey); {
	case !canMove(v) || model == motionKey.Default.Text:
		return nil
	case model == waypoint:
		return mobility.Waypoint{Speed: v.Float(speedKey), Pause: v.Float(pauseKey)}
	}
	return mobility.Walk{Speed: v.Float(speedKey)}
}

func moves(v setting.Values) bool { return v.Has(TracksKey) || motionOf(v) != nil }

func failsAtRandom(v setting.Values) bool {
	return simulating(v) && !v.Has(TraceKey) && v.Has(uptimeKey)
}

// changeKeys returns the keys of recordings, failures and motion that apply.
func changeKeys(v setting.Values) (keys []*setting.Key) {
	add := func(applies bool, more ...*setting.Key) {
		if applies {
			keys = append(keys, more...)
		}
	}
	_, pauses := motionOf(v).(mobility.Waypoint)
	add(v.Has(TraceKey), StepKey)
	add(v.Has(TraceKey) && estimating(v), windowStepsKey)
	add(!v.Has(TraceKey), failedKey)
	add(!v.Has(TraceKey) && simulating(v), uptimeKey)
	add(failsAtRandom(v), downtimeKey)
	add(canMove(v), motionKey)
	add(motionOf(v) != nil, speedKey)
	add(pauses, pauseKey)
	add(v.Has(TracksKey), TracksStepKey)
	add(moves(v), intervalKey)
	return keys
}

// drifts reports whether the exact value changes at times that no phase marks.
func (s Settings) drifts() bool {
	v := s.Values
	return moves(v) || failsAtRandom(v) || v.Has(TraceKey) && estimating(v) && v.Has(windowStepsKey)
}

// Changes reports whether the exact value can change during a run.
func (s Settings) Changes() bool { return len(s.Phases) > 0 || s.drifts() }

func (s Settings) losesNodes() bool {
	return failsAtRandom(s.Values) || slices.ContainsFunc(s.timeline(), func(p Phase) bool { return len(p.failed()) > 0 })
}

func (p Phase) failed() []string {
	if p.Values.Has(TraceKey) {
		return nil
	}
	return slices.Compact(slices.Sorted(slices.Values(p.Values.Words(failedKey))))
}

func (s Settings) validateChanges() (problems []setting.Problem) {
	v, first := s.Values, s.timeline()[0]
	switch {
	case v.Has(TraceKey) && !v.Has(StepKey):
		return problem(TraceKey, "a recording must be cut into steps; add network.step, their length in seconds or in the unit of its times")
	case v.Has(TracksKey) && !v.Has(TracksStepKey):
		return problem(TracksKey, "a recording must be cut into steps; add mobility.step, their length in seconds or in the unit of its times")
	case v.Has(TracksKey) && !simulating(v):
		return problem(TracksKey, "an exact experiment has no steps in which nodes could move; use `runexp analyze --step`, or another kind")
	case v.Has(TraceKey) && !linksOf(v).Uniform:
		return problem(linkModels.key, `a recording already holds its collisions; use "independent"`)
	}
	for _, phase := range s.timeline() {
		for _, name := range phase.failed() {
			problems = append(problems, first.validateName(failedKey, name)...)
		}
		if problems == nil && first.nodes() > 1 && first.nodes()-len(phase.failed()) < 2 {
			return problem(failedKey, "fewer than two nodes are left, and they have no λ₂; let fewer fail")
		}
		for _, k := range []*setting.Key{PositionsKey, areaKey, networkSeedKey} {
			if moves(v) && phase.Values.Get(k) != v.Get(k) {
				return problem(k, "the nodes move, so a phase cannot place them anew; remove it from the phase")
			}
		}
	}
	return problems
}

func (s Settings) scenario() scenario.Spec {
	v, first := s.Values, s.timeline()[0]
	spec := scenario.Spec{Motion: motionOf(v), Moves: v.Int(intervalKey)}
	if failsAtRandom(v) {
		spec.Uptime, spec.Downtime = v.Float(uptimeKey), v.Float(downtimeKey)
	}
	if estimating(v) {
		spec.Window = v.Int(windowStepsKey)
	}
	for _, phase := range s.timeline() {
		resolved := phase.spec()
		for _, name := range phase.failed() {
			resolved.Failed = append(resolved.Failed, first.index(name))
		}
		spec.Phases = append(spec.Phases, resolved)
	}
	return spec
}

// warnOfReplay says when the run and the recording that gives its exact value differ.
func (s Settings) warnOfReplay() []string {
	if !s.Values.Has(TraceKey) || s.drifts() || s.iterations() >= s.Data.Steps {
		return nil
	}
	return []string{fmt.Sprintf("the run ends before the recording does, whose mean gives the exact value; set iterations = %d, or give network.window", s.Data.Steps)}
}
