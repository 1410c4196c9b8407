package input

import (
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
)

func retirementTable() bookTable {
	type plan = alm.RetirementPlan
	columns := slices.Concat([]field[plan]{
		idColumn(func(p *plan) *string { return &p.ID }),
		{"count", "number of contracts", at(amounts, func(p *plan) *float64 { return &p.Count }), required},
	}, lifeColumns(func(p *plan) *alm.Life { return &p.Life }),
		seniorityColumns(func(p *plan) *int { return &p.Seniority }), []field[plan]{
			{"retirement_age", "above `age`", at(wholes, func(p *plan) *int { return &p.RetirementAge }), required},
		}, within(func(p *plan) *alm.Account { return &p.Account }, accountColumns()), premiumColumns(func(p *plan) premiumFields {
			return premiumFields{&p.Premium, &p.PremiumYears, &p.PremiumToUnits, &p.PremiumLoading, &p.PremiumCommission}
		}, rarely("0")), []field[plan]{
			{"glide", "least share of savings in euros (gestion pilotée): " + glideWords, at(glides, func(p *plan) *alm.GlidePath { return &p.Glide }), defaultsTo("none")},
			{"early_exit", "yearly share who leave for hardship or to buy a home", at(bounded(0, 0.5).usually(0, 0.1), func(p *plan) *float64 { return &p.EarlyExits }), defaultsTo("0")},
			{"transfer", "yearly share who move to another insurer", at(bounded(0, 0.5).usually(0, 0.15), func(p *plan) *float64 { return &p.Transfers }), defaultsTo("0")},
			{"transfer_fee", "charged in the first five years", at(bounded(0, 0.05).usually(0, 0.05), func(p *plan) *float64 { return &p.TransferFee }), defaultsTo("0")},
			{"transfer_cut", "most that a transfer loses when assets are below book value", at(charges.usually(0, 0.15), func(p *plan) *float64 { return &p.TransferCut }), defaultsTo("0")},
			{"annuity_share", "share of the savings that buys an annuity; the rest is paid as capital", at(shares, func(p *plan) *float64 { return &p.AnnuityShare }), required},
			{"annuity_table", "best-estimate table once retired", at(texts, func(p *plan) *string { return &p.AnnuityTable }), rarely("`pricing_table`, else `table`")},
		}, within(func(p *plan) *alm.AnnuityTerms { return &p.Annuity }, annuityTermsColumns()),
		holderColumns(func(p *plan) *bool { return &p.NonRetail }, func(p *plan) *bool { return &p.GroupPension },
			func(p *plan) *risk.Region { return &p.Region }))
	return policyTable("retirement", "Groups of retirement plans before retirement (PER and older products). "+
		"Amounts are totals for the group. Premiums stop at retirement at the latest.",
		columns, func(f *alm.Fund) *[]plan { return &f.Retirement })
}

func annuitiesTable() bookTable {
	type annuity = alm.Annuity
	columns := slices.Concat([]field[annuity]{
		idColumn(func(a *annuity) *string { return &a.ID }),
		{"count", "number of annuities", at(amounts, func(a *annuity) *float64 { return &a.Count }), required},
	}, lifeColumns(func(a *annuity) *alm.Life { return &a.Life }), []field[annuity]{
		{"amount", "paid each year to the whole group", at(amounts, func(a *annuity) *float64 { return &a.Amount }), required},
		{"deferral", "years without payment", at(wholeTerms, func(a *annuity) *int { return &a.Deferral }), rarely("0")},
		{"reserve", "booked reserve of the whole group", at(amounts, func(a *annuity) *float64 { return &a.Reserve }),
			rarely("computed, as it is for 0")},
	}, within(func(a *annuity) *alm.AnnuityTerms { return &a.AnnuityTerms }, annuityTermsColumns()), []field[annuity]{
		{"pb_rate", "contractual share of the financial yield", at(profitShares, func(a *annuity) *float64 { return &a.ProfitShare }), required},
		{"bonus", "offset from the fund's common rate", at(bonuses, func(a *annuity) *float64 { return &a.Bonus }), defaultsTo("0")},
		{"last_rate", "net rate served last year, technical rate included", at(yearlyRates, func(a *annuity) *float64 { return &a.LastRate }), required},
		{"load_euro", "yearly charge on the reserve", at(charges, func(a *annuity) *float64 { return &a.EuroLoading }), defaultsTo("0")},
		{"exp_euro", "expenses, as a share of the reserve", at(charges, func(a *annuity) *float64 { return &a.EuroExpense }), defaultsTo("0")},
		{"unit_cost", "yearly expenses per annuity, at today's prices", at(amounts, func(a *annuity) *float64 { return &a.ContractCost }), defaultsTo("0")},
		{"revisable", "the law or the annuitant's health can raise it", at(flags, func(a *annuity) *bool { return &a.Revisable }), rarely("0")},
	}, holderColumns(func(a *annuity) *bool { return &a.NonRetail }, func(a *annuity) *bool { return &a.GroupPension },
		func(a *annuity) *risk.Region { return &a.Region }))
	return policyTable("annuities", "Groups of life annuities (rentes viagères), in payment or deferred. "+
		"Unless it is given, their reserve is computed on `pricing_table` and `technical_rate`.",
		columns, func(f *alm.Fund) *[]annuity { return &f.Annuities })
}

