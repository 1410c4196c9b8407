package input

// consumed gives access to a parameter that steers the reading and has no place in the
// book. Its value is checked, and it is never written.
func consumed[T any, V comparable](c codec[V]) access[T] {
	return through(c, func(*T) (v V, stated bool) { return v, false }, func(*T, V) {})
}

// given reports whether a parameter of the whole book is stated.
func (l *loader) given(name string) bool {
	_, ok := l.stated[parameterOf{name, shared}]
	return ok
}

// text returns a parameter of the whole book as written, and its line.
func (r *parameterReader) text(name string) (text string, line int) {
	key := parameterOf{name, shared}
	if cell, ok := r.values[key]; ok {
		return cell.Text(), r.stated[key]
	}
	return "", 0
}

// refuse reports a parameter that is stated, and would have no effect.
func (l *loader) refuse(name, reason string) {
	if line := l.stated[parameterOf{name, shared}]; line > 0 {
		l.fail(parametersName, line, name, "%s", reason)
	}
}
