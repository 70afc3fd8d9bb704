package snapshot

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"unsafe"
)

var errMismatch = errors.New("the snapshot is cut short, or of another value")

// Load gives twin the state that Save wrote at the start of data, and returns the
// rest of data. After an error the twin is of no use.
func Load[T any](data []byte, twin *T) (rest []byte, err error) {
	l := loader{data: data, taken: map[unsafe.Pointer]bool{}}
	root := twin
	if err := cmp.Or(walk(&l, reflect.ValueOf(&root).Elem()), l.err); err != nil {
		return nil, err
	}
	if root != twin {
		return nil, errMismatch
	}
	return l.data, nil
}

type loader struct {
	data    []byte
	err     error                   // once it is set, every number reads 0
	objects []reflect.Value         // by ID: pointers, maps and whole arrays
	taken   map[unsafe.Pointer]bool // the twin's objects that have been overwritten
}

func (l *loader) bytes(memory []byte) error {
	if len(memory) > len(l.data) {
		return errMismatch
	}
	l.data = l.data[copy(memory, l.data):]
	return l.err
}

// number reads a number from 0 to limit.
func (l *loader) number(limit int) int {
	n, size := binary.Uvarint(l.data)
	if l.err != nil || size <= 0 || n > uint64(limit) {
		l.err = errMismatch
		return 0
	}
	l.data = l.data[size:]
	return int(n)
}

func (l *loader) text() (string, error) {
	text := make([]byte, l.number(len(l.data)))
	err := l.bytes(text)
	return string(text), err
}

func (l *loader) reference(v reflect.Value) error {
	if v.Kind() == reflect.String {
		text, err := l.text()
		v.SetString(text)
		return err
	}
	switch id, kind := l.number(firstID+len(l.objects)), v.Kind(); {
	case id == isNil:
		v.SetZero()
		return l.err
	case kind == reflect.Interface:
		return l.dynamic(v)
	case kind == reflect.Slice:
		return l.slice(v, id)
	case id == isEmpty:
	case id < firstID+len(l.objects):
		if known := l.objects[id-firstID]; known.CanConvert(v.Type()) {
			v.Set(known.Convert(v.Type()))
			return nil
		}
	case kind == reflect.Pointer:
		return l.pointer(v)
	case kind == reflect.Map:
		return l.entries(v)
	}
	return errMismatch
}

func (l *loader) dynamic(v reflect.Value) error {
	name, err := l.text()
	if err != nil {
		return err
	}
	if v.IsNil() || v.Elem().Type().String() != name {
		return fmt.Errorf("the snapshot has a %s where its twin has a %T", name, v.Interface())
	}
	held := addressable(v.Elem())
	err = walk(l, held)
	v.Set(held)
	return err
}

func (l *loader) pointer(v reflect.Value) error {
	if v.IsNil() || l.taken[v.UnsafePointer()] {
		v.Set(reflect.New(v.Type().Elem()))
	}
	l.taken[v.UnsafePointer()] = true
	l.objects = append(l.objects, v.Elem().Addr())
	return walk(l, v.Elem())
}

// slice gives v new memory, since the twin's may be shared.
func (l *loader) slice(v reflect.Value, id int) error {
	if id == isEmpty {
		length := l.number(math.MaxInt)
		if length > 0 && v.Type().Elem().Size() > 0 {
			return errMismatch
		}
		v.Set(reflect.MakeSlice(v.Type(), length, length))
		return l.err
	}
	offset, length, capacity := l.number(math.MaxInt), l.number(math.MaxInt), l.number(math.MaxInt)
	if id == firstID+len(l.objects) {
		size := l.number(len(l.data))
		array := reflect.MakeSlice(v.Type(), size, size)
		reflect.Copy(array.Slice(min(offset, size), size), v) // the twins of its elements
		l.objects = append(l.objects, array)
		if err := shapeOf(v.Type().Elem()).walk(l, array.UnsafePointer(), size); err != nil {
			return err
		}
	}
	array := l.objects[id-firstID]
	if array.Kind() != reflect.Slice || !array.CanConvert(v.Type()) || length > capacity || capacity > array.Len()-offset {
		return errMismatch
	}
	v.Set(array.Slice3(offset, offset+length, offset+capacity).Convert(v.Type()))
	return l.err
}

func (l *loader) entries(v reflect.Value) error {
	count := l.number(len(l.data))
	entries := reflect.MakeMapWithSize(v.Type(), count)
	v.Set(entries)
	l.objects = append(l.objects, entries)
	for range count {
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		if err := cmp.Or(walk(l, key), walk(l, value)); err != nil {
			return err
		}
		entries.SetMapIndex(key, value)
	}
	return l.err
}
