//go:build linux

package main

import (
	"flag"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"
)

var benchPolicies = flag.Int("policies", 1_000_000, "size of the book of BenchmarkRunPolicies")

// BenchmarkRunPolicies reads and closes a book of single policies, as a user would. It gives the CPU time as a ratio
// to that of the 750-point sample, and the peak resident memory in MB. For a million the aim is 5 and 2,500 at most.
func BenchmarkRunPolicies(b *testing.B) {
	folder := b.TempDir()
	program, book := filepath.Join(folder, "solvency"), filepath.Join(folder, "book")
	run := func(name string, args ...string) (cpu time.Duration, peakKB int64) {
		command := exec.CommandContext(b.Context(), name, args...)
		if out, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%v: %v\n%s", command, err, out)
		}
		state := command.ProcessState
		return state.UserTime() + state.SystemTime(), int64(state.SysUsage().(*syscall.Rusage).Maxrss)
	}
	run("go", "build", "-o", program, ".")
	run(program, "init", "-policies", strconv.Itoa(*benchPolicies), book)

	var sampleTime, bookTime time.Duration
	var peakKB int64
	for b.Loop() {
		cpu, _ := run(program, "run")
		sampleTime += cpu
		cpu, peak := run(program, "run", book)
		bookTime, peakKB = bookTime+cpu, max(peakKB, peak)
	}
	b.ReportMetric(bookTime.Seconds()/sampleTime.Seconds(), "x-sample")
	b.ReportMetric(bookTime.Seconds()/float64(b.N), "cpu-s/closing")
	b.ReportMetric(float64(peakKB)*1024/1e6, "peak-MB")
}
