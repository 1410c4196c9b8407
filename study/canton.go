package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/risk"
)

// A Canton says how to take retirement business out of a book's first fund. The zero
// value moves every retirement plan, with a fair share of whole bond lines.
type Canton struct {
	Name string // of the new fund; empty means "canton"

	// Policies are the IDs of the retirement plans and annuities that move or, failing those, of savings
	// model points. Empty means every plan and no annuity, since a book does not say where an annuity came from.
	Policies []string

	// SavingsUnder, if above 0, also moves the savings contracts of all savers under that age, as if they were plans.
	SavingsUnder int

	// Options set the targets. A Mix is also the canton's target allocation from then on.
	Options ringfence.Options

	// Rules and Management, if set, are the canton's own crediting and investment rules, in place of the pool's.
	// Start from a copy of the pool's, and state the PPBDeadline, which the law lets run to 15 years in a canton.
	// An empty Allocation means the pool's. The general fund keeps the pool's rules.
	Rules      *alm.Rules
	Management *alm.Management

	// Constrain, if set, says of each line which fund it is tied to, and whether a bond may be cut.
	// A deducted participation that it leaves free stays in the general fund.
	Constrain func(ringfence.Line) (pin ringfence.Pin, divisible bool)

	_ struct{}
}

// cantonPPBDeadline is in years (Code des assurances, A132-16).
const cantonPPBDeadline = 15

// Split returns the book with the canton as its last fund, and how its lines were
// placed: the first fund's bonds, then its index lines. The new book can be saved and run like any other.
//
// The key comes from a valuation on 128 scenarios of its own, so the lines are the same for
// every seed. The debit balance follows the PPB; tax losses and fixed expenses follow the
// policies' reserves, units included; the other provisions follow the euro reserves that share in profits; each hedge is
// shared by the key. Other business, other assets, other liabilities and lent securities stay.
// Both funds keep the pool's target rate of last year, its bucket under the ICS and, unless the canton has its own, its rules.
// If annuities outlast the book's horizon it is lengthened to their end, which is how far the pool was projected,
// or to that of imported scenarios if it comes first.
//
// An error may wrap [ringfence.ErrNoRetirement] or [ringfence.ErrInfeasible].
func (c Canton) Split(ctx context.Context, b Book, s Settings) (Book, ringfence.Result, error) {
	p, err := c.pool(ctx, b, s, 0, &b.ALM)
	if err != nil {
		return Book{}, ringfence.Result{}, err
	}
	return p.split(ctx, c.Options)
}

// A pool is a book whose first fund has been measured for a split.
type pool struct {
	book Book
	name string // of the canton
	selection

	rules      *alm.Rules // the canton's own, if any
	management *alm.Management

	sheet       ringfence.Sheet
	liabilities ringfence.Liabilities
	share       float64 // the canton's, of the reserves and units
	warnings    []string
}

