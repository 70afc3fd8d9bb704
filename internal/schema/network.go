package schema

import (
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/scenario"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/rgg"
)

const (
	maxNodes    = 5e6
	maxLinks    = 3e7
	areaPerNode = 25 // m², the density of the paper's 400 nodes

	rayleigh  = "rayleigh"
	oneSource = "none; a config needs one network"
)

// The keys that name a user's file.
var (
	FileKey = &setting.Key{
		Name: "network.file", Type: setting.Path, Phased: true, Unset: oneSource,
		Doc: "A file of links, relative to the config.",
	}
	PositionsKey = &setting.Key{
		Name: "network.positions", Type: setting.Path, Phased: true, Unset: oneSource,
		Doc: "A file of node positions in metres, relative to the config.",
	}
	TraceKey = &setting.Key{
		Name: "network.trace", Type: setting.Path, Unset: "none",
		Doc: "A recording of links to replay, one step in each iteration, in place of network.file. At its end it starts again.",
	}
	TracksKey = &setting.Key{
		Name: "mobility.file", Type: setting.Path, Unset: "none",
		Doc: "A recording of time, node and position in metres, in place of network.positions. At its end it starts again.",
	}
)

var (
	nodesKey = &setting.Key{
		Name: "network.nodes", Type: setting.Int, Symbol: "$N$", Range: between(2, maxNodes), Unset: oneSource,
		Doc: "The number of nodes to generate. They are named 1, 2, ….",
	}
	areaKey = &setting.Key{
		Name: "network.area", Type: setting.Float, Symbol: "Area", Unit: "m²", Range: between(1e-12, 1e18), Phased: true,
		Unset: "25 m² per random node, or the bounding box of the positions",
		Doc:   "The area of the square, and of the density in (25).",
	}
	networkSeedKey = &setting.Key{
		Name: "network.seed", Type: setting.Int, Symbol: "Network", Range: between(0, 1<<53), Default: setting.Number(1), Phased: true,
		Doc: "Seed of all that is random in a deployment: positions or links, shadowing, motion and node failures.",
	}
	deploymentsKey = &setting.Key{
		Name: "network.deployments", Type: setting.Int, Range: between(1, 1e6), Default: setting.Number(1),
		Doc: "Random deployments to average over.",
	}
	connectedKey = &setting.Key{
		Name: "network.connected", Type: setting.Bool,
		Doc: "Generate the network again until it starts out connected. Positions then depend on the power.",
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

	fadingKey = &setting.Key{
		Name: "radio.fading", Type: setting.Choice, Symbol: "Fading", Choices: []string{"none", rayleigh}, Default: setting.Word("none"),
		Doc: "With rayleigh, a link of length d is on with the probability exp(−threshold·d^exponent/power), in both directions at once.",
	}
	shadowingKey = &setting.Key{
		Name: "radio.shadowing", Type: setting.Float, Symbol: `$\sigma$`, Unit: "dB", Range: between(0, 12),
		Doc: "The standard deviation of log-normal shadowing, which is fixed for each pair of nodes in a deployment.",
	}

	// sourceKeys say where the network comes from. A config uses one.
	sourceKeys = []*setting.Key{FileKey, PositionsKey, nodesKey, TraceKey, TracksKey}

	powerRange     = between(1e-18, 1e12)
	allNetworkKeys = []*setting.Key{
		FileKey, PositionsKey, nodesKey, familyKey, degreeKey, rewireKey, areaKey, networkSeedKey, deploymentsKey, connectedKey,
		TraceKey, StepKey, windowStepsKey, failedKey, uptimeKey, downtimeKey,
		radiusKey, powerKey, thresholdKey, exponentKey, fadingKey, shadowingKey,
	}
)

// Sources returns the keys that say where the network comes from. A config uses one.
func Sources() []*setting.Key { return slices.Clone(sourceKeys) }

func isGenerated(v setting.Values) bool {
	return !v.Has(FileKey) && !v.Has(PositionsKey) && !v.Has(TraceKey) && !v.Has(TracksKey)
}

func hasGeometry(v setting.Values) bool {
	return !v.Has(FileKey) && !v.Has(TraceKey) && familyOf(v) == nil
}

// isRandom reports whether the nodes or their links are generated at random.
func isRandom(v setting.Values) bool { return isGenerated(v) && (hasGeometry(v) || familyOf(v).Random) }

// hasDeployments reports whether anything depends on network.seed.
func hasDeployments(v setting.Values) bool {
	return isRandom(v) || motionOf(v) != nil || failsAtRandom(v) || hasGeometry(v) && v.Float(shadowingKey) > 0
}

func fades(v setting.Values) bool { return hasGeometry(v) && v.Text(fadingKey) == rayleigh }

// networkKeys always has all sources and both ways to give the power, so that
// giving two at once gets a message of its own.
func networkKeys(v setting.Values) []*setting.Key {
	keys := slices.Concat(sourceKeys, familyKeys(v), changeKeys(v))
	if hasDeployments(v) {
		keys = append(keys, networkSeedKey, deploymentsKey)
	}
	if isRandom(v) {
		keys = append(keys, connectedKey)
	}
	if hasGeometry(v) {
		keys = append(keys, areaKey, radiusKey, thresholdKey, exponentKey, fadingKey, shadowingKey)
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
	if hasDeployments(v) {
		spec.Seed, spec.Connected = uint64(v.Float(networkSeedKey)), isRandom(v) && v.Bool(connectedKey)
	}
	switch spec.Family = familyOf(v); {
	case spec.Family != nil:
		spec.Shape = shapeOf(v)
	case hasGeometry(v):
		spec.Geometry = &scenario.Geometry{Radio: radioOf(v), Power: powerOf(v), Area: p.area(), Rayleigh: fades(v), Shadowing: v.Float(shadowingKey)}
	default:
		spec.File = v.Text(FileKey)
	}
	return spec
}

func (p Phase) size() (nodes, links float64) { return p.spec().Size() }

// validateNetwork checks a phase against the data that the run starts with.
func (p Phase) validateNetwork(first *scenario.Dataset) []setting.Problem {
	v := p.Values
	sources := slices.DeleteFunc(Sources(), func(k *setting.Key) bool { return !v.Has(k) })
	switch {
	case len(sources) == 0:
		return problem(nodesKey, `there is no network; under [network], give file = "links.csv", positions = "xy.csv" or nodes = 20`)
	case len(sources) > 1:
		return problem(sources[1], "%s already gives the network; keep one of the two", sources[0].Name)
	case hasGeometry(v) && v.Has(radiusKey) && v.Has(powerKey):
		return problem(radiusKey, "radio.power already sets the reach; keep one of the two")
	case !isGenerated(v) && p.Data == nil:
		return nil // the file could not be read, and that is reported
	case p.nodes() < 2:
		return problem(sources[0], "the network has fewer than two nodes, so it has no λ₂; check the file")
	case p.Data != nil && first != nil && p.Data != first && !sameNames(p.Data.Names, first.Names):
		return problem(sources[0], "a phase's file must have the same nodes as the first; list a node that has left with a link of value 0")
	}
	if problems := validateFamily(v); problems != nil {
		return problems
	}
	switch _, links := p.size(); {
	case isGenerated(v) && links > maxLinks:
		return problem(nodesKey, "the network would have about %.2g links, and the limit is %.2g; use fewer nodes, less power or a larger area", links, maxLinks)
	case fades(v) && !linksOf(v).Uniform:
		return problem(fadingKey, `this link model needs to know who is a neighbour, and under fading all nodes are; use links.model = "independent" or "collision"`)
	}
	return linkModels.chosen(v).problems(Settings{Values: v, Data: p.Data})
}

// index returns that of the node of this name, or -1.
func (p Phase) index(name string) int {
	if p.Data != nil {
		return slices.Index(p.Data.Names, name)
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= p.nodes() {
		return number - 1
	}
	return -1
}

// validateName checks the name of a node, unless the network itself is at fault.
func (p Phase) validateName(k *setting.Key, name string) []setting.Problem {
	if p.nodes() == 0 || p.index(name) >= 0 {
		return nil
	}
	example := "1"
	if p.Data != nil {
		example = p.Data.Names[0]
	}
	return problem(k, "the network has no node %q; give a node's name, such as %q", name, example)
}

func sameNames(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}
