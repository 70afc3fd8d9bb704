package schema

import (
	"errors"
	"time"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/spi"
)

var (
	commandKey = &setting.Key{
		Name: "estimator.command", Type: setting.Words, Program: true, Unset: "required",
		Doc: "The program and its arguments, started in the config's folder and without a shell. It needs --allow-exec.",
	}
	paramsKey = &setting.Key{
		Name: "estimator.params", Type: setting.Table, Unset: "none",
		Doc: "A table of numbers, booleans and texts for the program. Its entries can be swept.",
	}
	timeoutKey = &setting.Key{
		Name: "estimator.timeout", Type: setting.Float, Unit: "s", Range: between(0.01, 1e6), Default: setting.Number(60),
		Doc: "How long the program may take over one message of up to 256 steps, or over one reply.",
	}
)

// Program is a user's program that acts as an estimator.
type Program struct {
	Command []string
	Dir     string
	Params  string // a JSON object
	Timeout time.Duration
}

var connect func(Program) spi.Method

// Connect says how a program is run, which is I/O and so has no place here.
func Connect(f func(Program) spi.Method) { connect = f }

var externalEstimator = &Estimator{
	Declaration: Declaration{
		Name: "external", Doc: "Your own program, in any language. `runexp new python` prints one.",
		Keys: []*setting.Key{commandKey, paramsKey, timeoutKey}, Validate: validateExternal,
	},
	Resolve: func(s Settings) Method {
		v := s.Values
		p := Program{v.Words(commandKey), s.Dir, v.Text(paramsKey), time.Duration(v.Float(timeoutKey) * float64(time.Second))}
		build := func(scenario.Outline) (spi.Method, error) {
			if connect == nil {
				return nil, errors.New(`only the command can start a program, so estimator.method = "external" does not work here`)
			}
			return connect(p), nil
		}
		// Nothing is known of how it weighs the past, so no warning presumes to know.
		return Method{Build: build, SlowResult: true, Forgets: true}
	},
	Cost: 100, Foreign: true,
}

func validateExternal(s Settings) (problems []setting.Problem) {
	if len(s.Values.Words(commandKey)) == 0 {
		problems = problem(commandKey, `the method "external" needs a program; add a line such as command = ["python3", "mine.py"]`)
	}
	for _, name := range []string{"links.noise", "links.bits"} {
		if s.Values[name].Number != 0 {
			problems = append(problems, setting.Problem{Key: name, Message: `a program gets the drawn links and passes no messages over them, ` +
				`so this would not act on estimator.method = "external"; remove it, or write the method in Go`})
		}
	}
	return problems
}
