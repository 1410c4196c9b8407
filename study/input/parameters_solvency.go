package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

func solvencyParameters() []field[scr.Input] {
	type in = scr.Input
	widest := scr.Review2027().Equity.Corridor
	adjustments := rates.where(fmt.Sprintf("a decimal within ±%v", widest), func(x float64) bool { return math.Abs(x) <= widest }).
		bounded(-widest, widest).usually(-widest, widest)
	methods := wholes.where("1, 2, 3 or 4", func(n int) bool { return n >= 1 && n <= 4 }).offering("1", "2", "3", "4")
	shares := rates.where("0 to 1", func(x float64) bool { return x >= 0 && x <= 1 }).bounded(0, 1).usually(0, 0.2)
	fencings := keywords("full, none, immaterial or approved", map[string]scr.RingFencing{
		"full": scr.RingFenced, "none": scr.NotRingFenced, "immaterial": scr.Immaterial, "approved": scr.Approved,
	})
	premiums := func(s *in) **scr.Premiums { return &s.Premiums }
	nonLife := func(part func(*scr.Premiums) *float64) access[in] { return optional(sizes, premiums, part) }
	capped := rarely("operational risk takes its cap, with a warning")
	return slices.Concat([]field[in]{
		{"symmetric_adjustment", "EIOPA's symmetric adjustment of the equity shock at the valuation date", behind(adjustments, func(s *in) **float64 { return &s.SymmetricAdjustment }), rarely("the top of its corridor, with a warning")},
		{"premiums_last_year", "life premiums earned in the last 12 months, unit-linked aside", inside(sizes, premiums, func(p *scr.Premiums) *float64 { return &p.Life }), capped},
		{"premiums_year_before", "life premiums earned in the 12 months before those, unit-linked aside", inside(sizes, premiums, func(p *scr.Premiums) *float64 { return &p.LifeBefore }), capped},
		{"nonlife_premiums_last_year", "non-life premiums earned in the last 12 months, gross", nonLife(func(p *scr.Premiums) *float64 { return &p.NonLife }), rarely("0")},
		{"nonlife_premiums_year_before", "non-life premiums earned in the 12 months before those, gross", nonLife(func(p *scr.Premiums) *float64 { return &p.NonLifeBefore }), rarely("0")},
		{"uc_expenses", "expenses on unit-linked business in the last 12 months", behind(sizes, func(s *in) **float64 { return &s.UnitLinkedExpenses }), rarely("from the first projected year")},
		{"mcr_floor", "absolute floor of the MCR, in the book's unit", inside(sizes, func(s *in) **scr.Floor { return &s.MinimumFloor }, func(f *scr.Floor) *float64 { return &f.Life }), rarely("none")},
		{"mcr_floor_nonlife", "what non-life business adds to the floor of the MCR", optional(sizes, func(s *in) **scr.Floor { return &s.MinimumFloor }, func(f *scr.Floor) *float64 { return &f.NonLife }), rarely("0")},
		{"risk_margin_method", "simplified method of the risk margin: 1 to 4, as in EIOPA's guideline 62", through(methods,
			func(s *in) (int, bool) { return int(s.Margin.Method), true },
			func(s *in, n int) { s.Margin.Method = scr.MarginMethod(n) }), rarely("2, or 1 if a best estimate is negative")},
		{"risk_margin_duration", "modified duration of the liabilities, for method 3 of the risk margin", at(sizes.in("years"), func(s *in) *float64 { return &s.Margin.Duration }), rarely("from the run-off")},
		{"risk_margin_share", "risk margin as a share of the best estimate, for method 4", at(shares, func(s *in) *float64 { return &s.Margin.Percentage }), rarely("none")},
		{"tax_asset", "most net deferred tax asset that can be justified", at(sizes, func(s *in) *float64 { return &s.TaxAsset }), rarely("0")},
		{"future_profits_tax", "tax on the profits shown to be probable after the SCR's loss", at(sizes, func(s *in) *float64 { return &s.FutureProfitsTax }), rarely("0")},
		{"surplus_funds", "count the PPB in own funds", at(flags, func(s *in) *bool { return &s.SurplusFunds }), rarely("0")},
		{"ring_fencing", "ring-fencing of the funds after the first: full, none, immaterial or approved", at(fencings, func(s *in) *scr.RingFencing { return &s.RingFencing }), rarely("full, with a warning")},
	}, within(func(s *in) *scr.OwnFunds { return &s.OwnFunds }, ownFundsParameters()),
		within(func(s *in) *scr.Transitional { return &s.Transitional }, transitionalParameters()))
}

func transitionalParameters() []field[scr.Transitional] {
	type deduction = scr.Transitional
	return []field[deduction]{
		{"transitional_base", "for the transitional deduction from technical provisions: the gap at 1 January 2016, " +
			"as last approved; it needs `year`", at(sizes, func(d *deduction) *float64 { return &d.Base }), rarely("no deduction")},
		{"transitional_share", "share of `transitional_base` that is deducted",
			behind(between(0, 1).usually(0, 1), func(d *deduction) **float64 { return &d.Share }),
			rarely("(2031 - the last year ended)/16, and at least 0")},
		{"transitional_cap", "the supervisor's limit on the transitional deduction",
			behind(sizes, func(d *deduction) **float64 { return &d.Cap }), rarely("none")},
	}
}

