package ics_test

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/reference"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// These tests run the tables of Corda's thesis under both regimes. See testdata/README.md.

func corda(t *testing.T, name string) []reference.Row {
	return reference.CSV(t, "testdata/corda/"+name+".csv")
}

// inputs returns a row's numbers by name.
func inputs(row reference.Row) map[string]float64 {
	values := make(map[string]float64)
	for pair := range strings.SplitSeq(row.Text("inputs"), ";") {
		name, text, _ := strings.Cut(pair, "=")
		values[name], _ = strconv.ParseFloat(text, 64)
	}
	return values
}

// underSolvencyII returns the gross charge of one item.
func underSolvencyII(t *testing.T, item string, charges ...risk.Charge) float64 {
	return node(t, must(scr.Current().Aggregate(scr.Figures{Charges: charges}))(t).Explain, item).Value
}

func TestCordaAggregation(t *testing.T) {
	const rates = "mean_reversion:interest_mean_reversion level_up:interest_up level_down:interest_down twist_1:interest_twist_1 twist_2:interest_twist_2"
	const market, top = "ndsr_up:spread_up ndsr_down:spread_down real_estate:property", "non_life:nonlife"
	// Each case has the item sought, then the items that its inputs are, where the names differ.
	cases := map[string]string{
		"ics_life": "life disability:morbidity", "ics_equity": "equity developed:equity_developed emerging:equity_emerging hybrid:equity_hybrid other:equity_other",
		"ics_interest": "interest " + rates, "ics_interest_var_five_scenarios": "interest " + rates, "ics_interest_var_2024": "interest " + rates,
		"ics_ndsr": "spread up:spread_up down:spread_down", "ics_market_one_ndsr": "market " + market, "ics_market_corrected": "market " + market,
		"ics_credit": "credit corporate:credit_debt reinsurance:credit_counterparty", "ics_diversified": "diversified " + top, "ics_diversified_corrected": "diversified " + top,
		"ics_total": "requirement diversified:market", "ics_total_corrected": "requirement diversified:market",
		"s2_life": "life", "s2_equity": "equity type1:equity_type1 type2:equity_type2", "s2_interest": "interest up:interest_up down:interest_down",
		"s2_health_slt": "health_slt mortality:health_mortality longevity:health_longevity disability:health_disability lapse:health_lapse expense:health_expense",
		"s2_market":     "market interest:interest_down", "s2_market_corrected": "market interest:interest_down",
		"s2_bscr": "bscr", "s2_bscr_corrected": "bscr", "s2_total": "requirement bscr:market", "s2_total_corrected": "requirement bscr:market",
	}
	for _, row := range corda(t, "aggregation") {
		name, in := row.Text("case"), inputs(row)
		var got float64
		switch words := strings.Fields(cases[name]); {
		case len(words) > 0:
			var charges []risk.Charge
			for item, gross := range in {
				if i := slices.IndexFunc(words, func(w string) bool { return strings.HasPrefix(w, item+":") }); i > 0 {
					item = words[i][len(item)+1:]
				}
				charges = append(charges, risk.Charge{Item: item, Gross: gross})
			}
			rules := ics.FieldTest2019()
			rules.Interest.ClosedForm = row.Text("rule") != "ir_var"
			switch row.Text("regime") {
			case "s2":
				got = underSolvencyII(t, words[0], charges...)
			case "ics2024":
				got = aggregated(t, adopted, words[0], charges...)
			default:
				got = aggregated(t, rules, words[0], charges...)
			}
		case name == "ics_market": // the thesis feeds both directions of spread risk to the published matrix
			got = fieldTest.Correlations.Market.Aggregate(in["interest"], in["ndsr_up"], in["ndsr_down"], in["equity"], in["real_estate"], in["currency"], in["concentration"])
		case name == "ics_interest_as_computed": // and it takes the smaller loss of each pair
			got = must(fieldTest.InterestCharge(ics.RateLosses{MeanReversion: in["mean_reversion"], Down: in["level_down"], Twist1: in["twist_1"]}))(t).Value
		case strings.HasPrefix(name, "ics_equity_"):
			kind, fall := risk.ListedEquity, 0.35
			if name == "ics_equity_other" {
				kind, fall = risk.OtherEquity, 0.49
			}
			var p ics.Portfolio
			for issuer, loss := range in {
				p.Holdings = append(p.Holdings, equity(kind, issuer, loss/fall))
			}
			got = charged(t, fieldTest, "equity", p)
		default: // a life charge summed over products
			regime, item, _ := strings.Cut(name, "_")
			var products []product
			for _, loss := range in {
				products = append(products, product{line: risk.OtherLife, stressed: map[string]float64{item: loss}})
			}
			got = node(t, closeProducts(t, regime, products), item).Value
		}
		near(t, name, got, row.Float("recomputed"), row.Float("tolerance"))
	}
}

