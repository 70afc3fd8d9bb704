package experiments_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

const lanes = experiments.Lanes

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// files are the networks that a point can name. At the default threshold, a power
// of d²/100 mW reaches d metres.
var files = map[string]*experiments.Dataset{
	"path":     chain("abcde", 1, 1, 1, 1),
	"uneven":   chain("abcde", 0.9, 0.4, 3, 0.7),
	"reversed": chain("edcba", 0.7, 3, 0.4, 0.9), // uneven, with its nodes in another order
	"split":    chain("abcde", 1, 0, 1, 1),
	"vast":     chain("abcde", 1, 1e60, 1, 1),
	"pair":     chain("ab", 1),
	"heavy":    chain("ab", 3),
	"single":   chain("a"),
	"line":     onLine(0, 10, 20, 30, 40), // a path from 1 mW, complete from 16 mW
	"wide":     onLine(0, 20, 40, 60, 80),
	"three":    onLine(0, 10, 20), // λ₂ is 1 from 1 mW, and 3 from 4 mW
	"heap":     onLine(7, 7, 7),

	"relay":   recording(chain("abc", 0.5, 0.75), []float64{1, 0}, []float64{1, 1}, []float64{0, 1}, []float64{0, 1}),
	"parting": tracks(onLine(0, 5, 10), onLine(0, 10, 20), onLine(0, 10, 30)), // complete, a path, split
}

func chain(names string, weights ...float64) *experiments.Dataset {
	var links []graph.Link
	for i, weight := range weights {
		if weight > 0 {
			links = append(links, graph.Link{I: i, J: i + 1, Weight: weight})
		}
	}
	return &experiments.Dataset{Digest: fmt.Sprint(names, weights), Names: strings.Split(names, ""), Graph: must(graph.New(len(names), links))}
}

func onLine(xs ...float64) *experiments.Dataset {
	d := &experiments.Dataset{Digest: fmt.Sprint(xs), Names: strings.Split("abcde"[:len(xs)], "")}
	for _, x := range xs {
		d.Positions = append(d.Positions, rgg.Point{X: x})
	}
	return d
}

// pathEigenvalue returns λ_i of the path of five nodes.
func pathEigenvalue(i int) float64 { return 2 - 2*math.Cos(math.Pi*float64(i-1)/5) }

var allKeys = experiments.AllKeys()

// point reads "key=value key=value @100 key=value", where @100 begins a phase. A key
// may leave out its table, and a later value replaces an earlier one.
func point(text string) experiments.Settings {
	phases := []experiments.Phase{{Values: setting.Values{}}}
	for _, field := range strings.Fields(text) {
		last := &phases[len(phases)-1]
		if start, ok := strings.CutPrefix(field, "@"); ok {
			phases = append(phases, experiments.Phase{Start: must(strconv.Atoi(start)), Values: maps.Clone(last.Values), Data: last.Data})
			continue
		}
		name, value, _ := strings.Cut(field, "=")
		k := allKeys[slices.IndexFunc(allKeys, func(k *setting.Key) bool { return strings.HasSuffix("."+k.Name, "."+name) })]
		switch {
		case k.Numeric():
			last.Values[k.Name] = setting.Number(must(strconv.ParseFloat(value, 64)))
		case k.Type == setting.Words:
			last.Values[k.Name] = setting.WordList(strings.FieldsFunc(value, func(c rune) bool { return c == ',' })...)
		case k.Type == setting.Bool:
			last.Values[k.Name] = setting.Flag(value == "true")
		default:
			last.Values[k.Name] = setting.Word(value)
		}
		if k.Type == setting.Path {
			last.Data = files[value]
		}
	}
	return experiments.Settings{Values: phases[0].Values, Data: phases[0].Data, Phases: phases[1:]}
}

func prepare(t *testing.T, s experiments.Settings, memo *experiments.Memo) *experiments.Experiment {
	t.Helper()
	if problems := s.Validate(); len(problems) > 0 {
		t.Fatalf("%v: %v", s.Values, problems)
	}
	e, err := experiments.Prepare(t.Context(), s, 0, memo)
	if err != nil {
		t.Fatalf("%v: %v", s.Values, err)
	}
	return e
}

// outcome is a batch that can be read by metric.
type outcome struct {
	experiments.Batch
	t      *testing.T
	text   string
	layout experiments.Layout
}

func runBatch(t *testing.T, e *experiments.Experiment, batch int) (out experiments.Batch) {
	t.Helper()
	if err := e.Run(t.Context(), batch, &out); err != nil {
		t.Fatal(err)
	}
	return out
}

func run(t *testing.T, text string) outcome {
	t.Helper()
	s := point(text)
	return outcome{runBatch(t, prepare(t, s, experiments.NewMemo()), 0), t, text, s.Layout()}
}

func (o outcome) trace(metric string) [][lanes]float64 {
	cells := o.Values
	for _, m := range o.layout.Metrics {
		n := len(o.layout.Iterations)
		if m.PerRun {
			n = 1
		}
		if m.Name == metric {
			return cells[:n]
		}
		cells = cells[n:]
	}
	o.t.Fatalf("%s: there is no metric %s", o.text, metric)
	return nil
}

func (o outcome) at(metric string, k int) [lanes]float64 {
	return o.trace(metric)[slices.Index(o.layout.Iterations, k)]
}

func (o outcome) last(metric string) [lanes]float64 {
	trace := o.trace(metric)
	return trace[len(trace)-1]
}

// ends checks the last value of a metric in every run.
func (o outcome) ends(metric string, want, tolerance float64) {
	o.t.Helper()
	near(o.t, o.text+": "+metric, o.last(metric), want, tolerance)
}

func near(t *testing.T, what string, got [lanes]float64, want, tolerance float64) {
	t.Helper()
	if slices.ContainsFunc(got[:], func(x float64) bool { return !(math.Abs(x-want) <= tolerance) }) {
		t.Errorf("%s = %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}
