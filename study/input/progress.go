package input

import "io"

// A meter reports how far the reading of a book has gone, from the bytes of its tables.
type meter struct {
	report      func(done, total int) // may be nil
	read, bytes int64
	done        int
}

// The steps of a reading. The checks take those that the tables leave.
const allSteps, tableSteps = 1000, 800

// add counts bytes as read.
func (m *meter) add(n int64) {
	m.read += n
	m.reach(int(tableSteps * min(m.read, m.bytes) / max(m.bytes, 1)))
}

func (m *meter) reach(step int) {
	if step > m.done && m.report != nil {
		m.done = step
		m.report(step, allSteps)
	}
}

// A meteredReader counts what it reads.
type meteredReader struct {
	io.Reader
	meter *meter
}

func (r meteredReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.meter.add(int64(n))
	return n, err
}