func TestCordaHoldings(t *testing.T) {
	ladder := func(rating risk.Rating) (holdings []risk.Holding) {
		for _, rung := range corda(t, "bond_ladder") {
			h := bond(rating, rung.Text("duration"), rung.Float("market_value"), rung.Float("duration")+0.5)
			h.Duration = rung.Float("duration")
			holdings = append(holdings, h)
		}
		return holdings
	}
	underICS := func(item string, holdings ...risk.Holding) float64 {
		return charged(t, fieldTest, item, ics.Portfolio{Holdings: holdings})
	}
	factorBased := func(r scr.Rules, item string, holdings ...risk.Holding) float64 {
		return underSolvencyII(t, item, must(r.AssetCharges(scr.Portfolio{Holdings: holdings, SymmetricAdjustment: new(-0.0144)}))(t).Charges...)
	}
	now := scr.Current()
	for i, rung := range corda(t, "bond_ladder") {
		near(t, "credit of a rung", underICS("credit", ladder(risk.A)[i]), rung.Float("ics_charge_rc3"), 0.01)
		near(t, "spread of a rung", factorBased(now, "spread", ladder(risk.AA)[i]), rung.Float("s2_charge_right"), 0.01)
	}

	for _, row := range corda(t, "holdings") {
		name, in := row.Text("case"), inputs(row)
		concentrated := func(rating risk.Rating) []risk.Holding {
			state := bond(risk.AAA, "state", in["assets"]-in["exposure"], 1)
			state.Kind = risk.Government
			return []risk.Holding{state, bond(rating, "name", in["exposure"], 1)}
		}
		operational := func(v ics.Volumes) float64 {
			v.Premiums.LifeBefore = v.Premiums.Life
			return must(fieldTest.Aggregate(ics.Figures{Charges: []risk.Charge{{Item: "life"}}, Volumes: &v}))(t).Operational
		}
		operationalII := func(premiums, provisions float64) float64 {
			v := scr.Volumes{Premiums: &scr.Premiums{Life: premiums, LifeBefore: premiums}, LifeProvisions: provisions}
			return must(now.Aggregate(scr.Figures{Charges: []risk.Charge{{Item: "market", Gross: 17088241}}, Volumes: []scr.Volumes{v}}))(t).Operational
		}
		var got float64
		switch name {
		case "property_example", "property_ics":
			got = underICS("property", risk.Holding{Class: risk.Property, Value: in["value"]})
		case "property_s2":
			got = factorBased(now, "property", risk.Holding{Class: risk.Property, Value: in["value"]})
		case "equity_A", "equity_B", "equity_C":
			h := equity(map[bool]risk.Kind{true: risk.OtherEquity, false: risk.ListedEquity}[name == "equity_C"], "a", in["value"])
			if in["strategic"] == 1 {
				h.Purpose = risk.Strategic
			}
			got = charged(t, fieldTest, "equity", ics.Portfolio{Holdings: []risk.Holding{h}, Equity: ics.EquityMarket{Adjustment: in["adjustment"], Strategic: 0.22}})
		case "equity_type1_s2":
			got = factorBased(now, "equity", equity(risk.ListedEquity, "a", in["value"]))
		case "currency_long", "currency_short":
			for code, net := range in {
				got = aggregated(t, fieldTest, "currency", must(fieldTest.CurrencyCharges("EUR", []ics.Position{{Currency: code, Net: net}}))(t)...)
			}
		case "concentration_A":
			got = underICS("concentration", concentrated(risk.Unrated)...)
		case "concentration_A_table":
			rules := ics.FieldTest2019()
			rules.Concentration.ByRating[7].Factor = in["factor"]
			got = charged(t, rules, "concentration", ics.Portfolio{Holdings: concentrated(risk.Unrated)})
		case "concentration_B":
			got = underICS("concentration", concentrated(risk.AA)...)
		case "concentration_ics":
			got = underICS("concentration", concentrated(risk.A)...)
		case "concentration_s2":
			got = factorBased(now, "concentration", concentrated(risk.A)...)
		case "credit_corporate":
			got = underICS("credit", ladder(risk.A)...)
		case "credit_corporate_aa":
			got = underICS("credit", ladder(risk.AA)...)
		case "credit_reinsurance":
			got = underICS("credit", risk.Holding{Class: risk.Reinsurance, Value: in["value"], MeanTerm: in["maturity"], Security: risk.Security{Rating: risk.Unrated}})
		case "spread":
			got = factorBased(now, "spread", ladder(risk.AA)...)
		case "spread_single_a":
			got = factorBased(now, "spread", ladder(risk.A)...)
		case "spread_2015_text":
			rules := scr.Current()
			rules.Spread.Bond[1] = slices.Clone(rules.Spread.Bond[1])
			rules.Spread.Bond[1][2].Base = 0.084
			got = factorBased(rules, "spread", ladder(risk.AA)...)
		case "spread_as_computed": // the thesis's own table: no floor, a year late, and a slope of 0.58%
			for _, rung := range corda(t, "bond_ladder") {
				rules := scr.Current()
				rules.Spread.Bond[1] = []scr.Band{{Base: rung.Float("s2_stress_printed")}}
				got += factorBased(rules, "spread", bond(risk.AA, "a", rung.Float("market_value"), 1))
			}
		case "default_type2":
			got = factorBased(now, "default", risk.Holding{Class: risk.Receivable, Value: in["lgd"], Security: risk.Security{Kind: risk.OtherReceivable}})
		case "operational_ics":
			got = operational(ics.Volumes{Premiums: ics.Premiums{Life: in["premium_charge"] / 0.04}, LifeProvisions: in["liability_charge"] / 0.004})
		case "operational_premium":
			got = operational(ics.Volumes{Premiums: ics.Premiums{Life: in["premium"]}})
		case "operational_liability_ics":
			got = operational(ics.Volumes{LifeProvisions: in["gross_estimate"]})
		case "operational_s2":
			got = operationalII(in["premium_charge"]/0.04, in["provision_charge"]/0.0045)
		case "operational_liability_s2":
			got = operationalII(0, in["gross_estimate"])
		default:
			t.Errorf("case %s is not run", name)
		}
		near(t, name, got, row.Float("recomputed"), row.Float("tolerance"))
	}
}

