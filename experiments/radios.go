package experiments

import (
	"slices"
	"sort"

	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

var (
	minPowerKey = &setting.Key{
		Name: "radio.min_power", Type: setting.Float, Symbol: `$P_{\mathrm{min}}$`, Unit: "mW", Range: powerRange, Unset: "a hundredth of the start",
		Doc: "The least power that control and maximize may set.",
	}
	maxPowerKey = &setting.Key{
		Name: "radio.max_power", Type: setting.Float, Symbol: `$P_{\mathrm{max}}$`, Unit: "mW", Range: powerRange, Unset: "a hundred times the start",
		Doc: "The most power that control and maximize may set.",
	}
)

func powerLimits(v setting.Values) (low, high float64) {
	low, high = powerOf(v)/100, powerOf(v)*100
	if v.Has(minPowerKey) {
		low = v.Float(minPowerKey)
	}
	if v.Has(maxPowerKey) {
		high = v.Float(maxPowerKey)
	}
	return low, high
}

// validateRadios checks an experiment in which the runs set the power.
func validateRadios(s Settings) []setting.Problem {
	v := s.Values
	if !hasGeometry(v) {
		return problem(FileKey, "a file of links does not say what another power would do; give network.positions or network.nodes")
	}
	switch low, high := powerLimits(v); {
	case low > powerOf(v):
		return problem(minPowerKey, "it is above the start of %g mW; lower it, or raise radio.power", powerOf(v))
	case high < powerOf(v) || high == low:
		return problem(maxPowerKey, "it must be above radio.min_power, and at least the start of %g mW; raise it", powerOf(v))
	}
	for _, phase := range s.Phases {
		for _, k := range []*setting.Key{powerKey, radiusKey} {
			if phase.Values.Get(k) != v.Get(k) {
				return problem(k, "in this kind the runs set the power, so a phase cannot; change links.p, the positions or radio.threshold instead")
			}
		}
	}
	return nil
}

// radios is an estimator on a deployment in which every run has its own power.
//
// Links are ordered by length, so a power is a number of links. The stream holds
// those of a power above every run's, and is rebuilt only when that no longer fits.
type radios struct {
	*spi.Batch
	stream   *mac.Stream
	headroom float64 // of a rebuilt stream over the highest power

	network    *network
	built      float64   // the power whose links the stream has
	linkPowers []float64 // the least power for each of them
}

func newRadios(n *network, method spi.Method, seed uint64, headroom float64) (*radios, error) {
	stream, err := mac.NewStream(n.graph, n.mac(), seed)
	if err != nil {
		return nil, err
	}
	batch, err := spi.NewBatch(method, stream, seed)
	return &radios{Batch: batch, stream: stream, headroom: headroom}, err
}

// tune gives each run the links of n within the power reach, which fail as they do
// when the nodes send with the power transmit.
func (r *radios) tune(n *network, reach, transmit *vec) error {
	top := slices.Max(reach[:])
	if n != r.network || top > r.built || top*r.headroom*r.headroom < r.built {
		if err := r.rebuild(n, top*r.headroom); err != nil {
			return err
		}
	}
	for lane, power := range reach {
		if err := r.stream.Limit(lane, linksWithin(r.linkPowers, power), n.p(transmit[lane])); err != nil {
			return err
		}
	}
	return nil
}

func linksWithin(linkPowers []float64, power float64) int {
	return sort.Search(len(linkPowers), func(link int) bool { return linkPowers[link] > power })
}

func (r *radios) rebuild(n *network, power float64) error {
	g, err := n.deployment.Graph(power)
	if err != nil {
		return err
	}
	if r.linkPowers, err = n.deployment.LinkPowers(power); err != nil {
		return err
	}
	r.network, r.built = n, power
	return r.stream.Switch(g, n.mac())
}

func (r *radios) estimates() (z vec) {
	for lane := range z {
		z[lane] = r.Result(lane).Estimate
	}
	return z
}
