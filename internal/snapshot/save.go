package snapshot

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"reflect"
	"slices"
	"sort"
	"unsafe"
)

// Save writes all that can be reached from root.
func Save[T any](w io.Writer, root *T) error {
	v := reflect.ValueOf(&root).Elem()
	// A first pass finds the slices that share an array.
	survey := saver{objects: map[object]int{}}
	if err := walk(&survey, v); err != nil {
		return err
	}
	arrays, err := merge(survey.spans)
	if err != nil {
		return err
	}
	clear(survey.objects)
	s := saver{w: bufio.NewWriter(w), objects: survey.objects, arrays: arrays}
	return cmp.Or(walk(&s, v), s.w.Flush())
}

// object is what a pointer or a map refers to. Pointers of two types may refer to one.
type object struct {
	at   unsafe.Pointer
	size uintptr // 0 for a map
}

// span is memory that a pointer or a slice refers to.
type span struct {
	object
	element reflect.Type
	pointer bool
	id      int // 0 until it is written
}

func (s span) end() uintptr { return uintptr(s.at) + s.size }

// merge joins the slices that overlap, and sorts the spans by address.
func merge(spans []span) ([]span, error) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(uintptr(a.at), uintptr(b.at)) })
	merged := spans[:1]
	for _, s := range spans[1:] {
		switch last := &merged[len(merged)-1]; {
		case uintptr(s.at) >= last.end():
			merged = append(merged, s)
		case s.pointer || last.pointer || s.element != last.element:
			return nil, fmt.Errorf("cannot save a %v and a %v of which one lies within the other", last.element, s.element)
		default:
			last.size = max(last.end(), s.end()) - uintptr(last.at)
		}
	}
	return merged, nil
}

type saver struct {
	w       *bufio.Writer  // nil in the first pass
	objects map[object]int // their IDs
	ids     int            // given so far
	spans   []span         // that the first pass has found
	arrays  []span         // those, merged
	buffer  []byte
}

func (s *saver) bytes(memory []byte) error {
	if s.w == nil {
		return nil
	}
	_, err := s.w.Write(memory)
	return err
}

func (s *saver) numbers(numbers ...int) error {
	s.buffer = s.buffer[:0]
	for _, n := range numbers {
		s.buffer = binary.AppendUvarint(s.buffer, uint64(n))
	}
	return s.bytes(s.buffer)
}

func (s *saver) text(text string) error {
	return cmp.Or(s.numbers(len(text)), s.bytes([]byte(text)))
}

func (s *saver) newID() int {
	s.ids++
	return firstID + s.ids - 1
}

func (s *saver) reference(v reflect.Value) error {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return s.text(v.String())
	case v.IsNil():
		return s.numbers(isNil)
	case kind == reflect.Pointer:
		return s.pointer(v)
	case kind == reflect.Slice:
		return s.slice(v)
	case kind == reflect.Map:
		return s.entries(v)
	case kind == reflect.Interface:
		return cmp.Or(s.numbers(isEmpty), s.text(v.Elem().Type().String()), walk(s, addressable(v.Elem())))
	}
	return fmt.Errorf("cannot save a %v", v.Type())
}

// mention writes the ID of an object, and reports whether its content must follow.
func (s *saver) mention(o object) (first bool, err error) {
	id, known := s.objects[o]
	if !known {
		id = s.newID()
		s.objects[o] = id
	}
	return !known, s.numbers(id)
}

func (s *saver) pointer(v reflect.Value) error {
	o := object{v.UnsafePointer(), v.Type().Elem().Size()}
	if first, err := s.mention(o); !first || err != nil {
		return err
	}
	if s.w == nil && o.size > 0 {
		s.spans = append(s.spans, span{object: o, element: v.Type().Elem(), pointer: true})
	}
	return walk(s, v.Elem())
}

// slice writes a slice with its spare capacity, from which a buffer may take elements back.
func (s *saver) slice(v reflect.Value) error {
	element := v.Type().Elem()
	o := object{v.UnsafePointer(), uintptr(v.Cap()) * element.Size()}
	if o.size == 0 {
		return s.numbers(isEmpty, v.Len())
	}
	if s.w == nil {
		s.spans = append(s.spans, span{object: o, element: element})
		return shapeOf(element).walk(s, o.at, v.Cap())
	}
	array := &s.arrays[sort.Search(len(s.arrays), func(i int) bool { return s.arrays[i].end() > uintptr(o.at) })]
	offset := int((uintptr(o.at) - uintptr(array.at)) / element.Size())
	if array.id != 0 {
		return s.numbers(array.id, offset, v.Len(), v.Cap())
	}
	array.id = s.newID()
	length := int(array.size / element.Size())
	return cmp.Or(s.numbers(array.id, offset, v.Len(), v.Cap(), length), shapeOf(element).walk(s, array.at, length))
}

func (s *saver) entries(v reflect.Value) error {
	if first, err := s.mention(object{at: v.UnsafePointer()}); !first || err != nil {
		return err
	}
	err := s.numbers(v.Len())
	key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
	for entry := v.MapRange(); err == nil && entry.Next(); {
		key.SetIterKey(entry)
		value.SetIterValue(entry)
		err = cmp.Or(walk(s, key), walk(s, value))
	}
	return err
}
