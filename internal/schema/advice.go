package schema

import (
	"math"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/setting"
)

// Symptom is a way in which results were measured to be poor.
type Symptom int

// The symptoms of an estimator, and then those of a controller or an optimizer.
const (
	Scatter Symptom = iota // the runs err to both sides
	Slow                   // they err to one side, and less and less
	Stuck                  // they err to one side, and stay there
	Lag                    // they err alike on a network that changes
	Blind                  // they do not read 0 on a split network
	Narrow                 // their intervals miss too often
	Starved                // the draws are too few for any estimator

	Splits      // its power disconnects the network
	StartsSplit // the first power does
	Misses      // it ends off its target, or far from the maximum
	Pinned      // it misses, at a limit of the power
	Misreads    // it acts on a wrong estimate
)

// Trouble is what was measured at a point.
type Trouble struct {
	Symptom Symptom
	Error   float64 // the mean relative error of the runs
	Low     bool    // the mean estimate is below the exact value; under control, that is below the target
}

// Advice explains a trouble. The zero value says nothing.
type Advice struct {
	Cause    string   // a clause that can follow "because"
	Remedies []string // commands, each enough on its own; the best comes first
}

func advice(cause string, remedies ...string) Advice { return Advice{cause, remedies} }

// Advise asks the scenario and then the part at fault. For a part that has nothing to
// say, it answers with what holds for any.
func Advise(s Settings, t Trouble) Advice {
	v := s.Values
	advisers := []func(Settings, Trouble) Advice{adviseOnLimits, adviseOnNoise}
	switch s.Kind() {
	case Control:
		advisers = append(advisers, controllers.chosen(v).Advise, adviseAnyController)
	case Maximize:
		advisers = append(advisers, optimizers.chosen(v).Advise, adviseAnyOptimizer)
	default:
		advisers = append(advisers, adviseOnScenario, estimators.chosen(v).Advise, adviseAnyEstimator)
	}
	for _, adviser := range advisers {
		if adviser == nil {
			continue
		}
		if a := adviser(s, t); a.Cause != "" {
			return a
		}
	}
	return Advice{}
}

// set returns a remedy that makes some assignments.
func set(assignments ...string) string { return "set " + setting.List(assignments, "and") }

// choose returns the assignment of a part. It takes the name, since a part cannot refer to itself.
func choose(k *setting.Key, name string) string { return k.Name + " = " + strconv.Quote(name) }

// assign returns the assignment of a round number near x, within the key's range.
func assign(k *setting.Key, x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	if k.Type == setting.Int {
		x = math.Ceil(x)
	}
	return k.Name + " = " + k.Literal(setting.Number(min(max(x, k.Range.Min), k.Range.Max)))
}

// scale returns the assignment of a multiple of the present value.
func (s Settings) scale(k *setting.Key, factor float64) string {
	if k == iterationsKey {
		return assign(k, factor*float64(s.iterations()))
	}
	return assign(k, factor*s.Values.Float(k))
}

// moreDraws returns the factor on the draws that brings a scatter down to 2.5%, at which
// hardly a run is 10% off. It is at least 4, since few runs show the scatter only roughly.
func (t Trouble) moreDraws() float64 { return min(max(t.Error*t.Error/(0.025*0.025), 4), 1000) }

// counting returns the assignments that choose counted, with a memory if the network changes.
func (s Settings) counting() []string {
	assignments := []string{choose(estimators.key, counted)}
	if memory := s.fittingMemory(); memory != "" && s.Kind() == Estimate {
		assignments = append(assignments, memory)
	}
	return assignments
}

func (s Settings) useCounted() string { return set(s.counting()...) }

// fittingMemory returns the assignment of a first guess at estimator.memory, or "" if
// nothing need be forgotten.
func (s Settings) fittingMemory() string {
	switch v := s.Values; {
	case !s.outdates():
		return ""
	case v.Has(TraceKey) && v.Has(windowStepsKey):
		return memoryKey.Name + " = " + memoryKey.Literal(v.Get(windowStepsKey))
	case moves(v):
		return assign(memoryKey, 200)
	}
	shortest, end := s.iterations(), s.iterations()
	for i := len(s.Phases) - 1; i >= 0; i-- {
		shortest, end = min(shortest, end-s.Phases[i].Start), s.Phases[i].Start
	}
	return assign(memoryKey, 0.7*float64(shortest))
}

// outdates reports whether the network changes in a way that makes earlier draws wrong.
// A change of the nodes does not count, since the estimator then starts again.
func (s Settings) outdates() bool {
	if moves(s.Values) || s.drifts() && s.Values.Has(TraceKey) {
		return true
	}
	timeline := s.timeline()
	for i, phase := range s.Phases {
		if slices.Equal(phase.failed(), timeline[i].failed()) {
			return true
		}
	}
	return false
}
