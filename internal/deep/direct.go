package deep

import (
	"fmt"
	"reflect"
)

// Direct replaces, in the interface fields of *s and of the structs within it, each pointer by the
// value that it points to, if that value has the same methods. A model given as &m is then
// recognised wherever m is. A nil pointer in such a field is an error. Slices are not entered.
func Direct[S any](s *S) error {
	v := reflect.ValueOf(s).Elem()
	return direct(v, v.Type().Name())
}

func direct(v reflect.Value, path string) error {
	switch {
	case !v.CanSet():
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if err := direct(v.Field(i), path+"."+v.Type().Field(i).Name); err != nil {
				return err
			}
		}
	case v.Kind() == reflect.Interface && v.Elem().Kind() == reflect.Pointer:
		pointer := v.Elem()
		if pointer.IsNil() {
			return fmt.Errorf("%s is a nil %s: want a value, or leave it unset", path, pointer.Type())
		}
		if pointer.Type().Elem().NumMethod() == pointer.NumMethod() && pointer.Type().Elem().Implements(v.Type()) {
			v.Set(pointer.Elem())
		}
	}
	return nil
}
