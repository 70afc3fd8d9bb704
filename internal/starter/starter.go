// Package starter holds the commented configs that `runexp new` prints.
package starter

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
)

//go:embed *.toml
var files embed.FS

// Kinds returns the kinds of experiment. Each has a starter.
func Kinds() []string { return slices.Clone(experiments.KindKey.Choices) }

// Text returns the starter of a kind, whose name may be in any letter case.
func Text(kind string) (string, error) {
	text, err := files.ReadFile(strings.ToLower(kind) + ".toml")
	if err == nil {
		return string(text), nil
	}
	return "", fmt.Errorf("%q is not a kind of experiment; %s", kind, setting.Advice(kind, Kinds()))
}
