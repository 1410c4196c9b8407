package wire

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
)

// maxDepth stops a value that holds itself.
const maxDepth = 200

var errDepth = errors.New("the value holds itself, or is nested too deep")

// Encode returns the bytes of v. Memory that two of its parts share is written twice.
func Encode[T any](c Codec, v T) ([]byte, error) {
	e := encoder{Codec: c}
	if err := e.value(reflect.ValueOf(&v).Elem(), 0); err != nil {
		return nil, err
	}
	return e.data, nil
}

type encoder struct {
	Codec
	data []byte
}

func (e *encoder) count(n int) { e.data = binary.AppendUvarint(e.data, uint64(n)) }

func (e *encoder) flag(set bool) bool {
	if set {
		e.count(1)
	} else {
		e.count(0)
	}
	return set
}

// value appends v, which is addressable.
func (e *encoder) value(v reflect.Value, depth int) error {
	switch {
	case v.Kind() == reflect.Float64:
		e.data = binary.LittleEndian.AppendUint64(e.data, math.Float64bits(v.Float()))
	case v.Kind() == reflect.Float32:
		e.data = binary.LittleEndian.AppendUint32(e.data, math.Float32bits(float32(v.Float())))
	case v.CanInt():
		e.data = binary.AppendVarint(e.data, v.Int())
	case v.CanUint():
		e.data = binary.AppendUvarint(e.data, v.Uint())
	case v.Kind() == reflect.Bool:
		e.flag(v.Bool())
	case v.Kind() == reflect.String:
		e.count(v.Len())
		e.data = append(e.data, v.String()...)
	case depth > maxDepth:
		return errDepth
	default:
		return e.composite(v, depth+1)
	}
	return nil
}

func (e *encoder) composite(v reflect.Value, depth int) error {
	if p, ok := e.Proxies[v.Type()]; ok {
		if !e.flag(!v.IsZero()) {
			return nil
		}
		return e.value(p.replace(v), depth)
	}
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if err := e.value(field(v, i), depth); err != nil {
				return within("."+v.Type().Field(i).Name, err)
			}
		}
		return nil
	case reflect.Array:
		return e.items(v, depth)
	case reflect.Complex64, reflect.Complex128:
		return &TypeError{Field: v.Type(), Value: v.Type()}
	}
	if !e.flag(!v.IsNil()) {
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer:
		return e.value(v.Elem(), depth)
	case reflect.Slice:
		e.count(v.Len())
		return e.items(v, depth)
	case reflect.Map:
		return e.entries(v, depth)
	case reflect.Interface:
		return e.held(v, depth)
	}
	return &TypeError{Field: v.Type(), Value: v.Type()}
}

func (e *encoder) items(v reflect.Value, depth int) error {
	for i := range v.Len() {
		if err := e.value(v.Index(i), depth); err != nil {
			return within(fmt.Sprintf("[%d]", i), err)
		}
	}
	return nil
}

// entries appends those of a map, in the order of their bytes.
func (e *encoder) entries(v reflect.Value, depth int) error {
	var entries [][]byte
	for key, item := range v.Seq2() {
		entry := encoder{Codec: e.Codec}
		for _, part := range []reflect.Value{key, item} {
			if err := entry.value(addressable(part), depth); err != nil {
				return within(fmt.Sprintf("[%v]", key), err)
			}
		}
		entries = append(entries, entry.data)
	}
	slices.SortFunc(entries, bytes.Compare)
	e.count(len(entries))
	for _, entry := range entries {
		e.data = append(e.data, entry...)
	}
	return nil
}

// held appends what an interface holds, after the position of its type.
func (e *encoder) held(v reflect.Value, depth int) error {
	t := v.Elem().Type()
	if e.flag(t.Kind() == reflect.Pointer) {
		t = t.Elem()
	}
	position := slices.Index(e.Types, t)
	if position < 0 {
		return &TypeError{Field: v.Type(), Value: v.Elem().Type()}
	}
	e.count(position)
	return e.value(addressable(v.Elem()), depth)
}

func addressable(v reflect.Value) reflect.Value {
	own := reflect.New(v.Type()).Elem()
	own.Set(v)
	return own
}
