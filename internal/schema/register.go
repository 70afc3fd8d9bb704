package schema

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// RegisterEstimator adds a choice of estimator.method. Like the other Register
// functions, it must be called before any config is read.
func RegisterEstimator(e *Estimator) error { return estimators.register(e) }

// RegisterLinkModel adds a choice of links.model.
func RegisterLinkModel(m *LinkModel) error { return linkModels.register(m) }

// RegisterController adds a choice of control.method.
func RegisterController(c *Controller) error { return controllers.register(c) }

// RegisterOptimizer adds a choice of maximize.method.
func RegisterOptimizer(o *Optimizer) error { return optimizers.register(o) }

// WindowKey returns control.window, which a controller from outside may share.
func WindowKey() *setting.Key { return windowKey }

// Configs match names in any letter case, and they end up in CSV files and file names.
var plainName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

const plainNameRule = "a name is of small letters, digits and underscores, and begins with a letter"

// register adds a part from outside this package.
func (c *choice[P]) register(p P) error {
	switch name := p.declaration().Name; {
	case !plainName.MatchString(name):
		return errors.New(plainNameRule)
	case slices.Contains(c.key.Choices, name):
		return errors.New("that name is taken; choose another")
	}
	keys := AllKeys()
	for i, k := range p.allKeys() {
		_, name, _ := strings.Cut(k.Name, ".")
		taken := slices.IndexFunc(keys, func(other *setting.Key) bool { return other.Name == k.Name })
		switch {
		case !plainName.MatchString(name):
			return fmt.Errorf("the key %q cannot be written in a config; after the table, %s", k.Name, plainNameRule)
		case slices.Contains(setting.Names(p.allKeys()[:i]), k.Name):
			return fmt.Errorf("the key %s is listed twice; remove one", k.Name)
		case taken >= 0 && keys[taken] != k:
			return fmt.Errorf("the key %s is taken, with another meaning (see `runexp keys`); choose another name", k.Name)
		}
	}
	c.add(p)
	return nil
}
