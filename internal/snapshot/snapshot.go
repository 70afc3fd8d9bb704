// Package snapshot saves the state of a computation, so that another process of the
// same build can go on from it and get the same bits.
//
// It follows every field by reflection, exported or not, so a field that is added
// later cannot be forgotten. What it cannot restore, it refuses to save: a function,
// a channel, and a pointer or slice into another value's field. Pointers, maps and
// slices that shared memory do so again. A library such as encoding/gob does none of
// this, and a loop that is tuned for speed relies on all of it.
//
// A snapshot is loaded into a twin: a new value that was made as the saved one was.
// The twin supplies the dynamic types of interfaces, and the fields that are
// [Partial.Unsaved]. What it points to is overwritten in place.
//
// The bytes are those of this build's memory. They have no version and no checksum,
// which are the business of whoever stores them.
package snapshot

import (
	"io"
	"sync/atomic"
)

// Partial is a struct that a snapshot does not hold whole.
type Partial interface {
	// Unsaved returns pointers to the fields that are shared with other computations,
	// or that are set again before each use.
	Unsaved() []any
}

// Keeper stands between a computation and the place where its snapshots are kept.
type Keeper struct {
	Last    []byte // the snapshot to go on from, or nil; the computation takes it away
	Refusal error  // why the computation began anew in spite of it

	// When the computation finds Due set, it calls Keep, which clears it.
	Due  atomic.Bool
	Keep func(save func(io.Writer) error)
}

// A reference is written as one of these, or as firstID plus the number of what it
// refers to. The content follows the first mention of a number.
const (
	isNil = iota
	isEmpty
	firstID
)
