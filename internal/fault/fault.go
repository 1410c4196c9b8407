// Package fault makes errors that two readers can be told. A Go caller reads the names of Go
// fields. Package input finds where those fields came from, and tells the same fault with a
// file, a row and the names of columns and parameters.
package fault

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Field is the path of a Go field from the value that a package was given, with [] for each
// position in a slice: "Margin.Method", "NonLife[].Ceded". As an argument of a format, it is
// replaced by the name that the reader knows.
type Field string

// An Error is a problem, and the field that has it.
type Error struct {
	Field Field // empty if it is in no one field
	Index []int // the position for each [] of Field

	start, goStart string // what the problem follows, for the reader of a file and for a Go caller
	format         string
	args           []any
}

// In returns a fault of a field, at the positions that [Error.At] adds. It formats as [fmt.Errorf] does.
func In(field Field, format string, args ...any) *Error {
	return &Error{Field: field, goStart: "field " + string(field) + ": ", format: format, args: args}
}

// Is returns the fault of a field's value. The format says what was wanted.
func Is[T any](field Field, value T, format string, args ...any) *Error {
	e := In(field, format, args...)
	e.start, e.goStart = fmt.Sprintf("got %v, ", value), fmt.Sprintf("field %s is %v: ", field, value)
	return e
}

// Errorf is [fmt.Errorf] for a fault that is in no one field. Only a Go caller reads the prefix, such as "esg: ".
func Errorf(prefix, format string, args ...any) *Error {
	return &Error{goStart: prefix, format: format, args: args}
}

// At sets the positions of the field, and returns e.
func (e *Error) At(index ...int) *Error {
	e.Index = index
	for _, i := range index {
		e.goStart = strings.Replace(e.goStart, "[]", fmt.Sprintf("[%d]", i), 1)
	}
	return e
}

// After sets what a Go caller reads before the problem, and returns e.
func (e *Error) After(format string, args ...any) *Error {
	e.goStart = fmt.Sprintf(format, args...)
	return e
}

func (e *Error) Error() string { return e.goStart + fmt.Errorf(e.format, e.args...).Error() }

// Unwrap returns the operand of %w, if any.
func (e *Error) Unwrap() error { return errors.Unwrap(fmt.Errorf(e.format, e.args...)) }

// Find returns the outermost fault in the chain of err that has a field, or nil.
func Find(err error) *Error {
	for ; err != nil; err = errors.Unwrap(err) {
		if e, ok := err.(*Error); ok && e.Field != "" {
			return e
		}
	}
	return nil
}

// Problem tells an error to the reader of a file: without its package and its own field,
// and with other fields by the names that name gives them.
func Problem(err error, name func(Field) string) string {
	e, ok := err.(*Error)
	if !ok {
		return err.Error()
	}
	args := slices.Clone(e.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Field:
			args[i] = name(arg)
		case error:
			args[i] = errors.New(Problem(arg, name))
		}
	}
	return e.start + fmt.Errorf(e.format, args...).Error()
}

// Inner returns an error to be wrapped by another of its package, which gives the prefix.
func Inner(err error) error {
	e, ok := err.(*Error)
	if !ok {
		return err
	}
	inner := *e
	if inner.goStart = e.start; e.Field != "" {
		inner.goStart = string(e.Field) + ": " + e.start
	}
	return &inner
}
