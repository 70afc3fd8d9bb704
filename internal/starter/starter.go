// Package starter holds the commented configs and the Python estimator that `runexp new` prints.
package starter

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
)

//go:embed *.toml estimator.py
var files embed.FS

const python = "python"

// Kinds returns the kinds of experiment. Each has a starter.
func Kinds() []string { return slices.Clone(experiments.KindKey.Choices) }

// Names returns those of all starters: the kinds, and an estimator in Python.
func Names() []string { return append(Kinds(), python) }

// Text returns a starter, whose name may be in any letter case.
func Text(name string) (string, error) {
	file := strings.ToLower(name) + ".toml"
	if strings.EqualFold(name, python) {
		file = "estimator.py"
	}
	text, err := files.ReadFile(file)
	if err == nil {
		return string(text), nil
	}
	return "", fmt.Errorf("%q is not a kind of experiment; %s", name, setting.Advice(name, Names()))
}
