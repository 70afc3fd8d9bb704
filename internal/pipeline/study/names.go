package study

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/setting"
)

// nameProblems checks the name that a table gives its files, which have the given extensions.
func nameProblems[T any](section string, t config.Table[T], earlier []config.Table[T], nameOf func(*T) *string, extensions []string) []setting.Problem {
	name := *nameOf(&t.Value)
	if !t.Has("name") {
		return nil
	}
	ext := filepath.Ext(name)
	twin := slices.IndexFunc(earlier, func(e config.Table[T]) bool { return Fold(*nameOf(&e.Value)) == Fold(name) })
	var message string
	switch err := CheckFileName(name); {
	case err != nil:
		message = err.Error()
	case slices.Contains(extensions, strings.TrimPrefix(Fold(ext), ".")):
		message = fmt.Sprintf("ends in %s, which each format adds for itself; remove that", ext)
	case twin >= 0:
		message = fmt.Sprintf("would overwrite the %s that is named on line %d; choose names that differ by more than case",
			section, earlier[twin].Line("name"))
	default:
		return nil
	}
	return []setting.Problem{{Key: "name", Message: fmt.Sprintf("%q %s", name, message)}}
}

// named returns the tables that are not spoiled, and calls those without a name
// NAME, NAME-2 and so on. A spoiled one counts, so that --set renames no other.
func named[T any](tables []config.Table[T], base string, nameOf func(*T) *string) []T {
	taken := map[string]bool{}
	for _, t := range tables {
		taken[Fold(*nameOf(&t.Value))] = true
	}
	var values []T
	for _, t := range tables {
		own := nameOf(&t.Value)
		for n, name := 2, base; *own == "" && base != ""; n++ {
			if !taken[Fold(name)] {
				*own, taken[Fold(name)] = name, true
			}
			name = fmt.Sprintf("%s-%d", base, n)
		}
		if !t.Spoiled {
			values = append(values, t.Value)
		}
	}
	return values
}

// Fold returns the same text for names that some file system takes for one.
func Fold(name string) string { return strings.ToLower(strings.ToUpper(norm.NFC.String(name))) }

var deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)`)

// CheckFileName accepts the names that make a file inside the output folder on
// every system. The error continues a sentence that begins with the name.
func CheckFileName(name string) error {
	const longest = 200 // leaves room for a number and an extension within 255
	switch {
	case strings.TrimSpace(name) == "":
		return errors.New("is empty; choose a name")
	case strings.ContainsAny(name, `/\`) || strings.Trim(name, ".") == "":
		return errors.New("is a path, and could leave the output folder; give a plain name, and choose the folder with --out")
	case strings.ContainsAny(name, `<>:"|?*`) || strings.ContainsFunc(name, unicode.IsControl):
		return errors.New(`cannot be a file name on every system; leave out < > : " | ? * and line ends`)
	case strings.Trim(name, ". ") != name:
		return errors.New("begins or ends with a dot or a space; remove it")
	case deviceName.MatchString(name):
		return errors.New("is reserved for a device on Windows; choose another name")
	case len(name) > longest:
		return fmt.Errorf("is longer than %d bytes; shorten it", longest)
	}
	return nil
}
