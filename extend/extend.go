// Package extend is runexp with parts of your own. A program that calls [Main] has the
// whole command, and its configs can choose those parts and sweep their keys:
//
//	func main() {
//		extend.Main(extend.Estimator{Name: "mine", Keys: []extend.Key{step}, Node: newNode})
//	}
//
// The functions of a part are called from several goroutines at once. Their results must
// depend on their arguments alone, or the cache and the seed lose their meaning. A panic
// in them, or in what they return, becomes an error that names the part.
package extend

import (
	"errors"
	"fmt"
	"os"

	"github.com/fiedler/fiedler/internal/cli"
	"github.com/fiedler/fiedler/internal/fault"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
)

// Part is an [Estimator], a [LinkModel], a [Controller] or an [Optimizer].
type Part interface {
	register() error
}

// Main registers the parts, runs the command line and exits. If a part is not declared
// properly, it says why and exits with the status 2.
func Main(parts ...Part) {
	if err := register(parts); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	cli.Main()
}

func register(parts []Part) error {
	var mistakes []error
	for _, p := range parts {
		if p == nil {
			mistakes = append(mistakes, errors.New("extend: a part is nil"))
		} else if err := p.register(); err != nil {
			mistakes = append(mistakes, fmt.Errorf("extend: %w", err))
		}
	}
	return errors.Join(mistakes...)
}

// declared is what all parts have.
type declared struct {
	table, choice string // such as "estimator" and "estimator.method"
	name, doc     string
	keys          []Key
	validate      func(Values) error
	cause, remedy string
}

// label names the part as a config chooses it.
func (d declared) label() string { return fmt.Sprintf("%s = %q", d.choice, d.name) }

func (d declared) values(v setting.Values) Values { return Values{v, d.keys} }

// add hands the part's declaration to register, and names the part in any error.
func (d declared) add(register func(schema.Declaration) error) error {
	declaration, err := d.declaration()
	if err == nil {
		err = register(declaration)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", d.label(), err)
	}
	return nil
}

func (d declared) declaration() (schema.Declaration, error) {
	declaration := schema.Declaration{Name: d.name, Doc: d.doc, Validate: d.problems}
	if (d.cause == "") != (d.remedy == "") {
		return declaration, errors.New("set both of the fields Cause and Remedy, or neither")
	}
	declaration.Advise = func(schema.Settings, schema.Trouble) schema.Advice {
		return schema.Advice{Cause: d.cause, Remedies: []string{d.remedy}}
	}
	for _, k := range d.keys {
		key, err := declareKey(k, d.table)
		if err != nil {
			return declaration, err
		}
		declaration.Keys = append(declaration.Keys, key)
	}
	return declaration, nil
}

func (d declared) problems(s schema.Settings) []setting.Problem {
	if err := d.check(s.Values); err != nil {
		return []setting.Problem{{Key: d.choice, Message: err.Error()}}
	}
	return nil
}

func (d declared) check(v setting.Values) (err error) {
	defer fault.Catch(&err, d.label())
	if d.validate == nil {
		return nil
	}
	return d.validate(d.values(v))
}

var errNoNew = errors.New("the field New is nil; set it to the function that makes the part")

// must panics if a part's function has returned nothing, so that the error names the part.
func must[T comparable](made T) T {
	if made == *new(T) {
		panic("its function returned nil")
	}
	return made
}
