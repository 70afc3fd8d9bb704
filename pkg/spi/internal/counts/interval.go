package counts

import "math"

const (
	// shortestBlock is the fewest steps in which a block can show bursts.
	shortestBlock = 4
	// fewestBlocks is the number of independent blocks that an interval needs.
	fewestBlocks = 3
	// widestInterval is the half-width, relative to the estimate, beyond which the
	// counts are too small for the normal approximation.
	widestInterval = 0.75
)

// halfWidth returns that of the 95% interval. It joins three parts:
// the noise of the quotient, what may not have been seen yet, and the bias.
func (c *Counter) halfWidth(lane int, f fit) float64 {
	t := c.tally
	if t.length < shortestBlock || f.slopes == nil {
		return math.Inf(1)
	}
	s := t.blockStatistics(lane, f.slopes)
	blocks, steps, inflation := float64(t.closed), float64(t.steps()), s.inflation()
	if !(blocks/inflation >= fewestBlocks) {
		return math.Inf(1)
	}
	// Batch means. Correlated blocks lie closer together than independent ones, and their mean varies more.
	variance := s.squares / (blocks - inflation) * inflation * float64(t.length) / steps
	noise := student975((blocks-1)/inflation) * math.Sqrt(variance)
	// The rule of three: what never happened in n trials may have the probability 3/n.
	perEvent := max(1, s.burstiness*inflation) / steps
	unseen := 3 * s.steepest * perEvent
	bias := c.bias(lane) + float64(2*f.skew)

	half := math.Sqrt(float64(noise*noise) + float64(unseen*unseen) + float64(bias*bias))
	// Few rare events also make the variance look small. This is Edgeworth's term (2·1.96² + 1)/6.
	half += float64(1.45 * math.Abs(s.lopsided) * perEvent)
	if !(half <= widestInterval*f.value) {
		return math.Inf(1)
	}
	return half
}

// student975 returns the 97.5% quantile of Student's t, by Fisher's series in 1/ν
// (Abramowitz and Stegun, 26.7.5). It is within 1% from ν = 2 on.
func student975(freedom float64) float64 {
	return 1.95996 + (2.37227+(2.82250+(2.55585+1.58953/freedom)/freedom)/freedom)/freedom
}

// blockStatistics describes the closed blocks of one run. What it says of single links
// is pooled over them, each weighed by its part in the variance of λ₂.
type blockStatistics struct {
	blocks, length float64
	squares        float64 // Σ (q − q̄)² over the blocks' quotients q
	steepest       float64 // the most that one link adds to the quotient of a step
	lopsided       float64 // what a link adds, times (1 − 2p)³, which is near 0 unless it is rarely on or off
	burstiness     float64 // the variance of a link's count in a block, over that of independent steps
	correlation    float64 // of a link's counts in successive blocks
	links          float64 // the effective number of links behind those two
}

func (t *tally) blockStatistics(lane int, slopes []float64) blockStatistics {
	n, length := float64(t.closed), float64(t.length)
	s := blockStatistics{blocks: n, length: length}
	var deviations [maxBlocks]float64 // of the quotient, times length
	var binomial, squares, squaresSquared, jumps, plainBinomial, plainSquares float64
	for cell, slope := range slopes {
		slope *= t.unit(cell)
		s.steepest = max(s.steepest, math.Abs(slope)*float64(t.sides))
		counts := t.histories[lane][cell][:t.closed]
		mean := total(counts) / n
		var own, ownJumps float64
		previous := float64(counts[0]) - mean
		for b, count := range counts {
			deviation := float64(count) - mean
			deviations[b] += float64(slope * deviation)
			own += float64(deviation * deviation)
			ownJumps += float64((deviation - previous) * (deviation - previous))
			previous = deviation
		}
		independent := float64(mean * max(1-mean/length, 0))
		plainBinomial, plainSquares = plainBinomial+independent, plainSquares+own
		own = float64(slope * slope * own)
		squares, squaresSquared = squares+own, squaresSquared+float64(own*own)
		jumps += float64(slope * slope * ownJumps)
		rarity := 1 - float64(2*mean/length)
		s.lopsided += float64(own * slope * rarity * rarity * rarity)
		binomial += float64(slope * slope * independent)
	}
	s.squares = dot(deviations[:], deviations[:]) / (length * length)
	if binomial > 0 && squaresSquared > 0 {
		s.lopsided *= float64(t.sides) / squares
		s.burstiness = squares / (n - 1) / binomial
		s.correlation = 1 - jumps/(2*squares) // by von Neumann's ratio
		s.links = squares * squares / squaresSquared
	}
	// In a long burst the few links that matter may not have changed yet. The others then tell.
	if plainBinomial > 0 {
		s.burstiness = max(s.burstiness, plainSquares/(n-1)/plainBinomial)
	}
	return s
}

// inflation returns the factor by which correlation between the blocks raises the
// variance of their mean. It is the larger of two estimates.
//
// For a two-state Markov chain the factor follows from the share of a link's variance
// that lies between blocks, which is known far better than a correlation is; the formula
// is within 5% of the exact one up to a factor of 6. For a slow change under fast noise,
// it is that of an AR(1) series, with the part of the correlation that is not chance.
func (s blockStatistics) inflation() float64 {
	between := min(max((s.burstiness-1)/(s.length-1), 0), 1)
	correlation := max(s.correlation-2/math.Sqrt(s.blocks*s.links), 0) // 0 where no link varies
	return max((1-float64(0.4*between))/(1-between), (1+correlation)/(1-correlation))
}

// biasBound is how far λ₂ of the counts may lie below λ₂(L̄), as found on some steps.
type biasBound struct {
	from, steps int
	value       float64
}

// bias allows for the estimate being too low. A Fiedler vector is fitted to the noise of
// its draws, so on average its quotient lies below λ₂(L̄) on those, and above on others.
// The difference, cross-validated on two halves of the steps, is of second order for a
// simple λ₂, and as large as the noise where many eigenvalues are close.
//
// It costs two more solves and changes slowly, so it is renewed only when the length of a
// block has doubled, or the window has moved by half.
func (c *Counter) bias(lane int) float64 {
	t, b := c.tally, &c.runs[lane].bias
	half := min(maxBlocks/4, t.closed/2) // a memory can leave a block less than maxBlocks/2
	first := (half - t.forgotten/t.length%half) % half
	if first+2*half > t.closed {
		first = t.closed - 2*half
	}
	if from, steps := t.forgotten+first*t.length, 2*half*t.length; from != b.from || steps != b.steps {
		early, late := t.appendBlockMeans(nil, lane, first, first+half), t.appendBlockMeans(nil, lane, first+half, first+2*half)
		*b = biasBound{from, steps, math.Inf(1)}
		if e, l := c.fit(lane, early), c.fit(lane, late); e.slopes != nil && l.slopes != nil {
			b.value = math.Abs(e.quotient(late)-l.value+l.quotient(early)-e.value) / 2
		}
	}
	return float64(b.value * math.Sqrt(float64(b.steps)/float64(t.steps())))
}
