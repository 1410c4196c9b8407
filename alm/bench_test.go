//go:build unix

package alm_test

import (
	"cmp"
	"fmt"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

// A cell is one model point in one scenario for one year.

// sampleBook has no fees inside its unit funds, like the floor.
func sampleBook(b *testing.B) study.Book {
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if err != nil {
		b.Fatal(err)
	}
	for i := range book.ALM.Funds[0].Savings {
		p := &book.ALM.Funds[0].Savings[i]
		p.UnitFee, p.UnitRebate = 0, 0
	}
	return book
}

func sampleModel(b *testing.B, book study.Book, s alm.Settings) *alm.Model {
	c, err := book.Curve.Curve()
	if err != nil {
		b.Fatal(err)
	}
	m, err := alm.New(book.ALM, c, book.Generator, s)
	if err != nil {
		b.Fatal(err)
	}
	return m
}

func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// cellRate values the central case, scenarios and assets included, and returns cells per processor second.
func cellRate(b *testing.B, m *alm.Model) float64 {
	start, cells := processorTime(b), 0
	for b.Loop() {
		v := run(b, m, risk.Shock{})
		cells += len(v.Groups) * (len(v.Funds[0].RunOff) - 1) * m.Scenarios()
	}
	rate := float64(cells) / (processorTime(b) - start).Seconds()
	b.ReportMetric(rate/1e6, "Mcells/s")
	return rate
}

// floorRate builds and runs the C program that does the model points' arithmetic alone.
func floorRate(b *testing.B, flags ...string) (rate float64) {
	program := filepath.Join(b.TempDir(), "floor")
	if out, err := exec.Command("gcc", append(flags, "-o", program, "../bench/floor/floor.c")...).CombinedOutput(); err != nil {
		b.Skipf("the floor needs gcc: %v %s", err, out)
	}
	out, err := exec.Command(program).Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &rate)
	}
	if err != nil {
		b.Fatal(err)
	}
	return rate
}

func BenchmarkAgainstFloor(b *testing.B) {
	vector := func(flags ...string) []string {
		return append(flags, "-O3", "-fopenmp-simd", "-ffp-contract=off", "-fno-trapping-math")
	}
	forms := []struct {
		name  string
		flags []string
	}{
		{"portable", []string{"-O2", "-fno-tree-vectorize"}},
		{"AVX2", vector("-mavx2")},
		{"AVX512", vector("-mavx512f", "-mprefer-vector-width=512")},
	}
	for i, form := range forms[:1+alm.VectorForms()] {
		b.Run(form.name, func(b *testing.B) {
			m := sampleModel(b, sampleBook(b), alm.Settings{Workers: 1, Portable: true})
			if i > 0 {
				m.UseVectorForm(i - 1)
			}
			floor := floorRate(b, form.flags...)
			b.ReportMetric(cellRate(b, m)/floor, "x-floor")
			b.ReportMetric(floor/1e6, "floor-Mcells/s")
		})
	}
}

// BenchmarkManagement gives the cost of a valuation of the sample with all three rules set, as a multiple of that with none.
func BenchmarkManagement(b *testing.B) {
	book := sampleBook(b)
	managed := book.Clone()
	managed.ALM.Funds[0].Management = alm.Management{
		Target:     alm.TargetFunc(func(p alm.Position) float64 { return 0.8*p.ZeroRate(10) + p.PPB()/p.Reserves()/8 }),
		Levers:     alm.LeverFunc(alm.Position.UsualLevers),
		Allocation: alm.BufferedEquity{Least: 0.05, Most: 0.13, High: 0.15, Pace: 0.02},
	}
	models := []*alm.Model{sampleModel(b, book, alm.Settings{Workers: 1}), sampleModel(b, managed, alm.Settings{Workers: 1})}
	var spent [2]time.Duration
	for b.Loop() {
		for i, m := range models {
			start := processorTime(b)
			run(b, m, risk.Shock{})
			spent[i] += processorTime(b) - start
		}
	}
	b.ReportMetric(float64(spent[1])/float64(spent[0]), "x-no-rule")
}