// A product is a group of policies whose best estimates are looked up, by scenario.
type product struct {
	line     risk.Line
	central  float64
	stressed map[string]float64
}

// scenarioOf names a change as the thesis does.
func scenarioOf(c risk.PolicyChange) string {
	for name, is := range map[string]bool{
		"mortality": c.Mortality > 0, "longevity": c.Mortality < 0, "expense": c.Expense > 0, "lapse_mass": c.MassLapse > 0,
		"lapse_up": c.Lapse+c.StructuralLapse > 0, "lapse_down": c.Lapse+c.StructuralLapse < 0,
		"disability": c.Inception != nil && c.Recovery < 0, "inception": c.Inception != nil && c.Recovery == 0, "recovery": c.Inception == nil && c.Recovery < 0,
	} {
		if is {
			return name
		}
	}
	return ""
}

// closeProducts runs a whole closing. A rate scenario is looked up by its name, and assets are a product with no line.
func closeProducts(t *testing.T, regime string, products []product) risk.Node {
	insurer := risk.Insurer{Funds: []risk.Fund{{}}}
	for _, p := range products {
		insurer.Groups = append(insurer.Groups, risk.Group{Line: p.line})
	}
	valuer := risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		b := risk.Balance{Funds: []risk.FundBalance{{RunOff: []risk.RunOffYear{{}, {Flow: risk.Estimate{Value: 1}, Benefits: risk.Estimate{Value: 1}}}}}}
		for i, p := range products {
			scenario := strings.TrimPrefix(s.Name, "interest_")
			if s.MarketCurves == nil {
				scenario = ""
			}
			for _, c := range s.Policies {
				if c.All || slices.Contains(c.Groups, i) {
					scenario = scenarioOf(c)
				}
			}
			value, ok := p.stressed[scenario]
			if !ok {
				value = p.central
			}
			b.Groups = append(b.Groups, risk.GroupBalance{BestEstimate: risk.Estimate{Value: value}})
			b.Funds[0].BestEstimate.Value += value
		}
		return b, nil
	})
	if flat := curve.Flat(0.02); regime == "s2" {
		in := scr.Input{Insurer: insurer, Valuer: valuer, Curves: scr.Curves{Basic: flat, Valuation: flat, Up: flat, Down: flat}, Margin: scr.Margin{Method: scr.ByDuration, Duration: 1}}
		return must(scr.Current().Assess(t.Context(), in))(t).Explain
	}
	return must(fieldTest.Assess(t.Context(), ics.Input{Insurer: insurer, Valuer: valuer, Curves: must(fieldTest.Curves(recipe()))(t)}))(t).Explain
}

