package input

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
)

// A step is a row of a table that runs over consecutive ages or years.
type step[T any] struct {
	at    int
	value T
	line  int
}

var stepYears = wholeTerms.where("0 to 200", func(n int) bool { return n >= 0 && n <= 200 })

func stepColumn[T any](name, meaning string) field[step[T]] {
	return field[step[T]]{name, meaning, at(stepYears, func(s *step[T]) *int { return &s.at }), required}
}

// maturityColumn is the first column of a curve.
func maturityColumn[T any](meaning string) field[step[T]] {
	column := stepColumn[T]("maturity", meaning)
	column.presence = fromToday
	return column
}

func collectSteps[T any](rows iter.Seq2[int, *step[T]]) (steps []step[T]) {
	for line, s := range rows {
		steps = append(steps, step[T]{s.at, s.value, line})
	}
	return steps
}

// series returns the values of rows given in any order, which must run from first with
// no gap and no repeat. It notes their lines.
func series[T any](l *loader, name, column string, fund, first int, steps []step[T]) (values []T) {
	sortSteps(steps)
	for i, s := range steps {
		if problem := breach(steps, i, first); problem != "" && !l.unread[name] {
			l.fail(name, s.line, column, "%s", problem)
		}
		values = append(values, s.value)
		l.note(name, fund, s.line)
	}
	return values
}

func sortSteps[T any](steps []step[T]) {
	slices.SortStableFunc(steps, func(a, b step[T]) int { return cmp.Compare(a.at, b.at) })
}

// breach says why step i of a sorted series that starts at first is out of place, if it is.
func breach[T any](steps []step[T], i, first int) string {
	switch s := steps[i]; {
	case s.at == first+i:
		return ""
	case i > 0 && s.at == steps[i-1].at:
		return fmt.Sprintf("%d is also on row %d", s.at, steps[i-1].line)
	default:
		return fmt.Sprintf("got %d, want a row for %d: the table runs from %d with no gap", s.at, first+i, first)
	}
}

func stepsOf[T any](first int, values []T) []step[T] {
	steps := make([]step[T], len(values))
	for i, v := range values {
		steps[i] = step[T]{at: first + i, value: v}
	}
	return steps
}
