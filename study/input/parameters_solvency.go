package input

import (
	"fmt"
	"math"

	"github.com/solvency/solvency/scr"
)

func solvencyParameters() []field[scr.Input] {
	type in = scr.Input
	widest := scr.Review2027().Equity.Corridor
	adjustments := rates.where(fmt.Sprintf("a decimal within ±%v", widest), func(x float64) bool { return math.Abs(x) <= widest })
	methods := wholes.where("1, 2, 3 or 4", func(n int) bool { return n >= 1 && n <= 4 })
	shares := rates.where("0 to 1", func(x float64) bool { return x >= 0 && x <= 1 })
	fencings := keywords("full, none, immaterial or approved", map[string]scr.RingFencing{
		"full": scr.RingFenced, "none": scr.NotRingFenced, "immaterial": scr.Immaterial, "approved": scr.Approved,
	})
	premiums := func(s *in) **scr.Premiums { return &s.Premiums }
	capped := rarely("operational risk takes its cap, with a warning")
	return append([]field[in]{
		{"symmetric_adjustment", "EIOPA's equity adjustment for the date", behind(adjustments, func(s *in) **float64 { return &s.SymmetricAdjustment }), rarely("the top of its corridor, with a warning")},
		{"premiums_last_year", "life premiums earned in the last 12 months, unit-linked aside", inside(sizes, premiums, func(p *scr.Premiums) *float64 { return &p.Life }), capped},
		{"premiums_year_before", "the same in the 12 months before", inside(sizes, premiums, func(p *scr.Premiums) *float64 { return &p.LifeBefore }), capped},
		{"uc_expenses", "expenses on unit-linked business in the last 12 months", behind(sizes, func(s *in) **float64 { return &s.UnitLinkedExpenses }), rarely("from the first projected year")},
		{"mcr_floor", "absolute floor of the MCR, in the book's unit", inside(sizes, func(s *in) **scr.Floor { return &s.MinimumFloor }, func(f *scr.Floor) *float64 { return &f.Life }), rarely("none")},
		{"risk_margin_method", "1 to 4, as in EIOPA's guideline 62", through(methods,
			func(s *in) (int, bool) { return int(s.Margin.Method), true },
			func(s *in, n int) { s.Margin.Method = scr.MarginMethod(n) }), rarely("2, or 1 if a best estimate is negative")},
		{"risk_margin_duration", "modified duration, for method 3", at(sizes, func(s *in) *float64 { return &s.Margin.Duration }), rarely("from the run-off")},
		{"risk_margin_share", "share of the best estimate, for method 4", at(shares, func(s *in) *float64 { return &s.Margin.Percentage }), rarely("none")},
		{"tax_asset", "most net deferred tax asset that can be justified", at(sizes, func(s *in) *float64 { return &s.TaxAsset }), rarely("0")},
		{"future_profits_tax", "tax on the profits shown to be probable after the SCR's loss", at(sizes, func(s *in) *float64 { return &s.FutureProfitsTax }), rarely("0")},
		{"surplus_funds", "count the PPB in own funds", at(flags, func(s *in) *bool { return &s.SurplusFunds }), rarely("0")},
		{"ring_fencing", "of the funds after the first: full, none, immaterial or approved", at(fencings, func(s *in) *scr.RingFencing { return &s.RingFencing }), rarely("full, with a warning")},
	}, within(func(s *in) *scr.OwnFunds { return &s.OwnFunds }, ownFundsParameters())...)
}

func ownFundsParameters() []field[scr.OwnFunds] {
	type own = scr.OwnFunds
	item := func(name, meaning string, place func(*own) *float64) field[own] {
		return field[own]{name, meaning, at(sizes, place), rarely("0")}
	}
	return []field[own]{
		item("restricted_tier1", "subordinated debt in tier 1, as part of the book's capital", func(o *own) *float64 { return &o.Restricted }),
		item("tier2", "the same in tier 2", func(o *own) *float64 { return &o.Tier2 }),
		item("tier3", "the same in tier 3", func(o *own) *float64 { return &o.Tier3 }),
		item("ancillary", "approved tier 2 items off the balance sheet", func(o *own) *float64 { return &o.Ancillary }),
		item("own_shares", "deducted from tier 1", func(o *own) *float64 { return &o.OwnShares }),
		item("dividends", "foreseeable ones, deducted from tier 1", func(o *own) *float64 { return &o.Dividends }),
		item("participations", "deducted from tier 1", func(o *own) *float64 { return &o.Participations }),
		item("share_capital", "paid in; it changes no total", func(o *own) *float64 { return &o.ShareCapital }),
		item("share_premium", "likewise", func(o *own) *float64 { return &o.SharePremium }),
		item("initial_funds", "likewise, of a mutual", func(o *own) *float64 { return &o.InitialFunds }),
	}
}
