package sample

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// outcome runs both kernels on the same random numbers, and prints the results to the bit.
func outcome(k *kernels, count int) string {
	random := rand.New(rand.NewPCG(1, uint64(count))).NormFloat64
	draw := func() (l lanes) {
		for j := range l {
			l[j] = random()
		}
		return l
	}
	out, x := totals{draw(), draw()}, draw()
	k.arithmetic(&out, &x, &bounds{random(), random()})

	terms, accounts, rates := make([]term, count), make([]account, count), make([]lanes, count%4)
	for i := range terms {
		t := &terms[i]
		t.rate, t.bounds, t.fees = random(), bounds{random() - 1, random() + 1}, fees{random(), random()}
		t.extra.malus, t.band.Top, t.row = random(), random(), int32((count-i)/2)
		accounts[i] = account{draw(), totals{draw(), draw()}}
	}
	for i := range rates {
		rates[i] = draw()
	}
	k.credit(terms, accounts, rates)
	return fmt.Sprintf("%x %x", out, accounts)
}

func agree(t *testing.T, form *kernels) {
	for count := range 20 {
		if got, want := outcome(form, count), outcome(portableKernels(), count); got != want {
			t.Fatalf("with %d terms:\ngot  %s\nwant %s", count, got, want)
		}
	}
}

func TestAVX2(t *testing.T)   { agree(t, avx2Kernels()) }
func TestAVX512(t *testing.T) { agree(t, avx512Kernels()) }
