// Package deep copies and compares plain values, whatever fields they gain.
package deep

import (
	"fmt"
	"reflect"
)

// Copy returns v with its own slices, maps and pointers, at any depth of exported
// fields. Interfaces and functions are shared. v must hold no cycle.
func Copy[T any](v T) T {
	detach(reflect.ValueOf(&v).Elem())
	return v
}

func detach(v reflect.Value) {
	if !v.CanSet() || !shares(v.Type()) || v.Kind() != reflect.Struct && v.IsZero() {
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			detach(v.Field(i))
		}
	case reflect.Pointer:
		v.Set(copyOf(v.Elem()).Addr())
	case reflect.Map:
		own := reflect.MakeMap(v.Type())
		for entry := v.MapRange(); entry.Next(); {
			own.SetMapIndex(entry.Key(), copyOf(entry.Value()))
		}
		v.Set(own)
	case reflect.Slice:
		own := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		reflect.Copy(own, v)
		v.Set(own)
		fallthrough
	case reflect.Array:
		if shares(v.Type().Elem()) {
			for i := range v.Len() {
				detach(v.Index(i))
			}
		}
	}
}

func copyOf(v reflect.Value) reflect.Value {
	own := reflect.New(v.Type()).Elem()
	own.Set(v)
	detach(own)
	return own
}

// shares reports whether two copies of a value of type t can share memory that Copy detaches.
func shares(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Slice, reflect.Map, reflect.Pointer:
		return true
	case reflect.Array:
		return shares(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if shares(t.Field(i).Type) {
				return true
			}
		}
	}
	return false
}

// Diff returns the path of the first place where a and b differ, such as
// ".Funds[0].Cash", and false if there is none. A nil slice equals an empty one.
func Diff[T any](a, b T) (string, bool) {
	return diff(reflect.ValueOf(&a).Elem(), reflect.ValueOf(&b).Elem())
}

func diff(a, b reflect.Value) (string, bool) {
	switch a.Kind() {
	case reflect.Struct:
		for i := range a.NumField() {
			if path, differ := diff(a.Field(i), b.Field(i)); differ {
				return "." + a.Type().Field(i).Name + path, true
			}
		}
		return "", false
	case reflect.Slice, reflect.Array:
		if a.Len() != b.Len() {
			return "", true
		}
		for i := range a.Len() {
			if path, differ := diff(a.Index(i), b.Index(i)); differ {
				return fmt.Sprintf("[%d]%s", i, path), true
			}
		}
		return "", false
	case reflect.Pointer, reflect.Interface:
		if a.IsNil() || b.IsNil() {
			return "", a.IsNil() != b.IsNil()
		}
		if a.Elem().Type() != b.Elem().Type() {
			return "", true
		}
		return diff(a.Elem(), b.Elem())
	case reflect.Map:
		for entry := a.MapRange(); entry.Next(); { // an iterator function would put b on the heap in every call
			key, item := entry.Key(), entry.Value()
			other := b.MapIndex(key)
			if !other.IsValid() {
				return "", true
			}
			if path, differ := diff(item, other); differ {
				return fmt.Sprintf("[%v]%s", key, path), true
			}
		}
		return "", a.Len() != b.Len()
	case reflect.Func:
		return "", !a.IsNil() || !b.IsNil()
	}
	return "", !a.Equal(b)
}

// ByValue returns what a pointer in the interface I points to, if that is an I too, so that a
// type switch finds it. A nil pointer gives a nil I. Anything else is returned as it is.
func ByValue[I any](i I) (value I) {
	v := reflect.ValueOf(i)
	if v.Kind() != reflect.Pointer {
		return i
	}
	if v.IsNil() {
		return value
	}
	if value, ok := v.Elem().Interface().(I); ok {
		return value
	}
	return i
}
