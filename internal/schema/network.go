package schema

import (
	"github.com/fiedler/fiedler/internal/scenario"
	"slices"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/rgg"
)

const (
	maxNodes    = 5e6
	maxLinks    = 3e7
	areaPerNode = 25 // m², the density of the paper's 400 nodes
)

// The keys that name a user's file.
var (
	FileKey = &setting.Key{
		Name: "network.file", Type: setting.Path, Phased: true, Unset: "give this, positions or nodes",
		Doc: "A file of links, relative to the config.",
	}
	PositionsKey = &setting.Key{
		Name: "network.positions", Type: setting.Path, Phased: true, Unset: "give this, file or nodes",
		Doc: "A file of node positions in metres, relative to the config.",
	}
)

var (
	nodesKey = &setting.Key{
		Name: "network.nodes", Type: setting.Int, Symbol: "$N$", Range: between(2, maxNodes), Unset: "give this, file or positions",
		Doc: "The number of nodes to place at random in a square. They are named 1, 2, ….",
	}
	areaKey = &setting.Key{
		Name: "network.area", Type: setting.Float, Symbol: "Area", Unit: "m²", Range: between(1e-12, 1e18), Phased: true,
		Unset: "25 m² per random node, or the bounding box of the positions",
		Doc:   "The area of the square, and of the density in (25).",
	}
	networkSeedKey = &setting.Key{
		Name: "network.seed", Type: setting.Int, Symbol: "Network", Range: between(0, 1<<53), Default: setting.Number(1), Phased: true,
		Doc: "Seed of the random positions.",
	}
	deploymentsKey = &setting.Key{
		Name: "network.deployments", Type: setting.Int, Range: between(1, 1e6), Default: setting.Number(1),
		Doc: "Random deployments to average over.",
	}
	connectedKey = &setting.Key{
		Name: "network.connected", Type: setting.Bool,
		Doc: "Place the nodes again until the network starts out connected. The positions then depend on the power.",
	}
	radiusKey = &setting.Key{
		Name: "network.radius", Type: setting.Float, Symbol: "$r$", Unit: "m", Range: between(1e-9, 1e9), Phased: true,
		Unset: "it follows from radio.power",
		Doc:   "The reach of a node; another way to give radio.power.",
	}
	powerKey = &setting.Key{
		Name: "radio.power", Type: setting.Float, Symbol: "$P_T$", Unit: "mW", Range: powerRange, Default: setting.Number(1), Phased: true,
		Doc: "The transmit power; in control and maximize, at the start.",
	}
	thresholdKey = &setting.Key{
		Name: "radio.threshold", Type: setting.Float, Symbol: `$P_{\mathrm{th}}$`, Unit: "mW", Range: powerRange, Default: setting.Number(0.01), Phased: true,
		Doc: "The least received power that makes a link.",
	}
	exponentKey = &setting.Key{
		Name: "radio.exponent", Type: setting.Float, Symbol: `$\xi$`, Range: between(1, 10), Default: setting.Number(2), Phased: true,
		Doc: "The path-loss exponent: 2 in free space.",
	}

	powerRange     = between(1e-18, 1e12)
	allNetworkKeys = []*setting.Key{
		FileKey, PositionsKey, nodesKey, areaKey, networkSeedKey, deploymentsKey, connectedKey,
		radiusKey, powerKey, thresholdKey, exponentKey,
	}
)

func hasGeometry(v setting.Values) bool { return !v.Has(FileKey) }

func isRandom(v setting.Values) bool { return hasGeometry(v) && !v.Has(PositionsKey) }

// networkKeys always has the three sources and both ways to give the power, so
// that giving two at once gets a message of its own.
func networkKeys(v setting.Values) []*setting.Key {
	keys := []*setting.Key{FileKey, PositionsKey, nodesKey}
	if isRandom(v) {
		keys = append(keys, networkSeedKey, deploymentsKey, connectedKey)
	}
	if hasGeometry(v) {
		keys = append(keys, areaKey, radiusKey, thresholdKey, exponentKey)
		if !v.Has(radiusKey) || v.Has(powerKey) {
			keys = append(keys, powerKey)
		}
	}
	return keys
}

func radioOf(v setting.Values) rgg.Radio {
	return rgg.Radio{Threshold: v.Float(thresholdKey), Exponent: v.Float(exponentKey)}
}

func powerOf(v setting.Values) float64 {
	if v.Has(radiusKey) {
		return radioOf(v).Power(v.Float(radiusKey))
	}
	return v.Float(powerKey)
}

func (p Phase) nodes() int {
	if p.Data != nil {
		return len(p.Data.Names)
	}
	return p.Values.Int(nodesKey)
}

func (p Phase) area() float64 {
	switch {
	case p.Values.Has(areaKey):
		return p.Values.Float(areaKey)
	case p.Data == nil:
		return areaPerNode * float64(p.nodes())
	default:
		return rgg.BoundingArea(p.Data.Positions)
	}
}

// spec resolves the network and the links of a phase.
func (p Phase) spec() scenario.Phase {
	v := p.Values
	spec := scenario.Phase{Start: p.Start, Data: p.Data, Nodes: p.nodes(), Links: linksOf(v)}
	if isRandom(v) {
		spec.Seed, spec.Connected = uint64(v.Float(networkSeedKey)), v.Bool(connectedKey)
	}
	if hasGeometry(v) {
		spec.Geometry = &scenario.Geometry{Radio: radioOf(v), Power: powerOf(v), Area: p.area()}
	} else {
		spec.File = v.Text(FileKey)
	}
	return spec
}

func (p Phase) size() (nodes, links float64) { return p.spec().Size() }

// validateNetwork checks a phase against the data that the run starts with.
func (p Phase) validateNetwork(first *scenario.Dataset) []setting.Problem {
	v := p.Values
	sources := slices.DeleteFunc([]*setting.Key{FileKey, PositionsKey, nodesKey}, func(k *setting.Key) bool { return !v.Has(k) })
	switch {
	case len(sources) == 0:
		return problem(nodesKey, `there is no network; under [network], give file = "links.csv", positions = "xy.csv" or nodes = 20`)
	case len(sources) > 1:
		return problem(sources[1], "%s already gives the network; keep one of the two", sources[0].Name)
	case hasGeometry(v) && v.Has(radiusKey) && v.Has(powerKey):
		return problem(radiusKey, "radio.power already sets the reach; keep one of the two")
	case !isRandom(v) && p.Data == nil:
		return nil // the file could not be read, and that is reported
	case p.nodes() < 2:
		return problem(sources[0], "the network has fewer than two nodes, so it has no λ₂; check the file")
	case p.Data != nil && first != nil && p.Data != first && !sameNames(p.Data.Names, first.Names):
		return problem(sources[0], "a phase's file must have the same nodes as the first; list a node that has left with a link of value 0")
	}
	if _, links := p.size(); isRandom(v) && links > maxLinks {
		return problem(nodesKey, "the network would have about %.2g links, and the limit is %.2g; use fewer nodes, less power or a larger area", links, maxLinks)
	}
	return linkModels.chosen(v).problems(Settings{Values: v, Data: p.Data})
}

func sameNames(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}
