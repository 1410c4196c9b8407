package input

import (
	"iter"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const derivativesName, revaluationsName = "derivatives", "revaluations"

// A derivativeRow tells a strike of 0 from none.
type derivativeRow struct {
	alm.Derivative
	hasStrike bool
}

func takesStrike(t alm.DerivativeType) bool { return t != alm.Future && t != alm.FXForward }

func derivativesTable() bookTable {
	type row = derivativeRow
	t := layout[row]{name: derivativesName, optional: true,
		meaning: "Hedges, which are held to their expiry and revalued under every shock. For any other, see `revaluations`.",
		columns: slices.Concat(contractColumns(), within(func(r *row) *risk.Security { return &r.Security }, dealerColumns()))}
	contracts := ofFunds(func(f *alm.Fund) *[]alm.Derivative { return &f.Derivatives })
	return byFund(t, func(l *loader, line, fund int, r *row) {
		if takesStrike(r.Type) && !r.hasStrike {
			l.fail(t.name, line, "strike", "it is missing: a %s needs one", r.Type)
			return
		}
		f := &l.book.ALM.Funds[fund]
		f.Derivatives = append(f.Derivatives, r.Derivative)
		l.note(t.name, fund, line)
	}, func(b *study.Book) iter.Seq2[int, row] {
		return func(yield func(int, row) bool) {
			for fund, d := range contracts(b) {
				if !yield(fund, row{d, takesStrike(d.Type) || d.Strike != 0}) {
					return
				}
			}
		}
	})
}

func contractColumns() []field[derivativeRow] {
	type row = derivativeRow
	const names = "payer, receiver, cap, floor, put, call, future or fx_forward"
	types := make(map[string]alm.DerivativeType)
	for _, t := range []alm.DerivativeType{
		alm.Payer, alm.Receiver, alm.RateCap, alm.RateFloor, alm.Put, alm.Call, alm.Future, alm.FXForward,
	} {
		types[string(t)] = t
	}
	strike := through(between(-0.25, 10).usually(-0.02, 2.5).quoted(),
		func(r *row) (float64, bool) { return r.Strike, r.hasStrike },
		func(r *row, x float64) { r.Strike, r.hasStrike = x, true }).evenZero()
	tenors := wholeTerms.where("1 year or more", func(n int) bool { return n >= 1 })
	return []field[row]{
		idColumn(func(r *row) *string { return &r.ID }),
		{"type", names, at(keywords(names, types), func(r *row) *alm.DerivativeType { return &r.Type }), required},
		{"nominal", "negative if it is sold; for equity and currency, today's value of the underlying",
			at(amounts, func(r *row) *float64 { return &r.Nominal }), required},
		{"strike", "a rate or, for equity, a share of today's level",
			strike, rarely("required, but for future and fx_forward")},
		{"maturity", "at most `horizon`", at(times, func(r *row) *float64 { return &r.Maturity }), required},
		{"start", "of a rate contract; a date that has passed is 0", at(times, func(r *row) *float64 { return &r.Start }),
			presence{absence: "0", unlisted: true, mayBePast: true}},
		{"tenor", "of the par rate that it observes, in years",
			at(tenors, func(r *row) *int { return &r.Tenor }), rarely("1")},
		{"market", "market value; negative if the insurer owes it",
			at(amounts, func(r *row) *float64 { return &r.Market }), required},
		{"book", "premium not yet amortised", at(amounts, func(r *row) *float64 { return &r.Book }), defaultsTo("0")},
		{"index", "the equity index, from the table `indices`",
			at(indexNames, func(r *row) *string { return &r.Index }), rarely("equity")},
		{"income_yield", "its dividends",
			at(charges.usually(0, 0.12), func(r *row) *float64 { return &r.IncomeYield }), rarely("0")},
		{"underlying", "kind of that equity",
			at(kinds(risk.Equity), func(r *row) *risk.Kind { return &r.Underlying }), rarely("listed")},
		{"rolled", "it is renewed as Art. 209(3) asks", at(flags, func(r *row) *bool { return &r.Rolled }), rarely("0")},
	}
}

// dealerColumns describe the counterparty of a derivative.
func dealerColumns() []field[risk.Security] {
	// In an alm.Derivative 0 means "not stated", so a cell of 0 is kept as next to nothing.
	const none = 1e-30
	mitigation := through(sizes,
		func(s *risk.Security) (float64, bool) {
			if s.RiskMitigation == none {
				return 0, true
			}
			return s.RiskMitigation, s.RiskMitigation != 0
		},
		func(s *risk.Security, x float64) { s.RiskMitigation = max(x, none) }).evenZero()
	return append(counterpartyColumns(risk.Derivative, map[string]string{
		"kind":   "cleared, cleared_weakly, clearing_member, margined or bilateral",
		"issuer": "the counterparty", "rating": "its rating", "currency": "the one that an fx_forward buys, which requires it",
		"cqs": "", "supervised": "", "solvency_ratio": "", "collateral": "", "collateral_apart": "",
		"guarantee": "", "protector": "", "state_protector": "",
	}), field[risk.Security]{"risk_mitigation", "fall in capital charges that the contract brings", mitigation,
		rarely("its largest gain in a market scenario")})
}

func revaluationsTable() bookTable {
	type row = study.Revaluation
	regimes := keywords("sii, sii-2027 or ics", map[string]string{"sii": "sii", "sii_2027": "sii-2027", "ics": "ics"})
	t := layout[row]{name: revaluationsName, optional: true,
		meaning: "What a row of `other_assets` gains in a market scenario, as computed elsewhere. " +
			"It replaces the change that a closing would compute.",
		columns: []field[row]{
			{"id", "that of the row", at(texts, func(r *row) *string { return &r.ID }), required},
			{"scenario", "as the key `explain` of the JSON names it, such as interest_up, equity_type1 or currency_down_USD",
				at(texts, func(r *row) *string { return &r.Scenario }), required},
			{"change", "in value, after any pro rata; a gain is positive",
				noSum(at(signedSizes, func(r *row) *float64 { return &r.Change })), required},
			{"regime", "sii, sii-2027 or ics",
				at(regimes, func(r *row) *string { return &r.Regime }), rarely("all that have the scenario")},
		}}
	return t.table(func(l *loader) {
		for line, r := range t.rows(l) {
			l.book.Revaluations = append(l.book.Revaluations, *r)
			l.note(t.name, shared, line)
		}
	}, func(b *study.Book) iter.Seq[row] { return slices.Values(b.Revaluations) })
}
