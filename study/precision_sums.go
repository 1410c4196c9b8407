package study

import (
	"reflect"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// A term is a valuation with its weight in a sum.
type term struct {
	weight float64
	*alm.Valuation
}

// combine returns a weighted sum of valuations of one book, or of its coarse form, without groups or warnings.
func combine(terms []term) (sum alm.Valuation) {
	for _, t := range terms {
		addScaled(reflect.ValueOf(&sum.Figures).Elem(), reflect.ValueOf(&t.Figures).Elem(), t.weight)
		addScaled(reflect.ValueOf(&sum.Funds).Elem(), reflect.ValueOf(&t.Funds).Elem(), t.weight)
	}
	return sum
}

// addScaled adds weight times each number of from to the same number of to, which takes its names and lengths.
func addScaled(to, from reflect.Value, weight float64) {
	switch to.Kind() {
	case reflect.Float64:
		to.SetFloat(to.Float() + weight*from.Float())
	case reflect.Slice:
		for i := range from.Len() {
			if i == to.Len() {
				to.Grow(from.Len() - i)
				to.SetLen(i + 1)
			}
			addScaled(to.Index(i), from.Index(i), weight)
		}
	case reflect.Struct:
		if e, ok := to.Addr().Interface().(*risk.Estimate); ok {
			*e = e.Add(from.Addr().Interface().(*risk.Estimate).Scale(weight))
			return
		}
		for i := range to.NumField() {
			if to.Field(i).CanSet() {
				addScaled(to.Field(i), from.Field(i), weight)
			}
		}
	default:
		to.Set(from)
	}
}

// dropSamples makes every estimate within v exact.
func dropSamples(v reflect.Value) {
	switch v.Kind() {
	case reflect.Slice:
		for i := 0; v.Type().Elem().Kind() == reflect.Struct && i < v.Len(); i++ {
			dropSamples(v.Index(i))
		}
	case reflect.Struct:
		if e, ok := v.Addr().Interface().(*risk.Estimate); ok {
			*e = risk.Estimate{Value: e.Value}
			return
		}
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				dropSamples(v.Field(i))
			}
		}
	}
}
