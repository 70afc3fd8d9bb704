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
	"fmt"
	"io"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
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

var plainTypes sync.Map // of reflect.Type to bool

// plain reports whether values of a type can be copied as bytes.
func plain(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return plain(t.Elem())
	case reflect.Struct:
		if known, ok := plainTypes.Load(t); ok {
			return known.(bool)
		}
		is := !reflect.PointerTo(t).Implements(reflect.TypeFor[Partial]())
		for field := range t.Fields() {
			is = is && plain(field.Type)
		}
		plainTypes.Store(t, is)
		return is
	}
	return t.Kind() >= reflect.Bool && t.Kind() <= reflect.Complex128
}

// codec is one direction of the work. Its values are addressable.
type codec interface {
	bytes(memory []byte) error
	// reference handles every kind that is neither plain, an array nor a struct.
	reference(v reflect.Value) error
}

func walk(c codec, v reflect.Value) error {
	switch {
	case plain(v.Type()):
		return c.bytes(unsafe.Slice((*byte)(v.Addr().UnsafePointer()), v.Type().Size()))
	case v.Kind() == reflect.Array:
		return walkElements(c, v.Slice(0, v.Len()))
	case v.Kind() == reflect.Struct:
		return walkFields(c, v)
	}
	return c.reference(v)
}

func walkElements(c codec, slice reflect.Value) error {
	if element := slice.Type().Elem(); plain(element) {
		return c.bytes(unsafe.Slice((*byte)(slice.UnsafePointer()), uintptr(slice.Len())*element.Size()))
	}
	for i := range slice.Len() {
		if err := walk(c, slice.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func walkFields(c codec, v reflect.Value) error {
	var unsaved []any
	if partial, ok := v.Addr().Interface().(Partial); ok {
		unsaved = partial.Unsaved()
	}
	for i := range v.NumField() {
		field := v.Field(i)
		pointer := reflect.NewAt(field.Type(), unsafe.Pointer(field.UnsafeAddr())) // reaches unexported fields too
		if unsaved != nil && slices.Contains(unsaved, pointer.Interface()) {
			continue
		}
		if err := walk(c, pointer.Elem()); err != nil {
			return fmt.Errorf("%v.%s: %w", v.Type(), v.Type().Field(i).Name, err)
		}
	}
	return nil
}

// addressable returns a copy of v that can be walked.
func addressable(v reflect.Value) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}