// BenchmarkWorkers needs two idle cores.
func BenchmarkWorkers(b *testing.B) {
	book := sampleBook(b)
	models := []*alm.Model{sampleModel(b, book, alm.Settings{Workers: 1}), sampleModel(b, book, alm.Settings{Workers: 2})}
	var elapsed [2]time.Duration
	for b.Loop() {
		for i, m := range models {
			start := time.Now()
			run(b, m, risk.Shock{})
			elapsed[i] += time.Since(start)
		}
	}
	b.ReportMetric(float64(elapsed[0])/float64(elapsed[1]), "speed-up")
}

// BenchmarkProducts turns the sample's model points into each other product, and
// gives the cost of a cell as a multiple of a savings cell's.
func BenchmarkProducts(b *testing.B) {
	var savings float64
	for _, product := range []struct {
		name    string
		convert func(*alm.Fund, alm.ModelPoint)
	}{
		{"savings", func(f *alm.Fund, p alm.ModelPoint) { f.Savings = append(f.Savings, p) }},
		{"floors", func(f *alm.Fund, p alm.ModelPoint) { p.Floor.AtDeath = p.Units; f.Savings = append(f.Savings, p) }},
		{"switches-rebates-expiry", func(f *alm.Fund, p alm.ModelPoint) {
			p.SwitchToUnits, p.SwitchToEuro, p.DynamicSwitch = 0.01, 0.02, 0.2
			p.UnitFee, p.UnitRebate, p.GuaranteeYears = 0.015, 0.006, 1+p.Age%10
			f.Savings = append(f.Savings, p)
		}},
		{"saving-for-retirement", func(f *alm.Fund, p alm.ModelPoint) { f.Retirement = append(f.Retirement, asPlan(p, 14, 0)) }},
		{"retirement", func(f *alm.Fund, p alm.ModelPoint) { f.Retirement = append(f.Retirement, asPlan(p, 30+p.Age%33, 0.6)) }},
		{"annuities", func(f *alm.Fund, p alm.ModelPoint) {
			f.Annuities = append(f.Annuities, alm.Annuity{Count: p.Count, Life: p.Life, Amount: p.Euro / 25, ProfitShare: p.ProfitShare,
				AnnuityTerms: alm.AnnuityTerms{Reversion: 0.6, Spouse: p.Life}})
		}},
	} {
		b.Run(product.name, func(b *testing.B) {
			book := sampleBook(b)
			f := &book.ALM.Funds[0]
			points := f.Savings
			f.Savings = nil
			for _, p := range points {
				product.convert(f, p)
			}
			rate := cellRate(b, sampleModel(b, book, alm.Settings{Workers: 1}))
			if product.name == "savings" {
				savings = rate
			}
			b.ReportMetric(savings/rate, "x-savings")
		})
	}
}

func asPlan(p alm.ModelPoint, age int, annuityShare float64) alm.RetirementPlan {
	return alm.RetirementPlan{Count: p.Count, Life: alm.Life{Age: age}, RetirementAge: 64, Account: p.Account, Glide: alm.BalancedGlide(),
		EarlyExits: 0.01, Transfers: 0.02, TransferFee: 0.01, TransferCut: 0.15, AnnuityShare: annuityShare}
}

// BenchmarkScale gives the cost of a cell, as a multiple of its cost in the sample, as model points
// and then bonds multiply. It includes the making of the model, on one core.
func BenchmarkScale(b *testing.B) {
	var usual float64
	for _, size := range [][2]int{{750, 500}, {7500, 500}, {75_000, 500}, {750, 5000}, {750, 50_000}, {75_000, 50_000}} {
		b.Run(fmt.Sprintf("points=%d/bonds=%d", size[0], size[1]), func(b *testing.B) {
			book, err := sample.Savings(size[0], size[1])
			if err != nil {
				b.Fatal(err)
			}
			start := processorTime(b)
			for b.Loop() {
				run(b, sampleModel(b, book, alm.Settings{Workers: 1}), risk.Shock{})
			}
			cost := float64(processorTime(b)-start) / float64(b.N*size[0]*book.ALM.Horizon*esg.DefaultScenarios)
			usual = cmp.Or(usual, cost)
			b.ReportMetric(cost, "ns/cell")
			b.ReportMetric(cost/usual, "x-sample")
		})
	}
}
