package rgg

import (
	"cmp"
	"math"
	"slices"

	"github.com/fiedler/fiedler/internal/parallel"
)

func byNodes(a, b pair) int {
	return cmp.Compare(int64(a.i)<<32|int64(a.j), int64(b.i)<<32|int64(b.j))
}

func byLength(a, b pair) int {
	switch {
	case a.squared < b.squared:
		return -1
	case a.squared > b.squared:
		return 1
	}
	return byNodes(a, b)
}

func sortByNodes(pairs []pair) {
	sortByKey(pairs, func(p pair) float64 { return float64(p.i) }, byNodes)
}

func sortByLength(pairs []pair) {
	sortByKey(pairs, func(p pair) float64 { return p.squared }, byLength)
}

// sortByKey sorts by an order in which key never falls. Two rounds of buckets
// leave few comparisons if the keys are spread about evenly.
func sortByKey(pairs []pair, key func(pair) float64, order func(a, b pair) int) {
	const pairsPerBlock = 8192
	spare := make([]pair, len(pairs))
	ends := distribute(spare, pairs, key, 1+len(pairs)/pairsPerBlock)
	parallel.Run(len(ends)-1, func(k int) {
		block := pairs[ends[k]:ends[k+1]]
		from := int32(0)
		for _, to := range distribute(block, spare[ends[k]:ends[k+1]], key, 1+len(block)/2) {
			if to-from > 1 {
				slices.SortFunc(block[from:to], order)
			}
			from = to
		}
	})
}

// distribute copies pairs to out by buckets of equal width in key. Bucket k is
// then out[ends[k]:ends[k+1]].
func distribute(out, pairs []pair, key func(pair) float64, buckets int) (ends []int32) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, p := range pairs {
		if v := key(p); v < low || v > high {
			low, high = min(low, v), max(high, v)
		}
	}
	scale := float64(buckets) / (high - low)
	if !(scale > 0 && scale <= math.MaxFloat64) {
		return []int32{0, int32(copy(out, pairs))}
	}
	bucket := func(p pair) int { return min(int((key(p)-low)*scale), buckets-1) }
	ends = make([]int32, buckets+2) // one ahead, until the buckets are filled
	for _, p := range pairs {
		ends[bucket(p)+2]++
	}
	for k := range buckets {
		ends[k+2] += ends[k+1]
	}
	for _, p := range pairs {
		next := &ends[bucket(p)+1]
		out[*next] = p
		*next++
	}
	return ends[:buckets+1]
}
