package ics

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

type module = capital.Module

var regions = []risk.Region{risk.Europe, risk.NorthAmerica, risk.China, risk.Japan, risk.OtherDeveloped, risk.OtherEmerging}

func regionName(r risk.Region) string { return string(cmp.Or(r, "europe")) }

func unknownRegion(r risk.Region) error {
	return fmt.Errorf("unknown region %q: want nothing for Europe, or one of %v", r, regions[1:])
}

// A formula is the tree of modules, cut to the regions and currencies in use.
type formula struct {
	root                          *module // every item that can be given
	diversified, interest, equity *module
	market, spread                *module
	rateCurrencies                []string
}

// The rate scenarios, in the order of [RateLosses].
var rateItems = [...]struct{ item, label, source string }{
	{"interest_mean_reversion", "Mean reversion", "L2-210, L2-211"},
	{"interest_up", "Level up", "L2-212, L2-213"}, {"interest_down", "Level down", "L2-214, L2-215"},
	{"interest_twist_1", "Twist 1", fieldTestSource}, {"interest_twist_2", "Twist 2", fieldTestSource},
}

const fieldTestSource = "2019 field test, from Corda's thesis"

var scenario, factor = capital.Scenario, capital.Factor

func joined(rule capital.Rule, item, label, source string, parts ...*module) *module {
	return &module{Item: item, Label: label, Source: source, Rule: rule, Parts: parts}
}

func correlated(matrix risk.Correlation, item, label, source string, parts ...*module) *module {
	return &module{Item: item, Label: label, Source: source, Matrix: matrix, Parts: parts}
}

// formula returns the tree that holds the given items, which are qualified by currency and region.
func (r *Rules) formula(items []string) *formula {
	const onSpreads, onPrices, onCredit = "L2-217 to L2-219", "L2-226, L2-227", "L2-245 to L2-295"
	f := &formula{interest: joined(capital.Sum, "interest", "Interest rate", "L2-206 to L2-208")}
	f.rateCurrencies = append([]string{""}, currenciesOf(items, "interest_")...)
	for _, currency := range f.rateCurrencies {
		for i, s := range rateItems {
			if i < 3 || r.Interest.Twists {
				f.interest.Parts = append(f.interest.Parts, scenario(capital.Qualified(s.item, currency), strings.TrimSpace(s.label+" "+currency), s.source))
			}
		}
	}
	f.spread = joined(capital.Worst, "spread", "Non-default spread", "L1-116",
		scenario("spread_up", "Spreads up", onSpreads), scenario("spread_down", "Spreads down", onSpreads))
	f.spread.Derived = true
	f.equity = joined(capital.Sum, "equity", "Equity", "L2-228",
		correlated(r.Correlations.Equity, "equity_level", "Fall in prices", "L2-228",
			scenario("equity_developed", "Developed markets", onPrices),
			correlated(risk.Correlation{{r.Correlations.Emerging}}, "equity_emerging", "Emerging markets", onPrices,
				scenario("equity_emerging_listed", "Listed", onPrices), scenario("equity_emerging_infrastructure", "Infrastructure", onPrices)),
			scenario("equity_hybrid", "Hybrid and subordinated", onPrices), scenario("equity_other", "Other equity", onPrices)),
		scenario("equity_volatility", "Rise in implied volatility", "L2-226"))
	f.market = correlated(r.marketMatrix(0), "market", "Market risk", "L2-203", f.interest, f.spread, f.equity,
		joined(capital.Sum, "property", "Real estate", "L2-229",
			scenario("property_assets", "Fall in prices", "L2-229"), factor("mortgage_insurance", "Mortgage insurance", "L2-175")),
		r.currencyModule(currenciesOf(items, "currency_")),
		joined(capital.Sum, "concentration", "Asset concentration", "L2-238 to L2-244",
			factor("concentration_names", "Counterparties", "L2-238"), factor("concentration_property", "Buildings", "L2-244")))
	f.diversified = correlated(r.Correlations.Top, "diversified", "Diversified charges", "L2-335",
		r.lifeModule(items),
		factor("nonlife", "Non-life risk", "L2-173 to L2-180"),
		correlated(nil, "catastrophe", "Catastrophe risk", "L2-199", factor("natural", "Natural catastrophe", "L2-186"),
			factor("terrorism", "Terrorism", "L2-189 to L2-193"), factor("pandemic", "Pandemic", "L2-194"), factor("credit_surety", "Credit and surety", "L2-195 to L2-198")),
		f.market,
		joined(capital.Sum, "credit", "Credit risk", "L1-130", factor("credit_debt", "Bonds and loans", onCredit),
			factor("credit_counterparty", "Reinsurers, banks and receivables", onCredit),
			scenario("credit_unit_linked", "Fees lost on unit-linked assets", "L2-251"), factor("credit_insurance", "Credit insurance", "L2-175")))
	f.diversified.Derived = true
	f.root = &module{Parts: []*module{f.diversified, {Item: "operational"}, {Item: "fdb"}, {Item: "tax_rate"}, {Item: "non_insurance"}}}
	return f
}

