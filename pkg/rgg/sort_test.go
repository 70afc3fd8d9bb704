package rgg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBucketsSortAsComparisonsDo(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for name, length := range map[string]func() float64{
		"even":     r.Float64,
		"lattice":  func() float64 { return float64(r.IntN(3)) },
		"equal":    func() float64 { return 0 },
		"skewed":   func() float64 { return math.Pow(10, 400*r.Float64()-200) },
		"tiny":     func() float64 { return float64(r.IntN(9)) * math.SmallestNonzeroFloat64 },
		"infinite": func() float64 { return 1 / float64(r.IntN(9)) },
	} {
		for _, count := range []int{0, 1, 5, 17_000} {
			got := make([]pair, count)
			for k := range got {
				got[k] = pair{r.Int32N(500), int32(k), length()}
			}
			want := slices.SortedFunc(slices.Values(got), byLength)
			if sortByLength(got); !slices.Equal(got, want) {
				t.Errorf("%d pairs of %s lengths are not sorted by length", count, name)
			}
			if sortByNodes(got); !slices.Equal(got, slices.SortedFunc(slices.Values(want), byNodes)) {
				t.Errorf("%d pairs of %s lengths are not sorted by nodes", count, name)
			}
		}
	}
}
