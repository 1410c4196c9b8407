package alm

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/solve"
	"github.com/solvency/solvency/risk"
)

// Bonds are risk-neutralised: each loses the share 1 - d of its nominal every year,
// where d makes the valuation curve reprice it. A risky bond then earns the risk-free
// rate on average. d is above 1 for a bond that yields less than the curve.
//
// Sales are pro rata, so all the lines of a kind fold exactly into one ladder of
// flows and book values by date.

// A ladderKind says which index multiplies the flows of a ladder.
type ladderKind struct {
	indexed bool
	credit  int // position in Request.Ratings of the survivors who pay, or noCredit
}

const noCredit = -1

// A split shares a bond between two ladders: the part that is paid whatever happens,
// and the loss given default, paid only by the issuers that survive. Without
// simulated defaults the second part is empty.
type split struct {
	safe, risky int // positions in fundModel.ladderKinds
	loss        float64
}

type bondTerms struct {
	split
	discount float64 // 1/(1 + actuarial yield)
	survival float64 // d on the central curve
}

type purchaseTerms struct {
	split
	weight, survival float64
	maturity         int
}

// flow returns the contractual flow of year k.
func (b *Bond) flow(k int) float64 {
	if k == b.Maturity {
		return b.Nominal * (1 + b.Coupon)
	}
	return b.Nominal * b.Coupon
}

// value returns Σ CF(k)·x^k·prices[k]. Nil prices count as 1.
func (b *Bond) value(x float64, prices []float64) (v float64) {
	for k := b.Maturity; k >= 1; k-- {
		flow := b.flow(k)
		if prices != nil {
			flow *= prices[k]
		}
		v = (v + flow) * x
	}
	return v
}

// solve returns the x at which value is target. The flows change sign at most once,
// so there is one positive root.
func (b *Bond) solve(target float64, prices []float64) (float64, error) {
	if target == 0 {
		return 0, nil
	}
	gap := func(x float64) float64 { return b.value(x, prices)/target - 1 }
	lo, hi := 0.9, 1.1
	for lo > 1e-300 && gap(lo) > 0 {
		lo, hi = lo/4, lo
	}
	for hi < 1e6 && gap(hi) < 0 {
		lo, hi = hi, hi*2
	}
	x, err := solve.Root(gap, lo, hi, 0)
	if err != nil {
		return 0, fmt.Errorf("alm: bond %q: no yield gives the value %v: %w", b.ID, target, err)
	}
	return x, nil
}

// prepareBonds solves each bond's actuarial yield and survival factor, and asks the
// scenarios for what the bonds need.
func (f *fundModel) prepareBonds(prices []float64) error {
	f.bonds = make([]bondTerms, len(f.Bonds))
	for i := range f.Bonds {
		b, terms := &f.Bonds[i], &f.bonds[i]
		terms.split = f.splitOf(b.Security, b.Indexed, b.Maturity)
		var err error
		if terms.discount, err = b.solve(b.Book, nil); err != nil {
			return err
		}
		if terms.survival, err = b.solve(b.Market, f.splitPrices(terms.split, prices, b.Maturity)); err != nil {
			return err
		}
	}
	weights := 0.0
	for _, r := range f.Reinvestment {
		weights += r.Weight
	}
	for _, r := range f.Reinvestment {
		p := purchaseTerms{split: f.splitOf(r.Security, false, r.Maturity), weight: r.Weight / weights, maturity: r.Maturity}
		// Simulated defaults explain part of today's spread, and d the rest.
		explained := f.splitPrices(p.split, prices, r.Maturity)[r.Maturity] / prices[r.Maturity]
		p.survival = math.Pow(explained, -1/float64(r.Maturity)) / (1 + r.Spread)
		f.purchases = append(f.purchases, p)
	}
	return nil
}

// splitOf assigns a bond to its ladders. EEA government bonds take no simulated default.
func (f *fundModel) splitOf(s risk.Security, indexed bool, maturity int) split {
	m := f.model
	if indexed {
		m.request.RealMaturities = max(m.request.RealMaturities, maturity)
	}
	safe := position(&f.ladderKinds, ladderKind{indexed, noCredit})
	rating := s.Rating
	if rating == "" {
		rating = risk.Unrated
	}
	terms := m.creditTerms(rating)
	if terms == nil || s.Kind == risk.Government {
		return split{safe: safe, risky: safe}
	}
	m.request.CreditMaturities = max(m.request.CreditMaturities, maturity)
	risky := position(&f.ladderKinds, ladderKind{indexed, position(&m.request.Ratings, rating)})
	return split{safe, risky, terms.LossGivenDefault}
}

func (m *Model) creditTerms(r risk.Rating) *esg.CreditTerms {
	if i := slices.IndexFunc(m.facts.Credit, func(c esg.CreditTerms) bool { return c.Rating == r }); i >= 0 {
		return &m.facts.Credit[i]
	}
	return nil
}

// promisePrices returns today's price of 1 promised on a ladder at years 0..n.
func (m *Model) promisePrices(kind ladderKind, prices []float64, n int) []float64 {
	if kind == (ladderKind{credit: noCredit}) {
		return prices[:n+1]
	}
	out := slices.Clone(prices[:n+1])
	for k := range out {
		if kind.indexed {
			out[k] *= m.facts.ForwardIndex(k)
		}
		if kind.credit != noCredit {
			out[k] *= m.creditTerms(m.request.Ratings[kind.credit]).Survival(k)
		}
	}
	return out
}

// splitPrices is promisePrices for a promise shared between two ladders.
func (f *fundModel) splitPrices(s split, prices []float64, n int) []float64 {
	safe := f.model.promisePrices(f.ladderKinds[s.safe], prices, n)
	if s.risky == s.safe {
		return safe
	}
	mixed := f.model.promisePrices(f.ladderKinds[s.risky], prices, n)
	for k := range mixed {
		mixed[k] = (1-s.loss)*safe[k] + s.loss*mixed[k]
	}
	return mixed
}

// A schedule is a ladder at date 0: by date, the flow due and the book value after it.
type schedule struct{ flows, books []float64 }

// addTo folds a bond with survival factor d into the schedules of its ladders. The
// book value at t is that of the remaining flows at the actuarial yield, so premium
// and discount (surcote, décote) amortise by themselves.
func (b *Bond) addTo(schedules []schedule, terms *bondTerms, d float64) {
	for _, part := range [...]struct {
		ladder int
		share  float64
	}{{terms.safe, 1 - terms.loss}, {terms.risky, terms.loss}} {
		if part.share == 0 {
			continue
		}
		s := &schedules[part.ladder]
		for len(s.flows) <= b.Maturity {
			s.flows, s.books = append(s.flows, 0), append(s.books, 0)
		}
		book := 0.0
		for t := b.Maturity; t >= 1; t-- {
			left := part.share * math.Pow(d, float64(t))
			s.flows[t] += left * b.flow(t)
			s.books[t] += left * book
			book = (book + b.flow(t)) * terms.discount
		}
		s.books[0] += part.share * b.Book
	}
}
