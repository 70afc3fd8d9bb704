package netfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// networkx ends each row of an edge list with the link's attributes as a Python
// dict: {'weight': 0.5, 'color': 'red'}.

// maxAttributes is how many different attributes the links of a file may have.
const maxAttributes = 1000

// numpyScalar matches how NumPy 2 prints a number.
var numpyScalar = regexp.MustCompile(`\A(?:np|numpy)\.\w+\((.*)\)\z`)

func isDict(cell string) bool { return strings.HasPrefix(cell, "{") && strings.HasSuffix(cell, "}") }

// dictItems calls visit with each key and value at the top level of a dict.
func dictItems(dict string, visit func(key, value string)) {
	unquote := func(s string) string { return strings.Trim(s, ` '"`) }
	depth, inQuote, start, key := 0, byte(0), 1, ""
	for i := 0; i < len(dict); i++ {
		switch c := dict[i]; {
		case inQuote != 0 && c == '\\':
			i++
		case inQuote != 0:
			if c == inQuote {
				inQuote = 0
			}
		case c == '\'' || c == '"':
			inQuote = c
		case c == '{' || c == '[' || c == '(':
			depth++
		case depth > 1 && (c == '}' || c == ']' || c == ')'):
			depth--
		case depth == 1 && c == ':':
			key, start = unquote(dict[start:i]), i+1
		case depth == 1 && (c == ',' || c == '}'):
			value := unquote(dict[start:i])
			if strings.HasSuffix(value, ")") {
				value = numpyScalar.ReplaceAllString(value, "$1")
			}
			if key != "" {
				visit(key, value)
			}
			key, start = "", i+1
		}
	}
}

// attributes lists the names of the links' attributes in their first order.
type attributes struct{ names, numeric []string }

func (a *attributes) add(name, value string) {
	if len(a.names) < maxAttributes && !table.IsMissing(value) && !slices.Contains(a.names, name) {
		a.names = append(a.names, name)
		if table.IsNumber(value) {
			a.numeric = append(a.numeric, name)
		}
	}
}

// valuesFromDicts sets e.value to read column c, and returns the attribute
// that it chose, if any.
func (e *edgeList) valuesFromDicts(c int) (name string, err error) {
	var found attributes
	e.scan(func(sc *table.Scanner) bool {
		dictItems(string(sc.Field(c)), found.add)
		return true
	})
	if name, err = e.in.chooseAttribute(found); name == "" {
		return "", err
	}
	if e.scale, err = e.in.newScale(name); err != nil {
		return "", err
	}
	e.value = func(sc *table.Scanner) (float64, bool, error) {
		dict, text := string(sc.Field(c)), ""
		if dict != "" && !isDict(dict) {
			return 0, false, refuse(sc.Line, quote(dict)+" is not a dict like those in the other rows", "write it as {'weight': 0.5}")
		}
		dictItems(dict, func(key, value string) {
			if key == name {
				text = value
			}
		})
		return e.scale.convert(sc.Line, text)
	}
	return name, nil
}
