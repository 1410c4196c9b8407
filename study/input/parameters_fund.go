package input

import (
	"fmt"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

// The vintages of PPB that have a parameter: 8 years as a rule, and up to the longest deadline that alm allows.
const usualVintages, mostVintages = 8, 30

// balanceParameters are a fund's own amounts. Stated with no fund, they go to the first alone.
func balanceParameters() []field[alm.Fund] {
	type fund = alm.Fund
	all := []field[fund]{
		{"cash", "cash, negative for an overdraft; it includes `bank_accounts`, and the cash of `inventory` is added to it",
			at(amounts, func(f *fund) *float64 { return &f.Cash }), defaultsTo("0")},
		{"rc", "capitalisation reserve (réserve de capitalisation)", at(amounts, func(f *fund) *float64 { return &f.CapitalisationReserve }), defaultsTo("0")},
		{"pre", "liquidity risk provision (provision pour risque d'exigibilité)", at(amounts, func(f *fund) *float64 { return &f.PRE }), defaultsTo("0")},
		{"other_provisions", "PAF and PGG (provisions pour aléas financiers, et globale de gestion)",
			at(amounts, func(f *fund) *float64 { return &f.OtherProvisions }), defaultsTo("0")},
		{"carry", "debit balance of the profit-sharing account", at(amounts, func(f *fund) *float64 { return &f.Debit }), defaultsTo("0")},
		{"clause_debit", "financial losses that the contractual clause carries forward; needs `clause_carry`", at(amounts, func(f *fund) *float64 { return &f.ClauseDebit }), defaultsTo("0")},
		{"tax_losses", "tax losses carried forward", at(amounts, func(f *fund) *float64 { return &f.TaxLosses }), defaultsTo("0")},
		{"fixed_expenses", "yearly expenses that do not fall as policies leave, down to `fixed_runoff` of today's business", at(amounts, func(f *fund) *float64 { return &f.FixedExpenses }), defaultsTo("0")},
	}
	for i := range mostVintages {
		meaning, p := fmt.Sprintf("PPB granted %d years before the valuation date", i), defaultsTo("0")
		if i == 0 {
			meaning = "profit sharing granted at the valuation date and not yet credited (provision pour participation aux bénéfices)"
		} else if i == 1 {
			meaning = "PPB granted a year before the valuation date"
		} else if i >= usualVintages {
			p = rarely("0")
		}
		all = append(all, field[fund]{fmt.Sprint("ppb_", i+1), meaning, vintage(i), p})
	}
	return all
}

func vintage(i int) access[alm.Fund] {
	return through(amounts, func(f *alm.Fund) (float64, bool) {
		if i < len(f.PPB) {
			return f.PPB[i], true
		}
		return 0, true
	}, func(f *alm.Fund, x float64) {
		f.PPB = append(f.PPB, make([]float64, max(0, i+1-len(f.PPB)))...)
		f.PPB[i] = x
	})
}

// vintages returns a fund's PPB without its trailing zeros.
func vintages(f *alm.Fund) []float64 {
	n := len(f.PPB)
	for n > 0 && f.PPB[n-1] == 0 {
		n--
	}
	return slices.Clip(f.PPB[:n])
}

func fundSettings() []field[alm.Fund] {
	type fund = alm.Fund
	return []field[fund]{
		{"target_0", "rate that the insurer aimed to serve last year", behind(yearlyRates, func(f *fund) **float64 { return &f.TargetRate }), otherwise("the mean of last_rate, weighted by pm")},
		{"bank", "name of the bank that holds the cash", at(texts, func(f *fund) *string { return &f.Bank.Issuer }), rarely("one single name")},
		{"bank_rating", "rating of the bank that holds the cash", at(ratings, func(f *fund) *risk.Rating { return &f.Bank.Rating }), otherwise("unrated")},
		{"bank_kind", "kind of that bank: government for a central bank, or corporate", at(kinds(risk.Cash), func(f *fund) *risk.Kind { return &f.Bank.Kind }), rarely("corporate")},
		{"bank_supervised", "bank, if that bank is unrated and meets its capital requirements", at(supervisions, func(f *fund) *risk.Supervision { return &f.Bank.Supervised }), rarely("none")},
		{"bank_currency", "currency of the cash", at(currencies, func(f *fund) *string { return &f.Bank.Currency }), rarely("the book's")},
	}
}

var expenseBases = keywords("policyholders or all", map[string]alm.ExpenseBase{"policyholders": alm.PolicyholderAssets, "all": alm.AllAssets})

// unless gives access to a flag that is set when its Go field is false.
func unless[T any](place func(*T) *bool) access[T] {
	return through(flags, func(t *T) (bool, bool) { return !*place(t), true }, func(t *T, on bool) { *place(t) = !on })
}

// ruleParameters take their defaults from [alm.DefaultRules].
func ruleParameters() []field[alm.Rules] {
	type rules = alm.Rules
	rule := func(name, meaning string, a access[rules]) field[rules] {
		literal, _ := a.write(new(alm.DefaultRules()))
		return field[rules]{name, meaning, a, defaultsTo(literal)}
	}
	return []field[rules]{
		rule("uc_equity", "share of units in equity; cash is the rest", at(shares, func(r *rules) *float64 { return &r.Units.Equity })),
		rule("uc_property", "share of units in property", at(shares, func(r *rules) *float64 { return &r.Units.Property })),
		rule("uc_fund", "share of units in bond funds", at(shares, func(r *rules) *float64 { return &r.Units.BondFunds })),
		{"uc_equity_kind", "kind of the units' equity, as in `index_lines`", at(kinds(risk.Equity), func(r *rules) *risk.Kind { return &r.Units.EquityKind }), otherwise("type 2")},
		{"uc_fund_rating", "rating of the units' bond funds", at(ratings, func(r *rules) *risk.Rating { return &r.Units.BondFundRating }), otherwise("unrated")},
		rule("uc_foreign_share", "share of the units' equity that is in a foreign currency", at(shares, func(r *rules) *float64 { return &r.Units.ForeignShare })),
		{"uc_foreign_currency", "the foreign currency of the units' equity", at(currencies, func(r *rules) *string { return &r.Units.ForeignCurrency }), rarely("none")},
		rule("fund_maturity", "constant maturity of bond funds, in years", at(wholeTerms, func(r *rules) *int { return &r.BondFundMaturity })),
		rule("expected_spread", "savers expect the 10-year rate less this", at(yearlyRates.usually(-0.03, 0.03), func(r *rules) *float64 { return &r.ExpectedSpread })),
		rule("target_memory", "weight of last year's target rate in this year's", at(shares, func(r *rules) *float64 { return &r.TargetMemory })),
		rule("exit_share", "share of last year's rate that leavers earn", at(shares, func(r *rules) *float64 { return &r.ExitShare })),
		rule("ppb_limit", "share of the PPB that one year may use to reach the target rate", at(shares, func(r *rules) *float64 { return &r.PPBLimit })),
		rule("gain_limit", "share of unrealised gains that one year may realise to reach the target rate", at(shares, func(r *rules) *float64 { return &r.GainLimit })),
		rule("margin_limit", "share of its margin that the insurer may give up to reach the target rate", at(shares, func(r *rules) *float64 { return &r.MarginLimit })),
		rule("margin_first", "margin is given up before gains are realised for the target rate",
			at(flags, func(r *rules) *bool { return &r.MarginFirst })),
		rule("ppb_release", "least share of the opening PPB that is credited each year",
			at(shares, func(r *rules) *float64 { return &r.PPBRelease })),
		rule("ppb_cap", "PPB above this share of reserves is credited at once", at(shares, func(r *rules) *float64 { return &r.PPBCap })),
		rule("ppb_deadline", "years within which PPB is credited; 15 in a pension canton", at(wholeTerms, func(r *rules) *int { return &r.PPBDeadline })),
		rule("auto_gain", "share of equity gains that turnover realises each year", at(shares, func(r *rules) *float64 { return &r.AutoGain })),
		rule("cash_first", "cash is spent before bonds are sold", at(flags, func(r *rules) *bool { return &r.CashFirst })),
		rule("clause_at_once", "each contract gets its own contractual share in the year that earns it",
			at(flags, func(r *rules) *bool { return &r.ClauseAtOnce })),
		rule("clause_carry", "the contractual clause carries financial losses forward; market practice is 1", at(flags, func(r *rules) *bool { return &r.ClauseCarry })),
		rule("ppb_loading", "the PPB bears the loading on net guarantees too; market practice is 1", at(flags, func(r *rules) *bool { return &r.PPBLoading })),
		rule("dynamic_uc", "dynamic surrenders apply to units too; market practice is 0", unless(func(r *rules) *bool { return &r.StructuralUnitLapses })),
		rule("invest_expense", "yearly investment expenses, as a share of market value", at(bounded(0, 0.05).usually(0, 0.01), func(r *rules) *float64 { return &r.InvestmentExpense })),
		{"invest_expense_base", "assets whose expenses enter the best estimate: policyholders or all", at(expenseBases, func(r *rules) *alm.ExpenseBase { return &r.InvestmentExpenseBase }), otherwise("policyholders")},
		{"fixed_runoff", "share of today's business below which fixed expenses run off with it", behind(shares, func(r *rules) **float64 { return &r.FixedRunOff }), otherwise("0.05, model-chosen")},
		rule("expense_level", "multiplies all expenses", at(bounded(0, 20).usually(0.2, 3), func(r *rules) *float64 { return &r.ExpenseLevel })),
		rule("expense_drift", "yearly growth of `expense_level`", at(yearlyRates.usually(-0.05, 0.05), func(r *rules) *float64 { return &r.ExpenseDrift })),
		rule("share_fin", "policyholders' legal share of the financial balance", at(profitShares, func(r *rules) *float64 { return &r.FinancialShare })),
		rule("share_tech", "policyholders' legal share of a technical profit", at(profitShares, func(r *rules) *float64 { return &r.TechnicalShare })),
		rule("protection_sharing", "the results of term-death and funeral covers enter the legal account", unless(func(r *rules) *bool { return &r.ProtectionUnshared })),
		{"premium_retention", "least share of term-death premiums that the insurer keeps out of the legal account", behind(shares.usually(0, 0.2), func(r *rules) **float64 { return &r.PremiumRetention }), otherwise("0.045")},
		rule("pdd_threshold", "unrealised loss beyond which a line is written down (provision pour dépréciation durable)", at(shares.usually(0.05, 1), func(r *rules) *float64 { return &r.PDDThreshold })),
		rule("levy", "social levy on euro interest (prélèvements sociaux)", at(shares.usually(0.05, 0.3), func(r *rules) *float64 { return &r.Levy })),
	}
}