// currenciesOf returns the currencies that end the items with a given start.
func currenciesOf(items []string, prefix string) []string {
	found := make(map[string]bool)
	for _, item := range items {
		if code := item[strings.LastIndex(item, "_")+1:]; strings.HasPrefix(item, prefix) && checkCode(code) == nil {
			found[code] = true
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// marketMatrix returns the published matrix without the direction of spread risk that lost.
// retained is 0 for up and 1 for down.
func (r *Rules) marketMatrix(retained int) (m risk.Correlation) {
	rows := []int{0, 1 + retained, 3, 4, 5, 6}
	for i := 1; i < len(rows); i++ {
		m = append(m, make([]float64, i))
		for j := range i {
			m[i-1][j] = r.Correlations.Market.At(rows[i], rows[j])
		}
	}
	return m
}

func (r *Rules) currencyModule(foreign []string) *module {
	const source = "L2-235, L2-236"
	var matrix risk.Correlation
	for i := 1; i < len(foreign); i++ {
		matrix = append(matrix, slices.Repeat([]float64{r.Currency.Correlation}, i))
	}
	m := joined(capital.Worst, "currency", "Currency", source,
		correlated(matrix, "currency_long", "Long positions", source), correlated(matrix, "currency_short", "Short positions", source))
	for _, direction := range m.Parts {
		for _, code := range foreign {
			direction.Parts = append(direction.Parts, scenario(capital.Qualified(direction.Item, code), code, source))
		}
		if r.Currency.Summed {
			m.Rule, direction.Rule = capital.Sum, capital.Sum
		}
	}
	return m
}

func (r *Rules) lifeModule(items []string) *module {
	const onLevel, onMass, onMorbidity = "L2-156 to L2-162", "L2-163 to L2-165", "L2-153"
	lapse := joined(capital.Sum, "lapse", "Lapse", "L2-154, L2-155")
	morbidity := joined(capital.Sum, "morbidity", "Morbidity and disability", "L2-148 to L2-153", scenario("morbidity_claims", "Claims of categories 1 to 3", onMorbidity))
	for _, region := range regions {
		if region != risk.Europe && !slices.ContainsFunc(items, func(item string) bool { return strings.HasSuffix(item, "_"+string(region)) }) {
			continue
		}
		rivals := func(item, label, source string, scenarios ...*module) *module {
			for _, s := range scenarios {
				s.Item = capital.Qualified(s.Item, region)
			}
			return joined(capital.Worst, item+"_"+regionName(region), label+", "+strings.ReplaceAll(regionName(region), "_", " "), source, scenarios...)
		}
		lapse.Parts = append(lapse.Parts, rivals("lapse", "Region", "L2-154",
			scenario("lapse_level", "Level of lapses", onLevel), scenario("lapse_mass", "Mass lapse", onMass)))
		morbidity.Parts = append(morbidity.Parts,
			rivals("morbidity_short", "Annuities on short contracts", onMorbidity,
				scenario("morbidity_inception", "Inception", onMorbidity), scenario("morbidity_recovery", "Recovery", onMorbidity)),
			rivals("morbidity_long", "Annuities on long contracts", onMorbidity,
				scenario("morbidity_long_inception", "Inception", onMorbidity), scenario("morbidity_long_recovery", "Recovery", onMorbidity)))
	}
	if len(lapse.Parts) == 1 {
		lapse.Rule, lapse.Parts = capital.Worst, lapse.Parts[0].Parts
	}
	return correlated(r.Correlations.Life, "life", "Life risk", "L2-143",
		scenario("mortality", "Mortality", "L2-144, L2-145"), scenario("longevity", "Longevity", "L2-146, L2-147"),
		morbidity, lapse, scenario("expense", "Expense", "L2-166, L2-167"))
}

// itemOf returns the name of a charge in a table.
func itemOf(c risk.Charge) string { return capital.Qualified(c.Item, c.Currency) }

// enter checks a caller's charges and adds them to the table.
func (f *formula) enter(t capital.Table, charges []risk.Charge) error {
	for i, c := range charges {
		var err *risk.ChargeError
		fail := func(field, reason string) { err = &risk.ChargeError{Item: c.Item, Field: field, Reason: reason} }
		byCurrency := strings.HasPrefix(c.Item, "interest_") || strings.HasPrefix(c.Item, "currency_")
		switch {
		case c.Fund != "" && c.Fund != risk.GeneralFund:
			fail("fund", fmt.Sprintf("got the fund %q, and the ICS has no ring-fenced funds: give the charges of the whole insurer", c.Fund))
		case c.Currency != "" && !byCurrency:
			fail("currency", "only the scenarios of interest and currency are taken by currency")
		case c.Currency != "" && checkCode(c.Currency) != nil:
			fail("currency", checkCode(c.Currency).Error())
		case c.Item == "tax_rate" && c.Gross >= 1:
			fail("gross", fmt.Sprintf("got %v: want a decimal, such as 0.25", c.Gross))
		case c.Net != nil && *c.Net != c.Gross && len(f.root.Path(c.Item)) == 2:
			fail("net", c.Item+" has no net form")
		default:
			err = t.Enter(f.root, itemOf(c), c)
		}
		if err != nil {
			err.Index = i
			return err
		}
	}
	return nil
}

// evaluate computes the diversified charges. Interest and equity come first, apart, since
// their gains count before the floor at 0. It also returns the scenarios retained, and the
// sampling error of the interest charge.
func (r *Rules) evaluate(f *formula, t capital.Table) (v capital.Value, retained map[string]string, sampling float64) {
	t = maps.Clone(t)
	fold := func(m *module, entry func() capital.Entry) {
		if slices.ContainsFunc(m.Parts, t.Covers) {
			e := entry()
			for part := range m.All() {
				delete(t, part.Item)
			}
			t[m.Item] = e
		}
	}
	fold(f.interest, func() (e capital.Entry) { e, sampling = r.interestEntry(f, t); return e })
	fold(f.equity, func() capital.Entry {
		level, volatility := capital.Evaluate(f.equity.Parts[0], t, nil), f.equity.Parts[1]
		rise := t[volatility.Item]
		return capital.Entry{Gross: level.Gross + rise.Gross, Net: level.Net + rise.Net, Formula: "max(0, sum)",
			Detail: []risk.Node{level.Node(), signedNode(volatility, rise)}}
	})
	choices := capital.Choose(f.diversified, t)
	f.market.Matrix = r.marketMatrix(choices[f.spread.Item])
	return capital.Evaluate(f.diversified, t, choices), choices.Retained(f.diversified, t), sampling
}

// signedNode explains a scenario whose gain counts.
func signedNode(m *module, e capital.Entry) risk.Node {
	n := capital.Cite(capital.Charge(m.Item, m.Label, e.Gross, e.Net), "given", m.Source)
	if n.Children = e.Detail; e.Detail != nil {
		n.Formula = "sum"
	}
	return n
}

func (r *Rules) interestEntry(f *formula, t capital.Table) (e capital.Entry, sampling float64) {
	var gross, net []RateLosses
	for _, currency := range f.rateCurrencies {
		var x [len(rateItems)]capital.Entry
		for i, s := range rateItems {
			x[i] = t[capital.Qualified(s.item, currency)]
		}
		gross = append(gross, RateLosses{x[0].Gross, x[1].Gross, x[2].Gross, x[3].Gross, x[4].Gross})
		net = append(net, RateLosses{x[0].Net, x[1].Net, x[2].Net, x[3].Net, x[4].Net})
	}
	for _, m := range f.interest.Parts {
		if loss, ok := t[m.Item]; ok {
			e.Detail = append(e.Detail, signedNode(m, loss))
		}
	}
	before := r.interest(gross)
	after := before
	if !slices.Equal(gross, net) {
		after = r.interest(net)
	}
	e.Gross, e.Net = before.Value, after.Value
	e.Formula = fmt.Sprintf("max(0, mean reversion + %g quantile of the other scenarios)", r.Confidence)
	if r.Interest.ClosedForm && before.StdErr+after.StdErr == 0 {
		e.Formula = "max(0, mean reversion + sqrt(worse level^2 + worse twist^2))"
	}
	return e, max(before.StdErr, after.StdErr)
}
