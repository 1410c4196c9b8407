package alm

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

// A manager holds management's choices in each lane, and what its rules read beyond the ledgers.
type manager struct {
	weights [width][asset.Buckets]float64
	levers  [width]Levers

	lastYear  *[width]Movements // nil if the fund has no rule
	held      asset.Goals       // market values, if heldKnown
	heldKnown bool

	asked  int   // the lane that a rule is being asked about
	misuse error // what that rule asked for and cannot have, whatever it then makes of the answer
}

func newManager(f *Fund) (m manager) {
	for j := range m.levers {
		m.levers[j] = f.Rules.levers()
	}
	if f.Management.longestRate() > 0 {
		m.lastYear = new([width]Movements)
	}
	return m
}

func (r *Rules) levers() Levers {
	levers := Levers{PPBLimit: r.PPBLimit, GainLimit: r.GainLimit, MarginLimit: r.MarginLimit, Order: usualOrder()}
	if r.MarginFirst {
		levers.Order = [...]Lever{DrawPPB, GiveUpMargin, RealiseGains}
	}
	return levers
}

func usualOrder() [3]Lever { return [...]Lever{DrawPPB, RealiseGains, GiveUpMargin} }

func (p *projection) forgetYears() {
	if p.lastYear != nil {
		for j := range p.lastYear {
			p.lastYear[j] = Movements{TargetRate: p.fund.lastTarget}
		}
	}
}

func (p *projection) rememberYear() {
	if p.lastYear != nil {
		for j := range p.economy.Count {
			p.lastYear[j] = p.ledgers[j].movements()
		}
	}
}

// usualTarget returns TargetMemory·last year's target + (1 - TargetMemory)·the expected rate.
func (p *projection) usualTarget(lastTarget float64, lane int) float64 {
	memory := p.fund.Rules.TargetMemory
	return memory*lastTarget + (1-memory)*p.ledgers[lane].expectedRate
}

func (p *projection) chooseTargets() error {
	for j := range p.ledgers {
		p.ledgers[j].targetRate = p.usualTarget(p.ledgers[j].targetRate, j)
	}
	rule := p.fund.Management.Target
	if rule == nil {
		return nil
	}
	return p.ask("target rule", func(at Position) error {
		l := at.ledger()
		if l.Reserves <= 0 {
			return nil
		}
		if l.targetRate = rule.Target(at); !(math.Abs(l.targetRate) <= 1) {
			return fmt.Errorf("returned %v, want a rate from -1 to 1, as a decimal", l.targetRate)
		}
		return nil
	})
}

func (p *projection) chooseLevers() error {
	rule := p.fund.Management.Levers
	if rule == nil {
		return nil
	}
	return p.ask("lever rule", func(at Position) error {
		levers := &p.levers[at.lane]
		if at.Reserves() <= 0 {
			*levers = at.UsualLevers()
			return nil
		}
		if *levers = rule.Levers(at); levers.Order == [3]Lever{} {
			levers.Order = at.UsualLevers().Order
		}
		return levers.check()
	})
}

func (l *Levers) check() error {
	for _, limit := range [...]float64{l.PPBLimit, l.GainLimit, l.MarginLimit} {
		if !(limit >= 0 && limit <= 1) {
			return fmt.Errorf("returned the limits %v, %v and %v, want each from 0 to 1", l.PPBLimit, l.GainLimit, l.MarginLimit)
		}
	}
	for _, lever := range usualOrder() {
		if !slices.Contains(l.Order[:], lever) {
			return fmt.Errorf("returned the order %v, want DrawPPB, RealiseGains and GiveUpMargin once each", l.Order)
		}
	}
	return nil
}

func (p *projection) chooseWeights() error {
	usual := atYear(p.fund.allocation, p.now).byBucket()
	for j := range p.weights {
		p.weights[j] = usual
	}
	rule := p.fund.Management.Allocation
	if rule == nil {
		return nil
	}
	return p.ask("allocation rule", func(at Position) (err error) {
		p.weights[at.lane], err = p.fund.checkWeights(rule.Weights(at))
		return err
	})
}

// checkWeights returns a rule's weights by bucket, with any that only rounding took below 0 at 0.
func (f *fundModel) checkWeights(w Weights) ([asset.Buckets]float64, error) {
	const rounding = 1e-12
	weights := w.byBucket()
	fail := func(want string) error {
		return fmt.Errorf("returned bonds %v, equity %v, property %v and bond funds %v, %s", w.Bonds, w.Equity, w.Property, w.BondFunds, want)
	}
	for bucket, weight := range weights {
		switch {
		case !(weight >= -rounding && weight <= 1+weightTolerance):
			return weights, fail("want each from 0 to 1")
		case weight < 0, weight <= rounding && !f.canBuy[bucket]:
			weights[bucket] = 0
		case !f.canBuy[bucket] && asset.Bucket(bucket) == asset.Bonds:
			return weights, fail("but the fund has no Reinvestment to buy bonds from")
		case !f.canBuy[bucket]:
			return weights, fail("but one of those classes has no line to invest in: add an empty one to IndexLines")
		}
	}
	if sum(weights[:]) > 1+weightTolerance {
		return weights, fail("want a sum of 1 at most")
	}
	return weights, nil
}

// ask puts a question to a rule in each scenario of the block. The lanes that only fill the block keep the usual answer.
func (p *projection) ask(rule string, question func(Position) error) (err error) {
	defer func() {
		if err = cmp.Or(p.misuse, panicked(recover()), err); err != nil {
			name := cmp.Or(p.fund.Name, risk.GeneralFund)
			err = &ruleError{rule: rule, fund: name, year: p.now, scenario: p.economy.first + p.asked, cause: err}
		}
	}()
	p.heldKnown, p.misuse = false, nil
	for p.asked = 0; p.asked < p.economy.Count; p.asked++ {
		if err := question(Position{p, p.asked}); err != nil || p.misuse != nil {
			return err
		}
	}
	return nil
}

// panicked turns what was recovered from a caller's code into an error, or nil. Nothing
// else could catch it, since that code runs on the model's goroutines.
func panicked(recovered any) error {
	switch r := recovered.(type) {
	case nil:
		return nil
	case error:
		return fmt.Errorf("panicked: %w", r)
	}
	return fmt.Errorf("panicked: %v", recovered)
}

// A ruleError locates the fault of a management rule or of an expected rate. Scenarios are numbered as for [Model.Trace].
type ruleError struct {
	rule, fund, shock string
	year, scenario    int
	cause             error
}

func (e *ruleError) Error() string {
	under := ""
	if e.shock != "" {
		under = ", " + e.shock
	}
	return fmt.Sprintf("alm: fund %q, year %d, scenario %d%s: the %s %v", e.fund, e.year, e.scenario, under, e.rule, e.cause)
}

func (e *ruleError) Unwrap() error { return e.cause }
