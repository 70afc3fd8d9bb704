package spi

import "math"

// runningMean averages samples with weights that grow as a power of k, so that
// it forgets a bad start. A second mean forgets faster, and the gap between the
// two shows how much of the start is left.
type runningMean struct {
	mean, recent, variance vec

	// The sums over the samples of the products of their two weights, which turn
	// the samples' variance into that of the means.
	meanMean, meanRecent, recentRecent float64

	samples      int
	older, newer checkpoint // at the last two powers of two
}

// checkpoint is an earlier value of the mean, and the weight that it still has in the present one.
type checkpoint struct {
	mean   vec
	weight float64
}

// With the rate r, sample k has a weight near k^(r−1), and the mean has r²/(2r − 1)
// times the variance of a plain one: 1.56 for meanRate.
const (
	meanRate   = 2.5
	recentRate = 8
)

func (m *runningMean) add(k int, sample *vec) {
	w, v := meanRate/(float64(k)+meanRate), recentRate/(float64(k)+recentRate)
	m.meanMean = float64((1-w)*(1-w)*m.meanMean) + float64(w*w)
	m.meanRecent = float64((1-w)*(1-v)*m.meanRecent) + float64(w*v)
	m.recentRecent = float64((1-v)*(1-v)*m.recentRecent) + float64(v*v)
	for lane, q := range sample {
		deviation := q - m.mean[lane]
		m.mean[lane] += float64(w * deviation)
		m.variance[lane] = (1 - w) * (m.variance[lane] + float64(w*deviation*deviation))
		m.recent[lane] += float64(v * (q - m.recent[lane]))
	}
	m.older.weight *= 1 - w
	m.newer.weight *= 1 - w
	if m.samples = k + 1; m.samples&k == 0 {
		m.older, m.newer = m.newer, checkpoint{m.mean, 1}
	}
}

// residue is how far the first quarter to half of the samples still lifts the mean
// above that of the rest. It has far less noise than the gap between the two means.
func (m *runningMean) residue(lane int) float64 {
	return max(0, m.older.weight*(m.older.mean[lane]-m.mean[lane])/(1-m.older.weight))
}

// noise is the standard deviation of the mean.
func (m *runningMean) noise(lane int) float64 { return math.Sqrt(m.variance[lane] * m.meanMean) }

// stdErr is the noise of the mean, widened by the part of the gap between the
// means that lies beyond two of its own standard deviations.
func (m *runningMean) stdErr(lane int) float64 {
	variance, gap := m.variance[lane], m.mean[lane]-m.recent[lane]
	gapNoise := variance * (m.meanMean - float64(2*m.meanRecent) + m.recentRecent)
	drift := max(0, float64(gap*gap)-float64(4*gapNoise))
	return math.Sqrt(float64(variance*m.meanMean) + drift)
}
