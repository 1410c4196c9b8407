package fuzzy

import (
	"fmt"
	"math"
)

// percent converts the library's decimals to the unit of the terms.
const percent = 100

// Chen's terms, never modified. Rates are in percent and wealth in medians.
var (
	spreadTerms    = partition{{-6, -6, -2.5, -2}, {-2.5, -2, -17.0 / 15, -1}, {-17.0 / 15, -1, 1, 1.5}, {1, 1.5, 2.5, 3}, {2.5, 3, 4, 4}}
	rateTerms      = partition{{-1, -1, 0.75, 2.5}, {0.75, 2.5, 2.5, 3.69}, {2.5, 3.69, 5, 5}}
	seniorityTerms = partition{{0, 0, 7, 8}, {7, 8, 40, 40}}
	ageTerms       = partition{{3, 3, 60, 67}, {60, 67, 110, 110}}
	wealthTerms    = partition{{0, 0, 0.4, 0.6}, {0.4, 0.6, 2, 3}, {2, 3, 60, 60}}
	lapseTerms     = partition{{-6, -6, -3, -2}, {-3, -2, -2, -1}, {-2, -1, 1, 2}, {1, 2, 5, 10}, {5, 10, 15, 20}, {15, 20, 40, 40}}
)

// Chen is the surrender-and-transfer law of Chen (2024). It satisfies alm.LapseLaw,
// is safe for concurrent use, and is wholly described by its fields.
type Chen struct {
	Transferable bool    // contracts of 8 years or more may move to another insurer
	MedianWealth float64 // median savings per contract, in the book's unit; required
}

// Rates sets dst[j] to the dynamic surrender rate for gap[j], the rate served less
// the rate expected; rate10[j], the 10-year rate; and savings[j], per contract.
// The rate is exactly 0 for a gap from -1% to 1%.
func (c Chen) Rates(dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	if !(c.MedianWealth > 0) || math.IsInf(c.MedianWealth, 0) {
		return fmt.Errorf("fuzzy: MedianWealth is %v, want a positive finite amount", c.MedianWealth)
	}
	if len(gap) != len(dst) || len(rate10) != len(dst) || len(savings) != len(dst) {
		return fmt.Errorf("fuzzy: got %d gaps, %d rates and %d savings, want %d of each", len(gap), len(rate10), len(savings), len(dst))
	}
	if math.IsNaN(age) || math.IsNaN(seniority) {
		return fmt.Errorf("fuzzy: age is %v and seniority %v, want numbers", age, seniority)
	}
	rules := c.fold(age, seniority)
	for j := range dst {
		if math.IsNaN(gap[j]) || math.IsNaN(rate10[j]) || math.IsNaN(savings[j]) {
			return fmt.Errorf("fuzzy: scenario %d: gap is %v, rate10 %v and savings %v, want numbers", j, gap[j], rate10[j], savings[j])
		}
		if spread := gap[j] * percent; math.Abs(spread) <= 1 {
			dst[j] = 0
		} else {
			dst[j] = rules.infer(spread, rate10[j]*percent, savings[j]/c.MedianWealth) / percent
		}
	}
	return nil
}

// folded lists the combinations of seniority and age terms that hold for a saver.
type folded struct {
	count int
	cases [4]saverCase
}

type saverCase struct {
	block    *ruleBlock
	age      int
	strength float64
}

func (c Chen) fold(age, seniority float64) (f folded) {
	blocks := [2]*ruleBlock{&under8, &over8Before}
	if c.Transferable {
		blocks[1] = &over8After
	}
	_, bySeniority := seniorityTerms.locate(seniority)
	_, byAge := ageTerms.locate(age)
	for i, block := range blocks {
		for j := range byAge {
			if s := min(bySeniority[i], byAge[j]); s > 0 {
				f.cases[f.count] = saverCase{block, j, s}
				f.count++
			}
		}
	}
	return f
}

func (f *folded) infer(spread, rate, wealth float64) float64 {
	s, bySpread := spreadTerms.locate(spread)
	r, byRate := rateTerms.locate(rate)
	w, byWealth := wealthTerms.locate(wealth)
	var strengths [ep + 1]float64
	for corner := range 8 {
		i, j, k := corner&1, corner>>1&1, corner>>2&1
		if bySpread[i] == 0 || byRate[j] == 0 || byWealth[k] == 0 {
			continue
		}
		strength := min(bySpread[i], byRate[j], byWealth[k])
		for _, c := range f.cases[:f.count] {
			term := c.block[(r+j)*len(spreadTerms)+s+i][(w+k)*len(ageTerms)+c.age]
			strengths[term] = max(strengths[term], min(strength, c.strength))
		}
	}
	return lapseTerms.centroid(strengths[:])
}