// pool measures a book, whose horizon it makes at least the given one. asIs is that book before any situation.
func (c Canton) pool(ctx context.Context, b Book, s Settings, horizon int, asIs *alm.Book) (*pool, error) {
	r, err := prepare(ctx, &b, Settings{Regime: s.Regime, Sampling: choiceSampling(), Workers: s.Workers, NoMerging: s.NoMerging,
		CertaintyEquivalent: s.CertaintyEquivalent, Imported: s.Imported}, false)
	if err != nil {
		return nil, err
	}
	p := &pool{book: b.Clone(), name: cmp.Or(strings.TrimSpace(c.Name), "canton"), rules: c.Rules, management: c.Management}
	if strings.EqualFold(p.name, risk.GeneralFund) || slices.ContainsFunc(b.ALM.Funds, func(f alm.Fund) bool { return f.Name == p.name }) {
		return nil, fmt.Errorf("canton: the name %q is taken: want one that no fund has", p.name)
	}
	f := &p.book.ALM.Funds[0]
	f.TargetRate = new(r.Model.TargetRate(0)) // else each fund would take the mean of its own policies' rates
	if p.selection, err = selectPolicies(withSaversOf(asIs, *f), c.Policies, c.SavingsUnder); err != nil {
		return nil, fmt.Errorf("canton: %w", err)
	}
	if p.sheet, err = c.sheet(r); err != nil {
		return nil, fmt.Errorf("canton: %w", err)
	}
	// A fund is projected to its last annuity, and the PVFP holds the income on its capital until then.
	// The general fund would stop sooner once alone, which would look like a loss to shareholders.
	years := max(horizon, r.Model.Request().Years)
	if facts, _ := r.Scenarios.Describe(); facts.LastDate > 0 && facts.LastDate < years { // savings cannot outlast the scenarios
		p.book.ALM.Horizon = max(b.ALM.Horizon, facts.LastDate)
		p.warn("the horizon is %d years, the end of the scenarios, and annuities last %d: the gap in PVFP "+
			"includes the income on any capital that stays with them in the pool alone", p.book.ALM.Horizon, years)
	} else if years > b.ALM.Horizon {
		p.book.ALM.Horizon = years
		p.warn("the horizon is lengthened from %d to %d years, the end of the annuities, before and after the split, so that the PVFP covers the same years in both", b.ALM.Horizon, years)
	}
	if f.FixedExpenses > 0 {
		p.book.Defaults = append(p.book.Defaults,
			"canton: each fund's share of the fixed expenses runs off with its own policies, which may be sooner or later than in the pool")
	}
	if n := len(f.Annuities); n > 0 && len(c.Policies) == 0 && c.SavingsUnder == 0 {
		p.warn("the annuities (%d rows) stay in the general fund: name those that move among the canton's policies", n)
	}
	return p, p.measure(ctx, r)
}

