package wire

import (
	"encoding/binary"
	"errors"
	"math"
	"reflect"
)

var errDamaged = errors.New("the data is damaged")

// Decode returns the value that [Encode] wrote under the same layout.
func Decode[T any](c Codec, data []byte) (T, error) {
	var v, none T
	d := decoder{Codec: c, data: data}
	d.value(reflect.ValueOf(&v).Elem(), 0)
	if len(d.data) > 0 {
		d.fail(errDamaged)
	}
	if d.err != nil {
		return none, d.err
	}
	return v, nil
}

// A decoder keeps its first error, and reads zeros from then on.
type decoder struct {
	Codec
	data []byte
	err  error
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err = err
	}
	d.data = nil
}

func (d *decoder) take(n int) []byte {
	if n > len(d.data) {
		d.fail(errDamaged)
		return make([]byte, n)
	}
	taken := d.data[:n]
	d.data = d.data[n:]
	return taken
}

func varint[T int64 | uint64](d *decoder, read func([]byte) (T, int)) T {
	x, n := read(d.data)
	if n <= 0 {
		d.fail(errDamaged)
		return 0
	}
	d.take(n)
	return x
}

// count reads a number from 0 to most.
func (d *decoder) count(most int) int {
	n := varint(d, binary.Uvarint)
	if most < 0 || n > uint64(most) {
		d.fail(errDamaged)
		return 0
	}
	return int(n)
}

// length reads a number of items, each of which takes a byte or more.
func (d *decoder) length() int { return d.count(len(d.data)) }

func (d *decoder) flag() bool { return d.count(1) == 1 }

// value fills v, which is zero and addressable.
func (d *decoder) value(v reflect.Value, depth int) {
	switch {
	case v.Kind() == reflect.Float64:
		v.SetFloat(math.Float64frombits(binary.LittleEndian.Uint64(d.take(8))))
	case v.Kind() == reflect.Float32:
		v.SetFloat(float64(math.Float32frombits(binary.LittleEndian.Uint32(d.take(4)))))
	case v.CanInt():
		v.SetInt(varint(d, binary.Varint))
	case v.CanUint():
		v.SetUint(varint(d, binary.Uvarint))
	case v.Kind() == reflect.Bool:
		v.SetBool(d.flag())
	case v.Kind() == reflect.String:
		v.SetString(string(d.take(d.length())))
	case depth > maxDepth:
		d.fail(errDepth)
	default:
		d.composite(v, depth+1)
	}
}

func (d *decoder) fresh(t reflect.Type, depth int) reflect.Value {
	v := reflect.New(t).Elem()
	d.value(v, depth)
	return v
}

func (d *decoder) composite(v reflect.Value, depth int) {
	proxy, replaced := d.Proxies[v.Type()]
	switch kind := v.Kind(); {
	case kind == reflect.Struct && !replaced:
		for i := range v.NumField() {
			d.value(field(v, i), depth)
		}
	case kind == reflect.Array && !replaced:
		d.items(v, depth)
	case !d.flag():
	case replaced:
		restored, err := proxy.restore(d.fresh(proxy.plain, depth))
		if err != nil {
			d.fail(err)
		}
		v.Set(restored)
	case kind == reflect.Pointer:
		v.Set(d.fresh(v.Type().Elem(), depth).Addr())
	case kind == reflect.Slice:
		n := d.length()
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		d.items(v, depth)
	case kind == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		for range d.length() {
			v.SetMapIndex(d.fresh(v.Type().Key(), depth), d.fresh(v.Type().Elem(), depth))
		}
	case kind == reflect.Interface:
		d.held(v, depth)
	default:
		d.fail(errDamaged)
	}
}

func (d *decoder) items(v reflect.Value, depth int) {
	for i := 0; i < v.Len() && d.err == nil; i++ {
		d.value(v.Index(i), depth)
	}
}

func (d *decoder) held(v reflect.Value, depth int) {
	pointer, position := d.flag(), d.count(len(d.Types)-1)
	if d.err != nil {
		return
	}
	t := d.Types[position]
	if pointer {
		t = reflect.PointerTo(t)
	}
	if !t.AssignableTo(v.Type()) {
		d.fail(errDamaged)
		return
	}
	v.Set(d.fresh(t, depth))
}