func TestCordaLifeScenarios(t *testing.T) {
	for _, row := range corda(t, "life_scenarios") {
		regime, item := row.Text("regime"), row.Text("scenario")
		p := product{risk.OtherLife, row.Float("central"), map[string]float64{item: row.Float("stressed")}}
		if row.Text("product") == "disability" {
			p.line = risk.HealthIncome
		}
		switch {
		case regime == "s2" && p.line == risk.HealthIncome:
			item = "health_" + item
		case item == "inception" || item == "recovery":
			item = "morbidity"
		case regime == "ics" && strings.HasPrefix(item, "lapse"):
			item = "lapse"
		}
		near(t, fmt.Sprint(regime, p), node(t, closeProducts(t, regime, []product{p}), item).Value, row.Float("recomputed_charge"), 2)
	}
}

func TestCordaInterestScenarios(t *testing.T) {
	var total reference.Row
	for _, total = range corda(t, "term_death_by_group") {
	}
	for _, row := range corda(t, "interest_scenarios") {
		regime, scenario := row.Text("regime"), strings.TrimPrefix(row.Text("scenario"), "level_")
		var products []product
		for _, column := range []string{"asset_loss", "funeral_increase", "term_increase", "disability_increase"} {
			products = append(products, product{line: risk.OtherLife, stressed: map[string]float64{scenario: row.Float(column)}})
		}
		if regime == "ics" { // term death from its own table
			products[2] = product{risk.OtherLife, total.Float("net"), map[string]float64{scenario: total.Float("net_" + row.Text("scenario"))}}
		}
		var got float64
		for _, part := range node(t, closeProducts(t, regime, products), "interest_"+scenario).Children {
			got += part.Value
		}
		near(t, regime+" "+scenario, got, row.Float("recomputed_loss"), 2)
	}
}

