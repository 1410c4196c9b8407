package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress returns a callback that draws the bar of a stage, and a function that erases it.
// Unless w is a terminal, the callback is nil.
func progress(w io.Writer, stage string) (report func(done, total int), erase func()) {
	if f, ok := w.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) {
		return nil, func() {}
	}
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(stage),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish())
	// A bar that cannot be drawn is no reason to stop a run.
	report = func(done, total int) { _ = bar.Set64(steps * int64(done) / int64(max(total, 1))) }
	return report, func() { _ = bar.Clear() }
}
