package scenario

import (
	"context"
	"math"

	"github.com/fiedler/fiedler/internal/kernel"
)

// Accuracy is the relative error of an exact value.
const Accuracy = 1e-9

// ConnectingPower returns the least power at which λ₂(L̄) is above 0.
func (n *Network) ConnectingPower() (float64, error) {
	power, err := n.deployment.ConnectingPower()
	return power / n.reach(1), err
}

// reach returns the most that a link at a power needs.
func (n *Network) reach(power float64) float64 {
	if n.rayleigh {
		return fadingCut * power
	}
	return power
}

// lambda2 returns λ₂(L̄) of the deployment at any power.
func (n *Network) lambda2(ctx context.Context, power float64) (float64, error) {
	if n.Links.Uniform {
		value, err := n.deployment.Lambda2(ctx, power)
		return value * n.p(power), err
	}
	g, err := n.deployment.Graph(power)
	if err != nil {
		return 0, err
	}
	pairs, err := n.solve(ctx, g, power, 1)
	if err != nil {
		return 0, err
	}
	return pairs[0].Value, nil
}

// Lambda2s returns for each lane λ₂(L̄) of the links that [Channel.Tune] draws.
func (n *Network) Lambda2s(ctx context.Context, reach, transmit *kernel.Vec) (values kernel.Vec, err error) {
	for lane, power := range reach {
		if values[lane], err = n.lambda2(ctx, power); err != nil {
			break
		}
		if transmit[lane] != power && values[lane] > 0 {
			values[lane] *= n.p(transmit[lane]) / n.p(power)
		}
	}
	return values, err
}

// Peak is the largest λ₂(L̄), and the power that gives it.
type Peak struct{ Power, Lambda2 float64 }

// Peak searches the powers from low to high, which must be the same in every call.
func (n *Network) Peak(ctx context.Context, low, high float64) (Peak, error) {
	if best := n.peak.Load(); best != nil {
		return *best, nil
	}
	best, err := n.findPeak(ctx, low, high)
	if err == nil {
		n.peak.Store(&best)
	}
	return best, err
}

func (n *Network) findPeak(ctx context.Context, low, high float64) (best Peak, err error) {
	if !n.Links.Uniform {
		return n.scanForPeak(ctx, low, high)
	}
	best.Power, best.Lambda2, err = n.deployment.BestPower(ctx, func(power float64) float64 {
		if power > high {
			return 0
		}
		return n.p(max(power, low))
	})
	best.Power = max(best.Power, low) // the stair that holds low may begin below it
	return best, err
}

// scanForPeak goes in steps of 1%, since no exact search is at hand where L̄ is not p(P)·L.
func (n *Network) scanForPeak(ctx context.Context, low, high float64) (best Peak, err error) {
	connecting, err := n.deployment.ConnectingPower()
	if err != nil {
		return best, err
	}
	for power := max(connecting, low); power <= high; power = min(power*1.01, high) {
		value, err := n.lambda2(ctx, power)
		if value > best.Lambda2 {
			best = Peak{power, value}
		}
		if err != nil || value < best.Lambda2/4 || power == high {
			return best, err
		}
	}
	return best, nil
}

// Reach returns a λ₂(L̄) of at least enough that some power from low to high gives,
// or else the largest there is.
func (n *Network) Reach(ctx context.Context, enough, low, high float64) (float64, error) {
	for power := n.Power; ; power = min(2*power, high) { // a high power is slow to solve for
		value, err := n.lambda2(ctx, power)
		switch {
		case err != nil || value >= enough:
			return value, err
		case n.Links.Peaked:
			best, err := n.Peak(ctx, low, high)
			return best.Lambda2, err
		case power == high:
			return value, nil
		}
	}
}

// NearTarget is the relative distance at which λ₂(L̄) counts as on the target.
const NearTarget = 0.1

// OnTarget reports whether λ₂(L̄) at a power is above 0, and either near the target
// or on the last stair before the target is crossed.
func (n *Network) OnTarget(ctx context.Context, power, target float64) (bool, error) {
	value, err := n.lambda2(ctx, power)
	if err != nil || value == 0 || math.Abs(value-target) <= NearTarget*target {
		return value > 0, err
	}
	if n.rayleigh { // there are no stairs
		return false, nil
	}
	direction := 1
	if value > target {
		direction = -1
	}
	next, err := n.nextStair(ctx, power, value, direction)
	return (next-target)*(value-target) <= 0, err
}

// nextStair returns λ₂(L̄) at the start of the stair above (1) or below (−1) that of
// a power which gives value. Beyond the last stair, and the first, it is 0.
func (n *Network) nextStair(ctx context.Context, power, value float64, direction int) (float64, error) {
	edges, err := n.deployment.LinkPowers(power)
	edge, horizon, nodes := len(edges), power, n.Graph.Nodes()
	if direction < 0 {
		edge -= 2
	}
	for ; err == nil && edge >= 0 && edge < nodes*(nodes-1)/2; edge += direction {
		for edge >= len(edges) {
			horizon *= 2
			if edges, err = n.deployment.LinkPowers(horizon); err != nil {
				return 0, err
			}
		}
		var next float64
		next, err = n.lambda2(ctx, edges[edge])
		// Some links leave λ₂ as it is, and a change of p alone makes no stair.
		if same := float64(value * n.p(edges[edge])); math.Abs(float64(next*n.p(power))-same) > Accuracy*same {
			return next, err
		}
	}
	return 0, err
}
