package input

import "slices"

// A rowStore gathers the rows of all the funds in one array, sized from the length of the file.
// Left to itself, append would copy a long table many times.
type rowStore[T any] struct {
	items []T
	lines []int
	funds []int32
}

// add keeps the row at a line of a table of length lines, which is 0 if it is not known.
func (s *rowStore[T]) add(item *T, fund, line, length int) {
	if n := len(s.items); n == cap(s.items) {
		room := n + roomFor(n, line, length)
		s.lines = append(make([]int, 0, room), s.lines...)
		s.funds = append(make([]int32, 0, room), s.funds...)
		s.items = append(make([]T, 0, room), s.items...)
	}
	s.items, s.lines, s.funds = append(s.items, *item), append(s.lines, line), append(s.funds, int32(fund))
}

// roomFor returns the number of rows to make room for, once some have been read down to a line.
func roomFor(rows, line, length int) int {
	const proven = 1 << 12 // rows that show the file to be what it seems
	left := length - line + 1
	if rows < proven || left <= 0 {
		return rows + 1
	}
	return min(left, int(1.02*float64(left)*float64(rows)/float64(line))+rows/2)
}

// split returns the items and the lines of each fund, in the order of the file. It sorts them in place.
func (s *rowStore[T]) split(funds int) []rowStore[T] {
	starts := make([]int32, funds+1)
	for _, fund := range s.funds {
		starts[fund+1]++
	}
	parts := make([]rowStore[T], funds)
	for fund := range parts {
		starts[fund+1] += starts[fund]
		from, to := starts[fund], starts[fund+1]
		parts[fund] = rowStore[T]{items: slices.Clip(s.items[from:to]), lines: slices.Clip(s.lines[from:to])}
	}
	places := s.funds // where each row belongs
	for i, fund := range s.funds {
		places[i] = starts[fund]
		starts[fund]++
	}
	for i := range places {
		for j := places[i]; int(j) != i; j = places[i] {
			s.items[i], s.items[j] = s.items[j], s.items[i]
			s.lines[i], s.lines[j] = s.lines[j], s.lines[i]
			places[i], places[j] = places[j], j
		}
	}
	return parts
}
