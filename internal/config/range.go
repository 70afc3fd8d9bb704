package config

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/fmath"
	"github.com/fiedler/fiedler/internal/setting"
)

// Range is the table that sweeps a key over evenly spaced numbers.
type Range struct {
	From  *float64 `toml:"from" doc:"First value. Required."`
	To    *float64 `toml:"to" doc:"Last value; with step, the bound that no value passes. Required."`
	Count *int     `toml:"count" doc:"Number of values, both ends included. A key of whole numbers gets them rounded, without repeats."`
	Step  *float64 `toml:"step" doc:"Distance between values, in place of count."`
	Scale string   `toml:"scale" choices:"linear,log" default:"linear" doc:"With log, neighbours have equal ratios. It needs count."`
}

const rangeExample = "{ from = 0.1, to = 1, count = 10 }"

func (d *draft) readRange(k *setting.Key, table *document.Node, at place) []setting.Value {
	if !k.Numeric() {
		d.report(at, k.Name, "is not a number, so it has no range; list its values in [brackets]")
		return nil
	}
	var r Range
	if bad := d.decode(table, &r, k.Name, at); len(bad) > 0 {
		return nil
	}
	numbers, err := r.numbers()
	if err != nil {
		d.report(at, k.Name, "%v", err)
		return nil
	}
	values := make([]setting.Value, len(numbers))
	for i, x := range numbers {
		if k.Type == setting.Int && r.Count != nil {
			x = math.Round(x)
		}
		if values[i], err = inRange(k, x); err != nil {
			d.report(at, k.Name, "%v", err)
			return nil
		}
	}
	if k.Type == setting.Int {
		return slices.Compact(values)
	}
	return values
}

func (r Range) numbers() ([]float64, error) {
	switch {
	case r.From == nil || r.To == nil || (r.Count == nil) == (r.Step == nil):
		return nil, errors.New("a range needs from, to, and either count or step; write it as in " + rangeExample)
	case r.Scale == "log" && r.Count == nil:
		return nil, errors.New("a log range has no fixed step; give count in its place")
	case r.Scale == "log" && min(*r.From, *r.To) <= 0:
		return nil, errors.New("a log range cannot reach 0 or below; make from and to positive")
	case r.Step != nil:
		return byStep(*r.From, *r.To, *r.Step)
	case *r.Count < 2 && (*r.Count != 1 || *r.From != *r.To):
		return nil, fmt.Errorf("count = %d cannot hold both ends; use 2 or more", *r.Count)
	case *r.Count > maxPoints:
		return nil, tooMany(float64(*r.Count))
	}
	return byCount(*r.From, *r.To, *r.Count, r.Scale == "log"), nil
}

func tooMany(count float64) error {
	return fmt.Errorf("the range has %s values, and the limit is %d points; use fewer", setting.Plain(count), maxPoints)
}

// decimal returns the fraction that x was written as: 1/10 for 0.1. Sums of such
// fractions are exact, so a range hits 0.3, and its last value, on the dot.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64)) // x is finite
	return r
}

func byStep(from, to, step float64) ([]float64, error) {
	if step == 0 || step < 0 && from < to {
		return nil, fmt.Errorf("step = %s never gets from %s to %s; make it positive", setting.Plain(step), setting.Plain(from), setting.Plain(to))
	}
	x, stride := decimal(from), decimal(math.Copysign(step, to-from))
	steps := new(big.Rat).Sub(decimal(to), x)
	count, _ := steps.Quo(steps, stride).Float64()
	if count = math.Floor(count) + 1; count > maxPoints {
		return nil, tooMany(count)
	}
	numbers := make([]float64, int(count))
	for i := range numbers {
		numbers[i], _ = x.Float64()
		x.Add(x, stride)
	}
	return numbers, nil
}

func byCount(from, to float64, count int, log bool) []float64 {
	numbers := make([]float64, count)
	first := decimal(from)
	span := new(big.Rat).Sub(decimal(to), first)
	for i := 1; i < count-1; i++ {
		if log {
			t := float64(i) / float64(count-1)
			numbers[i] = fmath.Exp(float64((1-t)*fmath.Log(from)) + float64(t*fmath.Log(to)))
		} else {
			x := big.NewRat(int64(i), int64(count-1))
			numbers[i], _ = x.Add(first, x.Mul(x, span)).Float64()
		}
		numbers[i] = round(numbers[i])
	}
	numbers[0], numbers[count-1] = from, to
	return numbers
}
