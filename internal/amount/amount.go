// Package amount checks the numbers that callers supply.
package amount

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/solvency/solvency/internal/fault"
)

// largest keeps sums of squares of amounts far from overflow.
const largest = 1e30

// Usable reports whether x is a finite number of a usable size.
func Usable(x float64) bool { return math.Abs(x) <= largest }

// Signed returns an error unless x is [Usable].
func Signed(field string, x float64) error {
	if !Usable(x) {
		return fault.Is(fault.Field(field), x, "want a finite number, at most %g in size", largest)
	}
	return nil
}

// Positive is Signed for a number that cannot be negative.
func Positive(field string, x float64) error {
	if x < 0 {
		return fault.Is(fault.Field(field), x, "want 0 or more")
	}
	return Signed(field, x)
}

// Check applies Positive to every float64 that v holds, at any depth, and Signed to
// those in or below the fields named.
func Check[T any](v T, signed ...string) error {
	return walk(reflect.ValueOf(v), func() string { return "" }, Positive, signed)
}

// CheckShares returns an error unless every float64 that v holds, at any depth, is at most
// 1 in size, save those in or below the fields named. It catches a percentage given for a decimal.
func CheckShares[T any](v T, others ...string) error {
	share := func(field string, x float64) error {
		if !(math.Abs(x) <= 1) {
			return fault.Is(fault.Field(field), x, "want a decimal of at most 1 in size, 0.25 for 25%%")
		}
		return nil
	}
	return walk(reflect.ValueOf(v), func() string { return "" }, share, others)
}

// walk builds the path of a field only when it has an error to report.
func walk(v reflect.Value, path func() string, check func(string, float64) error, signed []string) error {
	var err error
	switch v.Kind() {
	case reflect.Float64:
		if check("", v.Float()) != nil {
			return check(path(), v.Float())
		}
	case reflect.Pointer:
		if !v.IsNil() {
			return walk(v.Elem(), path, check, signed)
		}
	case reflect.Slice, reflect.Array:
		for i := 0; i < v.Len() && err == nil; i++ {
			err = walk(v.Index(i), func() string { return fmt.Sprintf("%s[%d]", path(), i) }, check, signed)
		}
	case reflect.Map:
		for entry := v.MapRange(); err == nil && entry.Next(); {
			err = walk(entry.Value(), func() string { return fmt.Sprintf("%s[%v]", path(), entry.Key()) }, check, signed)
		}
	case reflect.Struct:
		for i := 0; i < v.NumField() && err == nil; i++ {
			name, check := v.Type().Field(i).Name, check
			if slices.Contains(signed, name) {
				check = Signed
			}
			err = walk(v.Field(i), func() string { return join(path(), name) }, check, signed)
		}
	}
	return err
}

func join(path, name string) string {
	if path == "" {
		return name
	}
	return path + "." + name
}
