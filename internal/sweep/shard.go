package sweep

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

// MaxShards is the most shards that a sweep can be split into.
const MaxShards = 100_000

// Shard is share Index of Count, from 1. The zero Shard is the whole sweep.
// A *Shard can be a flag.
type Shard struct{ Index, Count int }

// Partial reports whether s only fills the cache. Shard 1/1 does.
func (s Shard) Partial() bool { return s.Count > 0 }

// owns reports whether the sweep's block of that number falls to s. Blocks are
// dealt like cards, but each round starts at another shard: otherwise a grid
// whose rows are Count long would give one shard all its costliest points.
func (s Shard) owns(block int) bool {
	if !s.Partial() {
		return true
	}
	start := rand.NewPCG(uint64(block/s.Count), 0).Uint64() % uint64(s.Count)
	return (block+int(start))%s.Count == s.Index-1
}

// Set reads "I/N".
func (s *Shard) Set(text string) error {
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	switch {
	case errIndex != nil || errCount != nil || index < 1 || index > count:
		return errors.New("write I/N with I from 1 to N, such as 2/8")
	case count > MaxShards:
		return fmt.Errorf("use at most %d shards", MaxShards)
	}
	*s = Shard{index, count}
	return nil
}

// String returns what Set reads, or "" for the whole sweep.
func (s Shard) String() string {
	if !s.Partial() {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Type names the flag's value in the help.
func (Shard) Type() string { return "I/N" }