// The thesis prints its curves up to ten years, and their long-term rates.
func TestCordaCurves(t *testing.T) {
	rows := corda(t, "ics_curves_eur")
	column := func(name string) (rates []float64) {
		for _, row := range rows[:10] {
			rates = append(rates, row.Float(name)/100)
		}
		return rates
	}
	c := must(fieldTest.Curves(ics.Recipe{
		Currency: "EUR", LastObserved: 10, LTFR: 0.038, Market: curve.Recipe{Kind: curve.Finished, Quotes: curve.AnnualQuotes(column("risk_free"))},
		Representative: []ics.Spreads{{Weight: 1, Rates: []float64{0.0033 / 0.8}}},
		Stressed:       &ics.StressedRates{Central: column("central"), MeanReversion: column("mean_reversion"), Up: column("level_up"), Down: column("level_down"), Twist1: column("twist_1"), Twist2: column("twist_2")},
	}))(t)
	for name, got := range map[string]curve.Curve{
		"risk_free": c.Basic, "central": c.Valuation, "mean_reversion": c.MeanReversion, "level_up": c.Up, "level_down": c.Down, "twist_1": c.Twist1, "twist_2": c.Twist2,
		"ndsr_up": curve.Shifted(c.Valuation, fieldTest.Spread.MostRise), "ndsr_down": curve.Shifted(c.Valuation, -fieldTest.Spread.MostFall),
	} {
		for i, want := range column(name) {
			near(t, name, curve.Spot(got, float64(i+1)), want, 0.0001+1e-12) // a unit of the last digit printed
		}
		if rows[10].Text(name) != "" {
			near(t, name+", long term", curve.Forward(got, 60, 61), rows[10].Float(name)/100, 1e-12)
		}
	}
}

// The thesis discounts from mid-year, and numbers its first rate 0.
func TestCordaDiscounting(t *testing.T) {
	for _, row := range corda(t, "discount_factors") {
		got := curve.Flat(row.Float("rate_pct") / 100).Discount(row.Float("row") - 0.5)
		near(t, row.Text("curve"), 100*got, row.Float("recomputed_pct"), 0.0001)
	}

	// Its bond keeps its spread: it loses the same share of its value as of its present value.
	var central float64
	for _, row := range corda(t, "bond_example") {
		var dates, rates []float64
		for i, days := range []float64{58, 423, 788, 1153, 1518} {
			factor := curve.Func(func(float64) float64 { return row.Float(fmt.Sprintf("df%d_pct", i+1)) / 100 })
			dates, rates = append(dates, days/365), append(rates, curve.Spot(factor, days/365))
		}
		c := must(curve.NewTable(dates, rates))(t)
		value := 400_000 * c.Discount(dates[4])
		for _, date := range dates {
			value += 42_000 * c.Discount(date)
		}
		near(t, row.Text("scenario"), value, row.Float("recomputed_pv"), 0.05)
		if central == 0 {
			central = row.Float("printed_pv")
		} else {
			near(t, "loss", 436016.44*(1-value/central), row.Float("loss_right"), 31) // the factors are rounded
		}
	}
}

func TestCordaMortality(t *testing.T) {
	women := alm.TF0002()
	men := alm.MortalityTable{Name: "TH 00-02"}
	rows := corda(t, "mortality_extract")
	for _, row := range rows[11:] {
		men.Survivors = append(men.Survivors, row.Float("lx"))
	}
	men.Survivors = append(men.Survivors, rows[21].Float("lx")-rows[21].Float("dx"), 0)
	for i, row := range rows {
		table := &women
		if i >= 11 {
			table = &men
		}
		near(t, row.Text("table"), 100*must(table.DeathRates(2000, row.Int("age")))(t)[0], row.Float("recomputed_qx_pct"), 0.00001)
	}
}
