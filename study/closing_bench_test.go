package study_test

import (
	"fmt"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func BenchmarkClose(b *testing.B) {
	book := savings(b, sample.Points, sample.Bonds)
	b.ReportAllocs()
	for b.Loop() {
		closing(b, book, study.Settings{})
	}
}

// BenchmarkRatioError compares the standard error that a closing reports with the spread
// of the ratio over seeds 0 to 19, all in points.
func BenchmarkRatioError(b *testing.B) {
	book := savings(b, sample.Points, sample.Bonds)
	ratios, errs := make([]float64, 20), make([]float64, 20)
	for b.Loop() {
		for seed := range ratios {
			r := closing(b, book, study.Settings{Sampling: esg.Sampling{Seed: uint64(seed)}}).Ratio
			ratios[seed], errs[seed] = 100*r.Value, 100*r.StdErr
		}
	}
	b.ReportMetric(stat.Mean(ratios, nil), "mean-ratio")
	b.ReportMetric(stat.StdDev(ratios, nil), "spread")
	b.ReportMetric(stat.Mean(errs, nil), "mean-error")
	b.ReportMetric(slices.Max(errs), "largest-error")
}

// largeBalanceSheet returns the savings sample, at its usual number of model points, with assets in the styles of the full
// one: 20,000 bonds, 500 investment funds of 200 lines each, and 100 hedges. They are in euros, dollars and sterling.
func largeBalanceSheet(t testing.TB) study.Book {
	const bonds, funds, hedges = 20_000, 500, 100
	book, full := savings(t, sample.Points, 1), must(sample.Full(1, bonds))(t)
	f, from := &book.ALM.Funds[0], full.ALM.Funds[0]
	scale := f.BookValue() / from.BookValue()
	from.KeepAssets(func(int) float64 { return scale })
	book.ALM.Date, f.Cash, f.Bonds, f.IndexLines = full.ALM.Date, scale*from.Cash, from.Bonds, nil
	f.Rules.Allocation = from.Rules.Allocation

	contents := map[string]lookthrough.Portfolio{}
	for _, p := range full.ALM.Portfolios {
		if len(p.Lines) == 200 {
			contents[p.ID] = p
		}
	}
	var models []alm.IndexLine
	for _, l := range from.IndexLines {
		if _, long := contents[l.Contents]; long {
			models = append(models, l)
		} else if l.Contents == "" {
			f.IndexLines = append(f.IndexLines, l)
		} else {
			f.Cash += l.Cost
		}
	}
	for i := range funds {
		l := models[i%len(models)]
		p, share := contents[l.Contents], float64(len(models))/funds
		p.ID, p.Lines = fmt.Sprint(p.ID, "-", i), slices.Clone(p.Lines)
		for k := range p.Lines[:len(p.Lines)-2] { // some thousands of issuers in all
			p.Lines[k].Issuer += fmt.Sprint(" of group ", i%20)
		}
		l.ID, l.Contents = p.ID, p.ID
		l.Cost, l.Market = share*l.Cost, share*l.Market*(0.9+0.02*float64(i%11))
		f.IndexLines, book.ALM.Portfolios = append(f.IndexLines, l), append(book.ALM.Portfolios, p)
	}
	for i := range hedges {
		d, share := from.Derivatives[i%len(from.Derivatives)], float64(len(from.Derivatives))/hedges
		d.ID, d.Security = fmt.Sprint(d.ID, " ", i), d.Part(share)
		d.Nominal, d.Market, d.Book = share*d.Nominal, share*d.Market, share*d.Book
		d.Strike *= 1 + 0.002*float64(i/len(from.Derivatives)) // no two contracts are alike
		f.Derivatives = append(f.Derivatives, d)
	}
	return book
}

// BenchmarkCloseLargeBalanceSheet gives the time of its closing as a ratio to the sample's, and the
// largest heap seen during it, garbage included, in MB. The aim is a ratio of 2 and 500 MB at most.
func BenchmarkCloseLargeBalanceSheet(b *testing.B) {
	plain, large := savings(b, sample.Points, sample.Bonds), largeBalanceSheet(b)
	var times [2]time.Duration
	var peak uint64
	for b.Loop() {
		for i, book := range []study.Book{plain, large} {
			runtime.GC()
			start := time.Now()
			peak = max(peak, peakHeap(func() { closing(b, book, study.Settings{}) }))
			times[i] += time.Since(start)
		}
	}
	b.ReportMetric(times[1].Seconds()/times[0].Seconds(), "x-sample")
	b.ReportMetric(times[1].Seconds()/float64(b.N), "s/closing")
	b.ReportMetric(float64(peak)/1e6, "peak-MB")
}

// peakHeap returns the most bytes of heap objects seen, every 5 ms, while f runs.
func peakHeap(f func()) (peak uint64) {
	done := make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for tick := time.Tick(5 * time.Millisecond); ; {
			metrics.Read(heap)
			peak = max(peak, heap[0].Value.Uint64())
			select {
			case <-done:
				return
			case <-tick:
			}
		}
	})
	f()
	close(done)
	watcher.Wait()
	return peak
}
