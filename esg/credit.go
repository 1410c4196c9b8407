package esg

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/solvency/solvency/internal/fastmath"
	"github.com/solvency/solvency/risk"
	"gonum.org/v1/gonum/stat/distuv"
)

// Credit is the default intensity λ of one rating, a Cox-Ingersoll-Ross process that is
// independent of all else (Chen, 2024):
//
//	dλ = Reversion·(Level - λ) dt + Volatility·√λ dW,  λ(0) = Intensity
//
// The share of issuers not yet in default is exp(-∫λ). A defaulted flow is paid at its
// due date, less LossGivenDefault.
type Credit struct {
	Rating           risk.Rating
	LossGivenDefault float64

	Reversion, Level, Volatility, Intensity float64

	_ [0]func()
}

func (c Credit) check() error {
	if _, rated := c.Rating.Step(); !rated && c.Rating != risk.Unrated {
		return errorf("Credit: Rating is %q, want AAA to CCC, D or NR", c.Rating)
	}
	return within("Credit "+string(c.Rating),
		limit{"LossGivenDefault", c.LossGivenDefault, 0.001, 1}, limit{"Reversion", c.Reversion, 0, 10},
		limit{"Level", c.Level, 0, 1}, limit{"Volatility", c.Volatility, 0, 1}, limit{"Intensity", c.Intensity, 0, 1})
}

// affine returns a and b such that a survivor lasts m more years with probability
// exp(-a - b·λ). The usual formula is rearranged to hold down to a volatility of 0.
func (c Credit) affine(m float64) (a, b float64) {
	g := math.Hypot(c.Reversion, math.Sqrt2*c.Volatility)
	if g == 0 {
		return 0, m
	}
	span := decay(g, m)
	x := c.Volatility * c.Volatility / (g + c.Reversion) * span
	stretch := 1.0
	if x > 0 {
		stretch = -math.Log1p(-x) / x
	}
	return 2 * c.Reversion * c.Level / (g + c.Reversion) * (m - span*stretch), span / (1 - x)
}

func (c Credit) survival(years float64) float64 {
	a, b := c.affine(years)
	return math.Exp(-a - b*c.Intensity)
}

func (c Credit) spread(years float64) float64 {
	return math.Pow(1-c.LossGivenDefault+c.LossGivenDefault*c.survival(years), -1/years) - 1
}

// Spread returns today's spread of a zero-coupon bond: its price is the risk-free one
// over (1 + spread)^years.
func (c Credit) Spread(years float64) (float64, error) {
	if err := c.check(); err != nil {
		return 0, err
	}
	if err := within("spread", limit{"the maturity", years, 0.001, 500}); err != nil {
		return 0, err
	}
	return c.spread(years), nil
}

func (c Credit) terms() CreditTerms {
	return CreditTerms{Rating: c.Rating, LossGivenDefault: c.LossGivenDefault, Survival: func(t int) float64 { return c.survival(float64(t)) }}
}

func checkCredit(credit []Credit) error {
	for i, c := range credit {
		if err := c.check(); err != nil {
			return err
		}
		if slices.ContainsFunc(credit[:i], func(o Credit) bool { return o.Rating == c.Rating }) {
			return errorf("Credit has the rating %s twice", c.Rating)
		}
	}
	return nil
}

// creditPaths simulates one rating in annual steps under which risky bonds are exact
// martingales. Weighted by the year's survival, next year's intensity λ' is a scaled
// non-central chi-square. It is drawn from that law tilted by exp(tilt·λ'), with tilt
// close to 1/2, and the year's survival is proportional to exp(-tilt·λ'). This is the
// trapezoid rule, with the weights that remove its bias at every maturity.
type creditPaths struct {
	Credit
	move   *shock
	stream int
	source *rand.PCG

	// λ' has the mean floor + persist·λ, and is unit times a chi-square variable.
	floor, persist, unit float64

	// The year's survival is base·exp(-weight·λ - tilt·λ').
	base, weight, tilt float64

	scales, loadings []float64 // exp(-a) and b, by maturity
}

func newCreditPaths(c Credit, move *shock, stream, maturities int) *creditPaths {
	s := &creditPaths{Credit: c, move: move, stream: stream, source: rand.NewPCG(0, 0)}
	for m := range maturities + 1 {
		a, b := c.affine(float64(m))
		s.scales, s.loadings = append(s.scales, math.Exp(-a)), append(s.loadings, b)
	}
	a, b := c.affine(1)
	g := math.Hypot(c.Reversion, math.Sqrt2*c.Volatility)
	floor, persist, unit := c.Reversion*c.Level*b, math.Exp(-g)*math.Pow(b/decay(g, 1), 2), c.Volatility*c.Volatility*b/4
	s.floor, s.persist, s.unit = floor*(1+unit), persist*(1+unit)*(1+unit), unit*(1+unit)
	if unit > 0 {
		floor *= math.Log1p(unit) / unit
	}
	s.base, s.weight, s.tilt = math.Exp(floor/2-a), b-persist/2, 0.5/(1+unit)
	return s
}

// next draws λ' given λ. Where the chi-square has over one degree of freedom, the normal z drives it.
func (s *creditPaths) next(intensity, z float64) float64 {
	carried := s.persist * intensity
	if s.unit < 1e-24 {
		return s.floor + carried
	}
	var x float64
	freedom := s.floor / s.unit
	if freedom > 1 {
		x = z + math.Sqrt(carried/s.unit)
		x, freedom = x*x, freedom-1
	} else if carried > 0 {
		freedom += 2 * distuv.Poisson{Lambda: carried / s.unit / 2, Src: s.source}.Rand()
	}
	if freedom > 0 {
		x += distuv.Gamma{Alpha: freedom / 2, Beta: 0.5, Src: s.source}.Rand()
	}
	return s.unit * x
}

// fill sets entry i of the block's credit states.
func (s *creditPaths) fill(b *Block, i int, p *sampler) {
	intensity := same(s.Intensity)
	for t := range b.Dates {
		state := &b.Dates[t].Credit[i]
		if t > 0 {
			before := intensity
			for j := range intensity {
				s.source.Seed(p.private(s.stream, t, j))
				intensity[j] = s.next(before[j], s.move.years[t-1][j])
			}
			fastmath.Exp2(&state.Survivors, s.base, -s.weight, &before, -s.tilt, &intensity)
			multiply(&state.Survivors, &state.Survivors, &b.Dates[t-1].Credit[i].Survivors)
		}
		for m := 1; m < len(state.Survival); m++ {
			fastmath.Exp(&state.Survival[m], s.scales[m], -s.loadings[m], &intensity)
		}
	}
}

func errNoRating(rating risk.Rating) error {
	return errorf("the scenarios have no defaults for rating %s", rating)
}

func startCredit(r *run) (process, error) {
	var all, wanted []*creditPaths
	for i, c := range r.generator.Credit {
		move := r.noise.add("\x00"+string(c.Rating), kernel{}, 0.02) // a driver that no matrix names
		all = append(all, newCreditPaths(c, move, i, r.CreditMaturities))
	}
	for _, rating := range r.Ratings {
		k := slices.IndexFunc(all, func(s *creditPaths) bool { return s.Rating == rating })
		if k < 0 {
			return nil, errNoRating(rating)
		}
		wanted = append(wanted, all[k])
	}
	return func(b *Block) error {
		for i, s := range wanted {
			s.fill(b, i, r.noise.sampler)
		}
		return nil
	}, nil
}
