package experiments

import (
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
)

// The first part of each choice is its default.
func init() {
	kinds.register(estimateKind, exactKind, controlKind, maximizeKind)
	linkModels.register(independentLinks, collisionLinks, packetLinks)
	estimators.register(centralizedEstimator, distributedEstimator, averagedEstimator, epochsEstimator)
	controllers.register(proportionalController, settledController)
	climbers.register(linearClimber, logClimber)
}

// Part describes one value of a key that chooses between parts.
type Part struct {
	Choice string // the key, such as "estimator.method"
	Name   string // its value
	Doc    string
	Keys   []*setting.Key // the keys that the part can bring
}

// part is what all parts have.
type part struct {
	name, doc string
	keys      []*setting.Key
	// narrow returns the keys that apply, where that is not all of them.
	narrow func(v setting.Values) []*setting.Key
	// validate may be nil.
	validate func(s Settings) []setting.Problem
}

func (p *part) base() *part { return p }

func (p *part) applicable(v setting.Values) []*setting.Key {
	if p.narrow != nil {
		return p.narrow(v)
	}
	return p.keys
}

func (p *part) problems(s Settings) []setting.Problem {
	if p.validate == nil {
		return nil
	}
	return p.validate(s)
}

// choice is a key, and the parts that it chooses between.
type choice[P interface{ base() *part }] struct {
	key   *setting.Key
	parts []P
}

func (c *choice[P]) register(parts ...P) {
	c.parts, c.key.Default = parts, setting.Word(parts[0].base().name)
	for _, p := range parts {
		c.key.Choices = append(c.key.Choices, p.base().name)
	}
}

// chosen falls back on the default, so that a config with a bad choice can still
// have its other mistakes reported.
func (c *choice[P]) chosen(v setting.Values) P {
	return c.parts[max(0, slices.Index(c.key.Choices, v.Text(c.key)))]
}

// keys returns the choosing key, and those of the chosen part.
func (c *choice[P]) keys(v setting.Values) []*setting.Key {
	return append([]*setting.Key{c.key}, c.chosen(v).base().applicable(v)...)
}

// allKeys returns the choosing key, and those of every part, with repeats.
func (c *choice[P]) allKeys() []*setting.Key {
	keys := []*setting.Key{c.key}
	for _, p := range c.parts {
		keys = append(keys, p.base().keys...)
	}
	return keys
}

func (c *choice[P]) describe() []Part {
	parts := make([]Part, len(c.parts))
	for i, p := range c.parts {
		parts[i] = Part{Choice: c.key.Name, Name: p.base().name, Doc: p.base().doc, Keys: p.base().keys}
	}
	return parts
}

// Parts returns every kind, link model, estimator, controller and climber.
func Parts() []Part {
	return slices.Concat(kinds.describe(), linkModels.describe(), estimators.describe(), controllers.describe(), climbers.describe())
}

// AllKeys returns every key once, in the order of the reference.
func AllKeys() []*setting.Key {
	var keys []*setting.Key
	for _, k := range slices.Concat(
		[]*setting.Key{KindKey, seedKey, runsKey, iterationsKey},
		allNetworkKeys, []*setting.Key{minPowerKey, maxPowerKey},
		linkModels.allKeys(), estimators.allKeys(),
		[]*setting.Key{targetKey}, controllers.allKeys(), climbers.allKeys(), probeKeys,
		[]*setting.Key{samplesKey}, kinds.allKeys(),
	) {
		if !slices.ContainsFunc(keys, func(known *setting.Key) bool { return known.Name == k.Name }) {
			keys = append(keys, k)
		}
	}
	return keys
}
