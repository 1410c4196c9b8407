package input

import (
	"flag"
	"runtime/debug"
	"testing"
)

// The tests read thousands of small books, on a heap so small that the collector would never rest.
// Benchmarks keep the usual setting.
func TestMain(m *testing.M) {
	if flag.Parse(); flag.Lookup("test.bench").Value.String() == "" {
		debug.SetGCPercent(800)
	}
	m.Run()
}
