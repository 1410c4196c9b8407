// Package roomy makes a test binary that imports it collect garbage less often. Thousands of small closings
// keep the heap tiny, so the collector would take a fifth of their time. Benchmarks keep the usual setting.
package roomy

import (
	"os"
	"runtime/debug"
	"slices"
	"strings"
)

func init() {
	if !slices.ContainsFunc(os.Args, func(arg string) bool { return strings.HasPrefix(arg, "-test.bench") }) {
		debug.SetGCPercent(400)
	}
}
