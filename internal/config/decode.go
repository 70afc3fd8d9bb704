package config

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Field is one key of a plot, a check or a range, as its struct tags declare it.
type Field struct {
	Key     *setting.Key // its Type is that of one item, for a list
	List    bool         // it takes one value or a list of them
	Filter  bool         // it takes a table of swept keys
	Default string       // as text; empty if the Doc tells
	For     []string     // the types of check that read it; nil for all

	index int
}

// Fields returns the fields of T, a struct with the tags toml, doc, and
// optionally choices, default and for.
func Fields[T any]() []Field { return fieldsOf(reflect.TypeFor[T]()) }

func fieldsOf(t reflect.Type) []Field {
	types := map[reflect.Kind]setting.Type{reflect.Float64: setting.Float, reflect.Int: setting.Int, reflect.Bool: setting.Bool}
	var fields []Field
	for s := range t.Fields() {
		name := s.Tag.Get("toml")
		if name == "" || name == "-" {
			continue
		}
		k := &setting.Key{Name: name, Type: setting.Text, Doc: s.Tag.Get("doc"), Choices: split(s.Tag.Get("choices")),
			Range: setting.Range{Min: math.Inf(-1), Max: math.Inf(1)}}
		item := s.Type
		if item.Kind() == reflect.Pointer || item.Kind() == reflect.Slice {
			item = item.Elem()
		}
		if scalar, ok := types[item.Kind()]; ok {
			k.Type = scalar
		} else if len(k.Choices) > 0 {
			k.Type = setting.Choice
		}
		fields = append(fields, Field{
			Key: k, List: s.Type.Kind() == reflect.Slice, Filter: s.Type == reflect.TypeFor[results.Filter](),
			Default: s.Tag.Get("default"), For: split(s.Tag.Get("for")), index: s.Index[0],
		})
	}
	return fields
}

func split(list string) []string {
	return strings.FieldsFunc(list, func(c rune) bool { return c == ',' })
}

// decode fills the struct that target points to, and returns the names of the
// fields that it could not read. Problems call a field owner.field.
func (d *draft) decode(table *document.Node, target any, owner string, at place) (bad []string) {
	value := reflect.ValueOf(target).Elem()
	fields := fieldsOf(value.Type())
	known := make([]string, len(fields))
	for i, f := range fields {
		known[i] = f.Key.Name
	}
	for _, n := range table.Items {
		before, name := len(d.problems), n.Name
		if i := slices.Index(known, name); i >= 0 {
			d.decodeField(fields[i], n, value.Field(fields[i].index), owner+"."+name, at.of(n))
		} else if before <= maxProblems {
			name = setting.Suggest(name, known)
			d.report(at.of(n), owner+"."+printable(n.Name), "%s", cmp.Or(caseClash(table, n), unknownField(n.Name, name, known)))
		}
		if len(d.problems) > before {
			bad = append(bad, name)
		}
	}
	return bad
}

func unknownField(name, guess string, known []string) string {
	switch {
	case lookup(name) != nil:
		return fmt.Sprintf("unknown key here; move %s above the first [table]", name)
	case guess != "":
		return "unknown key; did you mean " + guess + "?"
	default:
		return "unknown key; use " + setting.List(known, "or")
	}
}

func (d *draft) decodeField(f Field, n *document.Node, target reflect.Value, name string, at place) {
	if f.Filter {
		target.Set(reflect.ValueOf(d.readFilter(n, name, at)))
		return
	}
	items := []*document.Node{n}
	if f.List {
		if items = itemsOf(n); len(items) == 0 {
			d.report(at, name, "the list is empty; give at least one value, or remove the line")
		}
	}
	for _, item := range items {
		value, err := convert(f.Key, item)
		if err != nil {
			d.report(at.of(item), name, "%v", err)
			continue
		}
		store(target, value)
	}
}

// store sets target to v, or appends v if target is a slice.
func store(target reflect.Value, v setting.Value) {
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		store(target.Elem(), v)
	case reflect.Slice:
		target.Set(reflect.Append(target, reflect.Zero(target.Type().Elem())))
		store(target.Index(target.Len()-1), v)
	case reflect.Float64:
		target.SetFloat(v.Number)
	case reflect.Int:
		target.SetInt(int64(v.Number))
	case reflect.Bool:
		target.SetBool(v.Number != 0)
	default:
		target.SetString(v.Text)
	}
}
