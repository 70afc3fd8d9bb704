package extend

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// Key is a [Float], an [Int], a [Bool] or a [Choice]. Its name begins with the table of
// its part, as "estimator.step" does. Your parts may share a key.
type Key interface {
	key() setting.Key
}

// Float is a key that holds a number.
type Float struct {
	Name, Doc    string
	Symbol, Unit string // for axes and legends; a symbol may have markup such as `$\mu$`
	Default      float64
	Min, Max     float64 // both included; if both are 0, any number will do
}

// Int is a key that holds a whole number. Its fields are as in [Float].
type Int struct {
	Name, Doc    string
	Symbol, Unit string
	Default      int
	Min, Max     int
}

// Bool is a key that holds true or false.
type Bool struct {
	Name, Doc string
	Default   bool
}

// Choice is a key that holds one of several words.
type Choice struct {
	Name, Doc string
	Choices   []string // the first is the default
}

func (k Float) key() setting.Key {
	limits := setting.Range{Min: k.Min, Max: k.Max}
	if k.Min == 0 && k.Max == 0 {
		limits = setting.Range{Min: math.Inf(-1), Max: math.Inf(1)}
	}
	return setting.Key{Name: k.Name, Type: setting.Float, Doc: k.Doc, Symbol: k.Symbol, Unit: k.Unit, Range: limits, Default: setting.Number(k.Default)}
}

func (k Int) key() setting.Key {
	key := Float{k.Name, k.Doc, k.Symbol, k.Unit, float64(k.Default), float64(k.Min), float64(k.Max)}.key()
	key.Type = setting.Int
	return key
}

func (k Bool) key() setting.Key {
	return setting.Key{Name: k.Name, Type: setting.Bool, Doc: k.Doc, Default: setting.Flag(k.Default)}
}

func (k Choice) key() setting.Key {
	key := setting.Key{Name: k.Name, Type: setting.Choice, Doc: k.Doc, Choices: k.Choices}
	if len(k.Choices) > 0 {
		key.Default = setting.Word(k.Choices[0])
	}
	return key
}

// known holds the keys so far, so that parts which share one get the same.
var known []*setting.Key

func declareKey(k Key, table string) (*setting.Key, error) {
	if k == nil {
		return nil, errors.New("a key is nil")
	}
	key := k.key()
	key.Phased = table == "links"
	switch {
	case !strings.HasPrefix(key.Name, table+"."):
		return nil, fmt.Errorf("the key %q is not in the part's table; begin its name with %q", key.Name, table+".")
	case key.Type == setting.Choice && len(key.Choices) == 0:
		return nil, fmt.Errorf("the key %s has no choices; list them, the default first", key.Name)
	case key.Numeric() && (!key.Range.Contains(key.Default.Number) || math.IsInf(key.Default.Number, 0)):
		return nil, fmt.Errorf("the key %s has the default %g; it must be finite, and lie from Min = %g to Max = %g",
			key.Name, key.Default.Number, key.Range.Min, key.Range.Max)
	}
	if i := slices.IndexFunc(known, func(other *setting.Key) bool { return reflect.DeepEqual(*other, key) }); i >= 0 {
		return known[i], nil
	}
	known = append(known, &key)
	return &key, nil
}

// Values is the settings of one point of a sweep. It panics on a key that the part has
// not listed, since the cache would not know that the results depend on it.
type Values struct {
	values setting.Values
	keys   []Key
}

func (v Values) get(name string, t setting.Type) setting.Value {
	for _, k := range v.keys {
		if key := k.key(); key.Name == name && key.Type == t {
			if value, set := v.values[name]; set {
				return value
			}
			return key.Default
		}
	}
	panic(fmt.Sprintf("it reads the key %q, which is not among its Keys", name))
}

// Float returns the value of k.
func (v Values) Float(k Float) float64 { return v.get(k.Name, setting.Float).Number }

// Int returns the value of k.
func (v Values) Int(k Int) int { return int(v.get(k.Name, setting.Int).Number) }

// Bool returns the value of k.
func (v Values) Bool(k Bool) bool { return v.get(k.Name, setting.Bool).Number != 0 }

// Choice returns the value of k.
func (v Values) Choice(k Choice) string { return v.get(k.Name, setting.Choice).Text }
