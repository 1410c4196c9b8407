//go:build linux

package grid

import (
	"flag"
	"syscall"
	"testing"
	"time"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

var points = flag.Int("points", 20_000, "model points of BenchmarkTwoWorkers")

// BenchmarkTwoWorkers closes the savings sample in-process on two cores, then over two
// worker processes of one core each. The caller and PostgreSQL share the machine with them.
// It also gives the caller's time outside the jobs, which no worker shortens.
// cpu-ratio counts every process, and depends less than ratio on what else the machine runs.
func BenchmarkTwoWorkers(b *testing.B) {
	var queued, collected time.Time
	r := newRig(b, Settings{Progress: func(done, total int) {
		if collected = time.Now(); done == 0 {
			queued = collected
		}
	}})
	children := cpu(syscall.RUSAGE_CHILDREN)
	workers := r.workers(2, false)
	book := must(sample.Savings(*points, sample.Bonds))
	var alone, spread, waiting, packing, aloneCPU, spreadCPU time.Duration
	valuer := func(p study.Projection) (risk.Valuer, error) {
		defer func(start time.Time) { packing += time.Since(start) }(time.Now())
		return r.Valuer(p)
	}
	for b.Loop() {
		must(r.Clean(b.Context(), 0))
		start, used := time.Now(), cpu(syscall.RUSAGE_SELF)
		want := must(study.Close(b.Context(), book, study.Settings{Workers: 2}))
		alone += time.Since(start)
		aloneCPU += cpu(syscall.RUSAGE_SELF) - used
		start, used = time.Now(), cpu(syscall.RUSAGE_SELF)
		got := must(study.Close(b.Context(), book, study.Settings{Workers: 2, Valuer: valuer}))
		spread += time.Since(start)
		spreadCPU += cpu(syscall.RUSAGE_SELF) - used
		waiting += collected.Sub(queued)
		wantSame(b, got, want)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(spread)/float64(alone), "ratio")
	for unit, d := range map[string]time.Duration{"s-in-process": alone, "s-grid": spread, "s-jobs": waiting, "s-caller": spread - waiting, "s-packing": packing} {
		b.ReportMetric(d.Seconds()/float64(b.N), unit)
	}
	for unit, table := range map[string]string{"MB-book": "books", "MB-batch": "batches"} {
		var size int
		must(0, r.pool.QueryRow(b.Context(), "SELECT max(length(data)) FROM solvency_grid."+table).Scan(&size))
		b.ReportMetric(float64(size)/1e6, unit)
	}
	// A child's time is known once it has ended.
	workers[0].kill()
	workers[1].kill()
	r.server.Stop()
	b.ReportMetric(float64(spreadCPU+cpu(syscall.RUSAGE_CHILDREN)-children)/float64(aloneCPU), "cpu-ratio")
	b.ReportMetric(aloneCPU.Seconds()/float64(b.N), "cpu-s-in-process")
	b.ReportMetric(spreadCPU.Seconds()/float64(b.N), "cpu-s-caller")
}

func cpu(who int) time.Duration {
	var u syscall.Rusage
	must(0, syscall.Getrusage(who, &u))
	return time.Duration(u.Utime.Nano() + u.Stime.Nano())
}