func (p *pool) warn(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

// policyReserves returns a fund's statutory reserves, those of annuities and protection included.
func policyReserves(f *alm.Fund, described risk.Fund) float64 {
	return max(0, f.BookValue()-described.BookEquity-described.ProfitReserve-f.PRE-f.OtherProvisions)
}

// measure finds what the keys need. A valuation gives neither a group's euro best estimate
// nor its duration, so the first comes from the pool with no units, today or from premiums, in the
// policies that move, and the durations from that pool cut pro rata.
func (p *pool) measure(ctx context.Context, r *run) error {
	model := func(funds ...alm.Fund) (*alm.Model, error) {
		book := p.book.ALM
		book.Funds = funds
		return alm.New(book, r.Curve, r.Scenarios, alm.Settings{Workers: r.settings.Workers, NoMerging: r.settings.NoMerging})
	}
	value := func(funds ...alm.Fund) (alm.Valuation, error) {
		m, err := model(funds...)
		if err != nil {
			return alm.Valuation{}, err
		}
		v, err := m.Run(ctx, []risk.Shock{{}})
		if err != nil {
			return alm.Valuation{}, err
		}
		return v[0], nil
	}
	euro, l := p.book.ALM.Funds[0], &p.liabilities
	euro.Retirement = slices.Clone(euro.Retirement)
	var units float64
	for i, moves := range p.plans {
		if moves {
			plan := &euro.Retirement[i]
			units += plan.Units
			plan.Units, plan.Premium, plan.PremiumToUnits = 0, plan.Premium*(1-plan.PremiumToUnits), 0
		}
	}

	euro.Savings = slices.Clone(euro.Savings)
	for i, moves := range p.savings {
		if moves {
			point := &euro.Savings[i]
			units += point.Units
			point.Units, point.Premium, point.PremiumToUnits = 0, point.Premium*(1-point.PremiumToUnits), 0
			point.Floor, point.SwitchToUnits, point.DynamicSwitch = alm.UnitFloor{}, 0, 0
		}
	}

	moving, staying := euro.Policies(p.moves), euro.Policies(p.stays)
	covers := euro.Policies(func(row alm.PolicyRow) bool { return row.Cover != nil })
	moving.Name, covers.Name = "moving", "covers"
	bare, err := model(moving, covers)
	if err != nil {
		return err
	}
	described := bare.Insurer().Funds
	l.RetirementReserves, l.UnsharedReserves = policyReserves(&moving, described[0]), policyReserves(&covers, described[1])
	if l.RetirementReserves == 0 {
		return fmt.Errorf("canton: %w: the policies that move have no euro reserves", ringfence.ErrNoRetirement)
	}
	p.share = min(1, (l.RetirementReserves+units)/(p.sheet.PolicyReserves+units+unitSavings(&alm.Book{Funds: []alm.Fund{staying}})))

	pooled, err := value(euro)
	if err != nil {
		return err
	}
	l.TotalBestEstimate = pooled.BestEstimate.Value - pooled.UnitLinked.Value
	for group, moves := range p.groups(&euro) {
		if moves {
			l.RetirementBestEstimate += pooled.Groups[group].BestEstimate.Value
		}
	}

	share := min(1, l.RetirementReserves/p.sheet.PolicyReserves)
	cut := fundShares{lines: slices.Repeat([]float64{share}, len(p.sheet.Lines)), hedges: share, cash: share * euro.Cash, overheads: share,
		otherProvisions: share * euro.OtherProvisions}
	euro.PPB = nil // a fund may be left with nobody to credit
	apart, err := value(p.divide(&euro, cut))
	if err != nil {
		return err
	}
	l.OtherDuration, l.RetirementDuration = max(0, apart.Funds[0].MacaulayDuration.Value), max(0, apart.Funds[1].MacaulayDuration.Value)
	return nil
}

// giveOwnRules replaces the pool's rules in the canton, and returns the warnings of doing so.
func (p *pool) giveOwnRules(canton *alm.Fund) (warnings []string) {
	if p.management != nil {
		canton.Management = *p.management
	}
	if p.rules == nil {
		return nil
	}
	pooled := canton.Rules.Allocation
	if canton.Rules = *p.rules; len(canton.Rules.Allocation) == 0 {
		canton.Rules.Allocation = pooled
	}
	if canton.ClauseDebit > 0 && !canton.Rules.ClauseCarry {
		warnings = append(warnings, fmt.Sprintf("the canton's clause carries no loss forward, "+
			"so its share of the clause's debit, %.6g, is forgiven", canton.ClauseDebit))
		canton.ClauseDebit = 0
	}
	return warnings
}

// split divides the pool under some options.
func (p *pool) split(ctx context.Context, o ringfence.Options) (Book, ringfence.Result, error) {
	r, err := ringfence.Divide(ctx, p.sheet, p.liabilities, o)
	if err != nil {
		return Book{}, r, err
	}
	r.Warnings = slices.Concat(p.warnings, r.Warnings)
	cut := fundShares{cash: r.Canton.Cash, capitalisationReserve: r.Canton.CapitalisationReserve, pre: r.Canton.PRE,
		otherProvisions: r.Canton.OtherProvisions, hedges: r.Targets.Key, profitSharing: r.Targets.Key, overheads: p.share}
	if p.sheet.PPB > 0 {
		cut.profitSharing = r.Canton.PPB / p.sheet.PPB
	}
	for _, l := range r.Lines {
		cut.lines = append(cut.lines, l.Canton)
	}
	b := p.book
	general, canton := p.divide(&b.ALM.Funds[0], cut)
	r.Warnings = append(r.Warnings, p.giveOwnRules(&canton)...)
	if m := o.Mix; m != (ringfence.Mix{}) {
		canton.Rules.Allocation = []alm.Weights{{Bonds: m.Bonds, Equity: m.Equity, Property: m.Property, BondFunds: m.BondFunds}}
		if canton.Management.Allocation != nil {
			r.Warnings = append(r.Warnings, "the mix sets the canton's opening assets and usual weights: "+
				"it lasts only as far as the fund's own allocation rule follows them")
		}
	}
	b.ALM.Funds = slices.Concat([]alm.Fund{general}, b.ALM.Funds[1:], []alm.Fund{canton})
	if pooled := b.ICS.bucket(0); pooled.Bucket != ics.General {
		buckets := make([]ics.Adjustment, len(b.ALM.Funds)-1)
		copy(buckets, b.ICS.Buckets)
		b.ICS.Buckets = append(buckets, pooled)
	}
	if err := b.check(); err != nil {
		return Book{}, ringfence.Result{}, fmt.Errorf("canton: the split gives a book that cannot be valued: %w", err)
	}
	return b.Clone(), r, nil
}