func ownFundsParameters() []field[scr.OwnFunds] {
	type own = scr.OwnFunds
	item := func(name, meaning string, place func(*own) *float64) field[own] {
		return field[own]{name, meaning, at(sizes, place), rarely("0")}
	}
	return []field[own]{
		item("restricted_tier1", "subordinated debt in tier 1, as part of the book's capital", func(o *own) *float64 { return &o.Restricted }),
		item("tier2", "subordinated debt in tier 2, as part of the book's capital", func(o *own) *float64 { return &o.Tier2 }),
		item("tier3", "subordinated debt in tier 3, as part of the book's capital", func(o *own) *float64 { return &o.Tier3 }),
		item("ancillary", "approved tier 2 items off the balance sheet", func(o *own) *float64 { return &o.Ancillary }),
		item("own_shares", "own shares, deducted from tier 1", func(o *own) *float64 { return &o.OwnShares }),
		item("dividends", "foreseeable dividends, deducted from tier 1", func(o *own) *float64 { return &o.Dividends }),
		{"participations", "participations in banks and the like, deducted from tier 1", at(sizes, func(o *own) *float64 { return &o.Participations }),
			rarely("the value of the equity whose `purpose` is deducted")},
		item("share_capital", "share capital paid in; it changes no total", func(o *own) *float64 { return &o.ShareCapital }),
		item("share_premium", "share premium account; it changes no total", func(o *own) *float64 { return &o.SharePremium }),
		item("initial_funds", "initial funds of a mutual; they change no total", func(o *own) *float64 { return &o.InitialFunds }),
	}
}

func reviewParameters() []field[study.Review] {
	type review = study.Review
	type va = curve.VolatilityAdjustment
	inputs := func(r *review) **va { return &r.VA }
	years := wholes.where("2027 or later", func(n int) bool { return n >= 2027 }).in("calendar year")
	return []field[review]{
		{"va_spread", "from 2027: EIOPA's risk-corrected spread of the currency, from which the insurer's own VA is computed",
			inside(between(-0.03, 0.05).usually(-0.01, 0.03), inputs, func(v *va) *float64 { return &v.Spread }), rarely("`va` is kept, with a warning")},
		{"va_country_spread", "the risk-corrected spread of the country, in the euro area", optional(between(-0.03, 0.2).usually(-0.01, 0.08), inputs, func(v *va) *float64 { return &v.CountrySpread }), rarely("none")},
		{"va_country_debt", "share of debt in the country's reference portfolio", optional(between(0, 1).usually(0, 1), inputs, func(v *va) *float64 { return &v.CountryDebt }), rarely("none")},
		{"va_specific", "approved undertaking-specific adjustment", optional(between(0, 1.05).usually(0, 1.05), inputs, func(v *va) *float64 { return &v.Specific }), rarely("none")},
		{"va_cssr", "credit spread sensitivity ratio", behind(between(0, 1).usually(0, 1), func(r *review) **float64 { return &r.CSSR }), rarely("measured on the book")},
		{"va_own", "`va` is already the insurer's own, so no va_spread is expected", at(flags, func(r *review) *bool { return &r.Settled }), rarely("0")},
		{"phase_in_year", "calendar year in an approved phase-in of the 2027 extrapolation", at(years, func(r *review) *int { return &r.PhaseInYear }), rarely("no phase-in")},
	}
}

// checkSolvency sees that no parameter comes without the one that it completes, which would then count 0.
func (l *loader) checkSolvency() {
	for _, pair := range [][2]string{
		{"va_country_spread", "va_spread"}, {"va_country_debt", "va_spread"}, {"va_specific", "va_spread"}, {"va_cssr", "va_spread"},
		{"nonlife_premiums_last_year", "premiums_last_year"}, {"nonlife_premiums_year_before", "premiums_last_year"}, {"mcr_floor_nonlife", "mcr_floor"},
		{"transitional_share", "transitional_base"}, {"transitional_cap", "transitional_base"},
	} {
		line, stated := l.stated[parameterOf{pair[0], shared}]
		if _, ok := l.stated[parameterOf{pair[1], shared}]; stated && !ok && !l.unread[parametersName] {
			l.report(parametersName, line, pair[0], "it goes with "+pair[1]+", which is missing")
			return
		}
	}
	if l.book.SCR.Transitional.Base > 0 && l.book.ALM.Year == 0 && !l.unread[parametersName] {
		const name = "transitional_base"
		l.report(parametersName, l.stated[parameterOf{name, shared}], name, "it goes with year or date, which are missing")
	}
	if v := l.book.Review.VA; v != nil {
		if _, err := v.Size(1); err != nil && !l.full() {
			l.faults = append(l.faults, l.locate(err))
		}
	}
}

// checkParticipations refuses a stated figure that leaves out some of the equity marked as deducted.
func (l *loader) checkParticipations() {
	line := l.stated[parameterOf{"participations", shared}]
	if line == 0 {
		return
	}
	var deducted float64
	for _, f := range l.book.ALM.Funds {
		for i := range f.IndexLines {
			if f.IndexLines[i].Purpose == risk.Deducted {
				deducted += f.IndexLines[i].Market
			}
		}
	}
	for _, h := range l.book.OtherAssets {
		if h.Purpose == risk.Deducted {
			deducted += h.Value
		}
	}
	const rounding = 1e-9
	if stated := l.book.SCR.OwnFunds.Participations; stated < deducted*(1-rounding) {
		l.report(parametersName, line, "participations", fmt.Sprintf(
			"got %v, want at least the %v of equity whose purpose is deducted, or no row", stated, deducted))
	}
}
