package snapshot

import (
	"fmt"
	"reflect"
	"slices"
	"sync"
	"unsafe"
)

// shape is what a walk needs to know of a type. Asking reflect for each value would
// take most of the time.
type shape struct {
	reflect.Type
	size    uintptr
	plain   bool   // its values can be copied as bytes
	partial bool   // it is a Partial
	parts   []part // of a struct
	element *shape // of an array
}

type part struct {
	*shape
	name   string
	offset uintptr
}

var shapes sync.Map // by reflect.Type

func shapeOf(t reflect.Type) *shape {
	if known, ok := shapes.Load(t); ok {
		return known.(*shape)
	}
	s := &shape{Type: t, size: t.Size(), plain: t.Kind() >= reflect.Bool && t.Kind() <= reflect.Complex128}
	switch t.Kind() {
	case reflect.Array:
		s.element = shapeOf(t.Elem())
		s.plain = s.element.plain
	case reflect.Struct:
		s.partial = reflect.PointerTo(t).Implements(reflect.TypeFor[Partial]())
		for field := range t.Fields() {
			s.parts = append(s.parts, part{shapeOf(field.Type), field.Name, field.Offset})
		}
		s.plain = !s.partial && !slices.ContainsFunc(s.parts, func(p part) bool { return !p.plain })
	}
	shapes.Store(t, s)
	return s
}

// codec is one direction of the work.
type codec interface {
	bytes(memory []byte) error
	// reference handles an addressable value that is neither plain, an array nor a struct.
	reference(v reflect.Value) error
}

// walk visits an addressable value.
func walk(c codec, v reflect.Value) error {
	return shapeOf(v.Type()).walk(c, unsafe.Pointer(v.UnsafeAddr()), 1)
}

// walk visits count values in a row. Going by address, it reaches unexported fields too.
func (s *shape) walk(c codec, first unsafe.Pointer, count int) (err error) {
	if s.plain {
		return c.bytes(unsafe.Slice((*byte)(first), uintptr(count)*s.size))
	}
	for i := 0; i < count && err == nil; i++ {
		switch at := unsafe.Add(first, uintptr(i)*s.size); s.Kind() {
		case reflect.Array:
			err = s.element.walk(c, at, s.Len())
		case reflect.Struct:
			err = s.walkFields(c, at)
		default:
			err = c.reference(reflect.NewAt(s.Type, at).Elem())
		}
	}
	return err
}

func (s *shape) walkFields(c codec, start unsafe.Pointer) error {
	var unsaved []any
	if s.partial {
		unsaved = reflect.NewAt(s.Type, start).Interface().(Partial).Unsaved()
	}
	for _, field := range s.parts {
		at := unsafe.Add(start, field.offset)
		if s.partial && slices.Contains(unsaved, reflect.NewAt(field.Type, at).Interface()) {
			continue
		}
		if err := field.walk(c, at, 1); err != nil {
			return fmt.Errorf("%v.%s: %w", s.Type, field.name, err)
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