func annuityTermsColumns() []field[alm.AnnuityTerms] {
	type terms = alm.AnnuityTerms
	spouseAge, spouseBirth := orDate("spouse_birth_date", field[terms]{"spouse_age", "today, which a reversion needs",
		at(wholes, func(t *terms) *int { return &t.Spouse.Age }), rarely("none")})
	return []field[terms]{
		{"technical_rate", "interest already in the annuity's price (taux technique)", at(technicalRates, func(t *terms) *float64 { return &t.TechnicalRate }), defaultsTo("0")},
		{"pricing_table", "mortality table of its price and reserve", at(texts, func(t *terms) *string { return &t.PricingTable }), otherwise("the best-estimate table")},
		{"load_annuity", "charge on each payment (frais d'arrérages)", at(charges.usually(0, 0.05), func(t *terms) *float64 { return &t.Loading }), defaultsTo("0")},
		{"exp_annuity", "expenses, as a share of each payment", at(charges.usually(0, 0.05), func(t *terms) *float64 { return &t.PaymentExpense }), defaultsTo("0")},
		{"payments", "number a year", at(wholes, func(t *terms) *int { return &t.Payments }), otherwise("1")},
		{"in_advance", "each is paid at the start of its period (terme à échoir), the first as soon as the annuity starts",
			at(flags, func(t *terms) *bool { return &t.InAdvance }), rarely("0: in arrears")},
		{"reversion", "share that goes on to the spouse", at(shares, func(t *terms) *float64 { return &t.Reversion }), defaultsTo("0")},
		spouseAge, spouseBirth,
		{"spouse_sex", "M or F", at(sexes, func(t *terms) *alm.Sex { return &t.Spouse.Sex }), rarely("either")},
		{"spouse_table", "the spouse's mortality table", at(texts, func(t *terms) *string { return &t.Spouse.Table }), rarely("the annuitant's")},
	}
}

const glideWords = "none, prudent, balanced, dynamic, or the shares beyond 10, 5 and 2 years from retirement and then to the end, as in 0.3/0.6/0.8/0.9"

var glides = newCodec(Text, parseGlide, formatGlide)

// glideProfiles are the legal profiles. The first name of each is the one written.
var glideProfiles = []struct {
	path  alm.GlidePath
	names []string
}{
	{alm.GlidePath{}, []string{"none", "0"}},
	{alm.PrudentGlide(), []string{"prudent"}},
	{alm.BalancedGlide(), []string{"balanced", "équilibré", "equilibre"}},
	{alm.DynamicGlide(), []string{"dynamic", "dynamique", "offensif"}},
}

func parseGlide(c table.Cell) (g alm.GlidePath, err error) {
	for _, p := range glideProfiles {
		if slices.Contains(p.names, table.Key(c.Text())) {
			return p.path, nil
		}
	}
	parts, shares := strings.Split(strings.ReplaceAll(c.Text(), ",", "."), "/"), []*float64{&g.Beyond10, &g.Beyond5, &g.Beyond2, &g.Last}
	if len(parts) != len(shares) {
		return g, c.Want(glideWords)
	}
	for i, part := range parts {
		if *shares[i], err = table.Literal(strings.TrimSpace(part)).Rate(); err != nil {
			return g, c.Want(glideWords)
		}
	}
	return g, nil
}

func formatGlide(g alm.GlidePath) string {
	for _, p := range glideProfiles {
		if p.path == g {
			return p.names[0]
		}
	}
	return strings.Join([]string{table.Number(g.Beyond10), table.Number(g.Beyond5), table.Number(g.Beyond2), table.Number(g.Last)}, "/")
}
