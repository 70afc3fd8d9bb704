package experiments

import (
	"context"
	"math"
)

// lambda2 returns λ₂(L̄) of the deployment at any power.
func (n *network) lambda2(ctx context.Context, power float64) (float64, error) {
	if n.model.uniform {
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

// lambda2s is lambda2 for each lane.
func (n *network) lambda2s(ctx context.Context, powers *vec) (values vec, err error) {
	for lane, power := range powers {
		if values[lane], err = n.lambda2(ctx, power); err != nil {
			break
		}
	}
	return values, err
}

// peak is the largest λ₂(L̄), and the power that gives it.
type peak struct{ power, lambda2 float64 }

// peak searches the powers from low to high.
func (n *network) peak(ctx context.Context, low, high float64) (best peak, err error) {
	if !n.model.uniform {
		return n.scanForPeak(ctx, low, high)
	}
	best.power, best.lambda2, err = n.deployment.BestPower(ctx, func(power float64) float64 {
		return n.p(max(power, low)) * indicator(power <= high)
	})
	best.power = max(best.power, low) // the stair that holds low may begin below it
	return best, err
}

// scanForPeak goes in steps of 1%, since no exact search is at hand where L̄ is not p(P)·L.
func (n *network) scanForPeak(ctx context.Context, low, high float64) (best peak, err error) {
	connecting, err := n.deployment.ConnectingPower()
	if err != nil {
		return best, err
	}
	for power := max(connecting, low); power <= high; power = min(power*1.01, high) {
		value, err := n.lambda2(ctx, power)
		if value > best.lambda2 {
			best = peak{power, value}
		}
		if err != nil || value < best.lambda2/4 || power == high {
			return best, err
		}
	}
	return best, nil
}

// reach returns a λ₂(L̄) of at least enough that some power from low to high gives,
// or else the largest there is.
func (n *network) reach(ctx context.Context, enough, low, high float64) (float64, error) {
	for power := n.power; ; power = min(2*power, high) { // a high power is slow to solve for
		value, err := n.lambda2(ctx, power)
		switch {
		case err != nil || value >= enough:
			return value, err
		case n.model.peaked:
			best, err := n.peak(ctx, low, high)
			return best.lambda2, err
		case power == high:
			return value, nil
		}
	}
}

// nearTarget is the relative distance at which λ₂(L̄) counts as on the target.
const nearTarget = 0.1

// onTarget reports whether λ₂(L̄) at a power is above 0, and either near the target
// or on the last stair before the target is crossed.
func (n *network) onTarget(ctx context.Context, power, target float64) (bool, error) {
	value, err := n.lambda2(ctx, power)
	if err != nil || value == 0 || math.Abs(value-target) <= nearTarget*target {
		return value > 0, err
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
func (n *network) nextStair(ctx context.Context, power, value float64, direction int) (float64, error) {
	edges, err := n.deployment.LinkPowers(power)
	edge, horizon, nodes := len(edges), power, n.graph.Nodes()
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
		if same := float64(value * n.p(edges[edge])); math.Abs(float64(next*n.p(power))-same) > solverAccuracy*same {
			return next, err
		}
	}
	return 0, err
}
