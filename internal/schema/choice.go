package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
)

// Part describes one value of a key that chooses between parts.
type Part struct {
	Choice string // the key, such as "estimator.method"
	Name   string // its value
	Doc    string
	Keys   []*setting.Key // the keys that the part can bring
}

// Declaration is what all parts have.
type Declaration struct {
	Name, Doc string
	Keys      []*setting.Key
	// Narrow returns the keys that apply. It is nil if they all do.
	Narrow func(v setting.Values) []*setting.Key
	// Validate may be nil.
	Validate func(s Settings) []setting.Problem
	// Advise explains poor results. Where it is nil or says nothing, general advice is given.
	Advise func(s Settings, t Trouble) Advice
}

func (d *Declaration) declaration() *Declaration { return d }

func (d *Declaration) allKeys() []*setting.Key { return d.Keys }

func (d *Declaration) applicable(v setting.Values) []*setting.Key {
	if d.Narrow != nil {
		return d.Narrow(v)
	}
	return d.Keys
}

func (d *Declaration) problems(s Settings) []setting.Problem {
	if d.Validate == nil {
		return nil
	}
	return d.Validate(s)
}

type part interface {
	declaration() *Declaration
	allKeys() []*setting.Key
	applicable(v setting.Values) []*setting.Key
}

// choice is a key, and the parts that it chooses between.
type choice[P part] struct {
	key   *setting.Key
	parts []P
}

func (c *choice[P]) add(parts ...P) {
	for _, p := range parts {
		c.parts, c.key.Choices = append(c.parts, p), append(c.key.Choices, p.declaration().Name)
	}
	c.key.Default = setting.Word(c.key.Choices[0])
}

// chosen falls back on the default, so that a config with a bad choice can still
// have its other mistakes reported.
func (c *choice[P]) chosen(v setting.Values) P {
	return c.parts[max(0, slices.Index(c.key.Choices, v.Text(c.key)))]
}

// label names the chosen part as a config does.
func (c *choice[P]) label(v setting.Values) string {
	return c.key.Name + ` = "` + c.chosen(v).declaration().Name + `"`
}

// keys returns the choosing key, and those of the chosen part.
func (c *choice[P]) keys(v setting.Values) []*setting.Key {
	return append([]*setting.Key{c.key}, c.chosen(v).applicable(v)...)
}

// allKeys returns the choosing key, and those of every part, with repeats.
func (c *choice[P]) allKeys() []*setting.Key {
	keys := []*setting.Key{c.key}
	for _, p := range c.parts {
		keys = append(keys, p.allKeys()...)
	}
	return keys
}

func (c *choice[P]) describe() []Part {
	parts := make([]Part, len(c.parts))
	for i, p := range c.parts {
		parts[i] = Part{Choice: c.key.Name, Name: p.declaration().Name, Doc: p.declaration().Doc, Keys: p.allKeys()}
	}
	return parts
}
