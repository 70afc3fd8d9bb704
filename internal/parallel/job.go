package parallel

import "sync/atomic"

// A job is one call of Run. Each seat has a share of the blocks, the same at
// every call, so that a core finds its data still in its cache.
type job struct {
	do      func(int)
	shares  []share // the caller's comes first
	helpers atomic.Int32
	ended   chan struct{}

	// The board's lock guards these.
	seats   int  // free
	asleep  bool // the caller waits on ended
	failure any  // of a helper's block
}

// A share is a range of blocks that have not started.
type share struct {
	left atomic.Uint64 // the first in the low half, and the end in the high one
	_    [56]byte      // one cache line each
}

func (j *job) divide(blocks, seats int, do func(int)) {
	if cap(j.shares) <= seats {
		j.shares = make([]share, seats+1)
	}
	j.do, j.seats, j.shares = do, seats, j.shares[:seats+1]
	for k := range j.shares {
		from, to := k*blocks/len(j.shares), (k+1)*blocks/len(j.shares)
		j.shares[k].left.Store(uint64(to)<<32 | uint64(from))
	}
}

// work runs the seat's own blocks from the front, then the others' from the back.
func (j *job) work(seat int) {
	for k := range j.shares {
		s := &j.shares[(seat+k)%len(j.shares)]
		for block, ok := s.take(k == 0); ok; block, ok = s.take(k == 0) {
			j.do(block)
		}
	}
}

func (s *share) take(front bool) (block int, ok bool) {
	for {
		left := s.left.Load()
		from, to := uint32(left), uint32(left>>32)
		switch {
		case from >= to:
			return 0, false
		case front && s.left.CompareAndSwap(left, left+1):
			return int(from), true
		case !front && s.left.CompareAndSwap(left, left-1<<32):
			return int(to - 1), true
		}
	}
}

// abandon drops the blocks that have not started.
func (j *job) abandon() {
	for k := range j.shares {
		j.shares[k].left.Store(0)
	}
}
