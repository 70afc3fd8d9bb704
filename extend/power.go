package extend

import (
	"math"

	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/kw"
	"github.com/fiedler/fiedler/pkg/power"
)

// Start is what a controller or an optimizer starts from. The powers that it asks for
// are held within the limits.
type Start struct {
	Power  float64 // in mW
	Limits power.Limits
	Target float64 // control.target; 0 for an optimizer
}

func (s Start) hold(power float64) float64 {
	if math.IsNaN(power) {
		panic("it asks for the power NaN")
	}
	return min(max(power, s.Limits.Min), s.Limits.Max)
}

// Controller is a choice of control.method. Its first fields are as in [Estimator].
type Controller struct {
	Name, Doc     string
	Keys          []Key // in the table control
	Validate      func(Values) error
	Cause, Remedy string

	// New makes the controller of one run.
	New func(Values, Start) power.Controller
	// Windowed brings the key control.window: the controller gets one estimate in that many
	// steps, and the estimator then starts anew. Otherwise it gets one in every step.
	Windowed bool
}

func (c Controller) register() error {
	d := declared{"control", "control.method", c.Name, c.Doc, c.Keys, c.Validate, c.Cause, c.Remedy}
	return d.add(func(declaration schema.Declaration) error {
		if c.New == nil {
			return errNoNew
		}
		window := func(setting.Values) int { return 1 }
		if c.Windowed {
			key := schema.WindowKey()
			declaration.Keys, window = append(declaration.Keys, key), func(v setting.Values) int { return v.Int(key) }
		}
		resolve := func(s schema.Settings, limits power.Limits, target float64) schema.Steering {
			return schema.Steering{Window: window(s.Values), Start: func(first float64) (power.Controller, error) {
				start := Start{Power: first, Limits: limits, Target: target}
				return heldController{must(c.New(d.values(s.Values), start)), start}, nil
			}}
		}
		return schema.RegisterController(&schema.Controller{Declaration: declaration, Resolve: resolve})
	})
}

type heldController struct {
	power.Controller
	start Start
}

func (c heldController) Power() float64 { return c.start.hold(c.Controller.Power()) }

// Trial cannot be above Power, since no packet would show those links.
func (c heldController) Trial() float64 { return min(c.start.hold(c.Controller.Trial()), c.Power()) }

// Optimizer is a choice of maximize.method. Its first fields are as in [Estimator].
type Optimizer struct {
	Name, Doc     string
	Keys          []Key // in the table maximize
	Validate      func(Values) error
	Cause, Remedy string

	// New makes the search of one run, whose argument is the power.
	New func(Values, Start) kw.Search
}

func (o Optimizer) register() error {
	d := declared{"maximize", "maximize.method", o.Name, o.Doc, o.Keys, o.Validate, o.Cause, o.Remedy}
	return d.add(func(declaration schema.Declaration) error {
		if o.New == nil {
			return errNoNew
		}
		resolve := func(v setting.Values, bounds kw.Bounds) schema.Search {
			return schema.Search{Start: func(first float64) (kw.Search, error) {
				start := Start{Power: first, Limits: power.Limits(bounds)}
				return heldSearch{must(o.New(d.values(v), start)), start}, nil
			}}
		}
		return schema.RegisterOptimizer(&schema.Optimizer{Declaration: declaration, Resolve: resolve})
	})
}

type heldSearch struct {
	kw.Search
	start Start
}

func (s heldSearch) X() float64 { return s.start.hold(s.Search.X()) }

func (s heldSearch) Probes() (low, high float64) {
	low, high = s.Search.Probes()
	return s.start.hold(low), s.start.hold(high)
}
