package schema

import (
	"slices"

	"github.com/fiedler/fiedler/internal/scenario/family"
	"github.com/fiedler/fiedler/internal/setting"
)

const geometric = "geometric"

var (
	familyKey = &setting.Key{
		Name: "network.family", Type: setting.Choice, Symbol: "Family", Choices: familyNames(), Default: setting.Word(geometric),
		Doc: "How generated nodes are linked. Only geometric ones have positions: uniform in a square, and linked by their radios.",
	}
	degreeKey = &setting.Key{
		Name: "network.degree", Type: setting.Float, Symbol: "Degree", Range: positive(maxNodes), Default: setting.Number(6), Phased: true,
		Doc: "The mean degree of erdos_renyi, watts_strogatz, barabasi_albert or regular.",
	}
	rewireKey = &setting.Key{
		Name: "network.rewire", Type: setting.Float, Symbol: "Rewiring probability", Range: between(0, 1), Default: setting.Number(0.1), Phased: true,
		Doc: "The probability that watts_strogatz moves a link of its ring lattice.",
	}
)

func familyNames() []string {
	names := []string{geometric}
	for _, f := range family.All {
		names = append(names, f.Name)
	}
	return names
}

// familyOf returns nil for a network from a file, or a geometric one.
func familyOf(v setting.Values) *family.Family {
	if i := slices.Index(familyKey.Choices, v.Text(familyKey)); i > 0 && isGenerated(v) {
		return family.All[i-1]
	}
	return nil
}

func shapeOf(v setting.Values) family.Shape {
	shape := family.Shape{Nodes: v.Int(nodesKey)}
	if familyOf(v).Random {
		shape.Degree = v.Float(degreeKey)
	}
	if familyOf(v).Rewires {
		shape.Rewire = v.Float(rewireKey)
	}
	return shape
}

func familyKeys(v setting.Values) []*setting.Key {
	switch f := familyOf(v); {
	case !isGenerated(v):
		return nil
	case f == nil || !f.Random:
		return []*setting.Key{familyKey}
	case f.Rewires:
		return []*setting.Key{familyKey, degreeKey, rewireKey}
	}
	return []*setting.Key{familyKey, degreeKey}
}

func validateFamily(v setting.Values) []setting.Problem {
	f := familyOf(v)
	if f == nil {
		return nil
	}
	switch err := f.Check(shapeOf(v)); {
	case err == nil:
		return nil
	case f.Random:
		return problem(degreeKey, "%v", err)
	default:
		return problem(nodesKey, "%v", err)
	}
}
