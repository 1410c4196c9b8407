// Package wire turns plain values into bytes and back, to the bit.
//
// It walks every field, exported or not, so a type that gains one needs no change here,
// and what it cannot carry is an error. Equal values give equal bytes, which can thus be
// hashed. Neither holds for encoding/gob, which reads a pointer to 0 as nil, nor for
// encoding/json, which has no infinity; both skip unexported fields in silence.
//
// The bytes name no field: compare [Codec.Layout] before reading those of another program.
package wire

import (
	"crypto/sha256"
	"fmt"
	"io"
	"reflect"
)

// A Codec says how to carry what is not plain data.
type Codec struct {
	// Types are those that an interface may hold, as values or through a pointer.
	Types []reflect.Type

	// Proxies replace the values of some types, which may be interfaces or functions.
	Proxies map[reflect.Type]Proxy
}

// A Proxy is plain data that travels in place of a value. A zero value needs none.
type Proxy struct {
	plain   reflect.Type
	replace func(reflect.Value) reflect.Value
	restore func(reflect.Value) (reflect.Value, error)
}

// NewProxy returns the proxy that sends a T as a Plain.
func NewProxy[T, Plain any](replace func(T) Plain, restore func(Plain) (T, error)) Proxy {
	return Proxy{
		plain:   reflect.TypeFor[Plain](),
		replace: func(v reflect.Value) reflect.Value { return reflect.ValueOf(new(replace(v.Interface().(T)))).Elem() },
		restore: func(v reflect.Value) (reflect.Value, error) {
			x, err := restore(v.Interface().(Plain))
			return reflect.ValueOf(&x).Elem(), err
		},
	}
}

// A TypeError locates a value that cannot travel.
type TypeError struct {
	Path  string       // from the root, such as ".Funds[0].Cash"
	Field reflect.Type // the type declared there
	Value reflect.Type // the type found there
}

func (e *TypeError) Error() string {
	return fmt.Sprintf("%s is a %v, which cannot travel", e.Path, e.Value)
}

// within prefixes the path of a TypeError.
func within(step string, err error) error {
	if e, ok := err.(*TypeError); ok {
		e.Path = step + e.Path
	}
	return err
}

// field returns field i of an addressable struct, open to reading and writing even if unexported.
func field(v reflect.Value, i int) reflect.Value {
	f := v.Field(i)
	if f.CanSet() {
		return f
	}
	return reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem()
}

// Layout returns a digest of the names, order and kinds of all that the roots can hold.
func (c Codec) Layout(roots ...reflect.Type) [sha256.Size]byte {
	digest, seen := sha256.New(), map[reflect.Type]bool{}
	for _, types := range [][]reflect.Type{roots, c.Types} {
		for _, t := range types {
			c.describe(digest, t, seen)
		}
	}
	return [sha256.Size]byte(digest.Sum(nil))
}

func (c Codec) describe(w io.Writer, t reflect.Type, seen map[reflect.Type]bool) {
	fmt.Fprintln(w, t, t.Kind())
	if seen[t] {
		return
	}
	seen[t] = true
	if p, ok := c.Proxies[t]; ok {
		c.describe(w, p.plain, seen)
		return
	}
	switch t.Kind() {
	case reflect.Struct:
		fmt.Fprintln(w, t.NumField())
		for f := range t.Fields() {
			fmt.Fprintln(w, f.Name)
			c.describe(w, f.Type, seen)
		}
	case reflect.Map:
		c.describe(w, t.Key(), seen)
		c.describe(w, t.Elem(), seen)
	case reflect.Array:
		fmt.Fprintln(w, t.Len())
		c.describe(w, t.Elem(), seen)
	case reflect.Pointer, reflect.Slice:
		c.describe(w, t.Elem(), seen)
	}
}
