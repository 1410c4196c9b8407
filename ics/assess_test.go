package ics_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
)

// toy is a valuer with closed forms. Each group owes 100 in ten years, moved linearly by each
// change with its own slope. Policyholders get a share of the assets above that.
type toy struct {
	insurer risk.Insurer
	slopes  []float64
	sharing float64
	noise   []float64 // added to the best estimate, by batch
	curve   curve.Curve
}

func (m *toy) value(_ context.Context, s risk.Shock) (risk.Balance, error) {
	b := risk.Balance{Funds: make([]risk.FundBalance, len(m.insurer.Funds))}
	price := func(fund int, curves []risk.FundCurve, otherwise float64) float64 {
		for _, c := range curves {
			if c.Fund == "" || c.Fund == m.insurer.Funds[fund].Name {
				otherwise = math.Pow(1+c.Rates[9], -10)
			}
		}
		return otherwise
	}
	for i, h := range m.insurer.Holdings {
		before := price(h.Fund, s.ValuationCurves, m.curve.Discount(10))
		value := h.Value * math.Pow(price(h.Fund, s.MarketCurves, before)/before, h.Duration/10)
		for _, c := range s.Values {
			if c.Holding == i {
				value *= 1 + c.Change
			}
		}
		b.Funds[h.Fund].Assets.Value += value
	}
	for i, g := range m.insurer.Groups {
		owed := 100 * price(g.Fund, s.MarketCurves, price(g.Fund, s.ValuationCurves, m.curve.Discount(10)))
		for _, c := range s.Policies {
			if c.All || slices.Contains(c.Groups, i) {
				owed += m.slopes[i]*(c.Mortality+c.StructuralLapse+c.MassLapse) + 10*(c.Expense+c.MedicalCosts-2*c.Recovery)
				for _, rise := range c.Inception {
					owed += 10 * rise
				}
			}
		}
		b.Groups = append(b.Groups, risk.GroupBalance{BestEstimate: risk.Estimate{Value: owed}})
		b.Funds[g.Fund].BestEstimate.Value += owed
	}
	for i := range b.Funds {
		f := &b.Funds[i]
		f.Discretionary.Value = m.sharing * max(0, f.Assets.Value-f.BestEstimate.Value)
		if s.EquityVolatility != nil {
			f.BestEstimate.Value += 10 * s.EquityVolatility[9]
		}
		f.BestEstimate = f.BestEstimate.Add(f.Discretionary).Add(risk.Mean(m.noise, slices.Repeat([]int{1}, len(m.noise))))
		f.RunOff = []risk.RunOffYear{{}, {Benefits: risk.Estimate{Value: 1}}}
	}
	return b, nil
}

func (m *toy) input(t testing.TB, r ics.Rules) ics.Input {
	curves := must(r.Curves(recipe()))(t)
	m.curve = curves.Valuation
	if m.insurer.Funds == nil {
		m.insurer.Funds = []risk.Fund{{}}
	}
	return ics.Input{Insurer: m.insurer, Valuer: risk.ValuerFunc(m.value), Curves: curves, Premiums: &ics.Premiums{}, Equity: ics.EquityMarket{Developed: 1.07}}
}

func saver() *toy {
	share := equity(risk.ListedEquity, "index", 40)
	share.Diversified, share.Currency = true, "USD"
	return &toy{
		insurer: risk.Insurer{Currency: "EUR", TaxRate: 0.25, Funds: []risk.Fund{{BookEquity: 20}},
			Holdings: []risk.Holding{share, bond(risk.A, "firm", 120, 5)},
			Groups:   []risk.Group{{Line: risk.WithProfit, CapitalAtRisk: 200}}},
		slopes: []float64{8}, sharing: 0.25,
	}
}

func TestClosingByHand(t *testing.T) {
	in := saver().input(t, adopted)
	in.Charges = []risk.Charge{{Item: "terrorism"}}
	got := must(adopted.Assess(t.Context(), in))(t)
	c := in.Curves
	owed := func(c curve.Curve) float64 { return 100 * c.Discount(10) }
	onRates := func(to curve.Curve) float64 {
		return owed(to) - owed(c.Valuation) + 120*(1-math.Sqrt(owed(to)/owed(c.Valuation)))
	}
	const spread = 0.01 + 0.8*0.0033 // over the base curve
	gross := map[string]float64{
		"mortality": 1, "longevity": 0, "lapse": 8 * 0.4, "expense": 0.6, "pandemic": 0.2,
		"interest": onRates(c.MeanReversion) + onRates(c.Down),
		"spread":   -120*math.Expm1(-5*0.75*spread) + owed(c.SpreadUp) - owed(c.Valuation),
		"equity":   14 + 1.2, "currency": 12, "credit": 120 * 0.021,
		"concentration": 0.71656 * 120 * 2.52 / (0.95*14 + 2.52),
	}
	for item, want := range gross {
		n := node(t, got.Explain, item)
		near(t, item, n.Value, want, 1e-9)
		switch item {
		case "pandemic":
		case "equity":
			want = 0.75*14 + 1.2
		default:
			want *= 0.75
		}
		near(t, item+", net", n.Net.Value, want, 1e-9)
	}
	net := 0.75 * (160 - owed(c.Valuation))
	near(t, "MOCE", got.RiskMargin.Value, 0.4023688169*node(t, got.Explain, "life").Net.Value, 1e-9)
	near(t, "own funds", got.OwnFunds.Value, 20+0.75*(net-got.RiskMargin.Value-20), 1e-9)
	near(t, "requirement", got.Requirement.Value, 0.8*(node(t, got.Explain, "diversified").Net.Value+0.0045*got.BestEstimate.Value), 1e-9)
	near(t, "ratio", got.Ratio.Value, got.OwnFunds.Value/got.Requirement.Value, 1e-15)
	if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0], "L2-238") {
		t.Errorf("warnings %q: want one, that a single name is too few for the concentration formula", got.Warnings)
	}
}

func TestLifeByGroupAndRegion(t *testing.T) {
	life := func(region risk.Region, nonRetail bool) risk.Group {
		return risk.Group{Line: risk.OtherLife, Region: region, NonRetail: nonRetail}
	}
	m := &toy{slopes: []float64{10, -20, 10, 10}, insurer: risk.Insurer{Groups: []risk.Group{
		life(risk.Europe, false), life(risk.Europe, false), life(risk.Japan, false), life(risk.China, true),
	}}}
	got := must(adopted.Assess(t.Context(), m.input(t, adopted)))(t)
	for item, want := range map[string]float64{
		"mortality": 1.25 + 1 + 1.5, "longevity": 20 * 0.175, "expense": 0.6 + 0.6 + 0.6 + 0.8,
		"lapse_level": 4 + 8, "lapse_mass": 3, // one group's lapses go up and the other's down
		"lapse": 12 + 3 + 5, // level in Europe, mass elsewhere
	} {
		near(t, item, node(t, got.Explain, item).Value, want, 1e-9)
	}
	china := got.Shocks[slices.IndexFunc(got.Shocks, func(s risk.Shock) bool { return s.Name == "expense" })].Policies[2].ExpenseInflation
	if len(china) != 21 || china[9] != 0.03 || china[10] != 0.02 || china[19] != 0.02 || china[20] != 0.01 {
		t.Errorf("expense inflation in China: %v", china)
	}
}

func TestMorbidity(t *testing.T) {
	m := &toy{slopes: make([]float64, 5), insurer: risk.Insurer{Groups: []risk.Group{
		{Line: risk.HealthMedical}, {Line: risk.OtherLife, Disability: true}, {Line: risk.HealthIncome, CapitalAtRisk: 50},
		{Line: risk.HealthIncome}, {Line: risk.HealthIncome, Region: risk.Japan},
	}}}
	in := m.input(t, adopted)
	in.Covers = []ics.Cover{{Groups: []int{3}, Category: 4, LongTerm: true}, {Groups: []int{4}, Category: 3, LongTerm: true}}
	got := must(adopted.Assess(t.Context(), in))(t)
	for item, want := range map[string]float64{
		"morbidity_claims": 2 + 2.5 + 1, "morbidity_inception": 2.5, "morbidity_long_inception": 2, "morbidity": 5.5 + 4 + 4,
		"terrorism": 10, "pandemic": 0,
	} {
		near(t, item, node(t, got.Explain, item).Value, want, 1e-9)
	}
	mentions(t, got.Warnings, "no charge is given for terrorism")
}

func TestAFundInAnotherBucket(t *testing.T) {
	m := &toy{slopes: []float64{0, 0}, insurer: risk.Insurer{Funds: []risk.Fund{{Name: "general"}, {Name: "annuities"}},
		Groups: []risk.Group{{Line: risk.OtherLife}, {Line: risk.OtherLife, Fund: 1}}}}
	in, top := m.input(t, adopted), recipe()
	top.Adjustment = ics.Adjustment{Bucket: ics.Top, Own: []ics.Spreads{{Rating: risk.A, Weight: 1, Rates: []float64{0.01}}}}
	in.FundCurves = map[string]ics.Curves{"annuities": must(adopted.Curves(top))(t)}
	got := must(adopted.Assess(t.Context(), in))(t)
	owed := func(general, top float64) float64 {
		return 100 * (math.Pow(1.02+general, -10) + math.Pow(1.02+top, -10))
	}
	near(t, "best estimate", got.BestEstimate.Value, owed(0.00264, 0.01), 1e-9)
	near(t, "spreads down", node(t, got.Explain, "spread").Value, owed(0.8*(0.0003+0.00075), 0.0025)-owed(0.00264, 0.01), 1e-9)
	near(t, "expense", node(t, got.Explain, "expense").Value, 1.2, 1e-9)
}

func TestNonLifeInAClosing(t *testing.T) {
	m := &toy{slopes: []float64{0}, insurer: risk.Insurer{Groups: []risk.Group{{Line: risk.OtherLife}}}}
	in := m.input(t, adopted)
	alone := must(adopted.Assess(t.Context(), in))(t)
	in.NonLife, in.NonLifeRunOff = []ics.Business{{Segment: risk.Fire, Claims: 40, BestEstimate: 40}}, []float64{1}
	got := must(adopted.Assess(t.Context(), in))(t)
	near(t, "best estimate", got.BestEstimate.Value-alone.BestEstimate.Value, 40, 1e-9)
	near(t, "MOCE", got.RiskMargin.Value-alone.RiskMargin.Value, 0.1495908389*7, 1e-9)
	near(t, "rates down", node(t, got.Explain, "interest_down", "nonlife_rise").Value, 40*(in.Curves.Down.Discount(1)/in.Curves.Valuation.Discount(1)-1), 1e-9)
	mentions(t, got.Warnings, "natural, terrorism")
}

func TestFieldTestClosing(t *testing.T) {
	m := saver()
	got := must(fieldTest.Assess(t.Context(), m.input(t, fieldTest)))(t)
	net := func(item string) float64 { return node(t, got.Explain, item).Net.Value }
	life, catastrophe := net("life"), net("catastrophe")
	near(t, "one year's cost of capital", got.RiskMargin.Value, 0.05*(math.Sqrt(life*life+catastrophe*catastrophe+0.5*life*catastrophe)+got.Operational.Value), 1e-9)
	near(t, "assets alone", node(t, got.Explain, "spread").Value, -120*math.Expm1(-5*0.0027), 1e-9)
	near(t, "no volatility", node(t, got.Explain, "equity").Value, 14, 1e-9)
	node(t, got.Explain, "interest_twist_2")
	mentions(t, got.Warnings, "second-hand")
}

// Noise on the best estimate alone passes to own funds after tax, and cancels in every loss.
func TestStandardErrors(t *testing.T) {
	m := saver()
	m.noise = []float64{1, -1, 2, -2, 0.5, -0.5, 0, 0}
	got := must(adopted.Assess(t.Context(), m.input(t, adopted)))(t)
	near(t, "own funds", got.OwnFunds.StdErr, 0.75*math.Sqrt(10.5/7/8), 1e-9)
	near(t, "market", node(t, got.Explain, "market").StdErr, 0, 1e-9)
	if got.Ratio.Batches() != 8 || got.Ratio.StdErr == 0 {
		t.Errorf("ratio %v on %d batches", got.Ratio, got.Ratio.Batches())
	}
}

func TestErrors(t *testing.T) {
	curves := func(change func(*ics.Recipe)) error { in := recipe(); change(&in); return second(adopted.Curves(in)) }
	assess := func(change func(*ics.Input)) error {
		in := saver().input(t, adopted)
		change(&in)
		return second(adopted.Assess(t.Context(), in))
	}
	aggregate := func(charges ...risk.Charge) error { return second(adopted.Aggregate(ics.Figures{Charges: charges})) }
	flat := slices.Repeat([]float64{0.02}, 20)
	for want, err := range map[string]error{
		"give either the stressed curves or the parameters": curves(func(r *ics.Recipe) { r.Model = nil }),
		"want one of the two":                               curves(func(r *ics.Recipe) { r.Stressed = &ics.StressedRates{} }),
		"the level down curve has 0 rates": curves(func(r *ics.Recipe) {
			r.Model, r.Stressed = nil, &ics.StressedRates{Central: flat, MeanReversion: flat, Up: flat}
		}),
		"(LTFR) is missing":                             curves(func(r *ics.Recipe) { r.LTFR = 0 }),
		"the LTFR is 3.8":                               curves(func(r *ics.Recipe) { r.LTFR = 3.8 }),
		"no quote at 25 years":                          curves(func(r *ics.Recipe) { r.LastObserved = 25 }),
		"modulation factor is missing":                  curves(func(r *ics.Recipe) { r.Adjustment.Modulation = nil }),
		"weights of field Representative add up to 1.4": curves(func(r *ics.Recipe) { r.Representative[0].Weight = 0.9 }),
		"the top bucket needs":                          curves(func(r *ics.Recipe) { r.Adjustment.Bucket = ics.Top }),
		"lower triangular":                              curves(func(r *ics.Recipe) { r.Model.Sigma[0][2] = 0.001 }),
		"Sigma[1][1] is NaN":                            curves(func(r *ics.Recipe) { r.Model.Sigma[1][1] = math.NaN() }),
		"the interest_up curve is missing":              assess(func(in *ics.Input) { in.Curves.Up = nil }),
		`unknown region "mars"`:                         assess(func(in *ics.Input) { in.Insurer.Groups[0].Region = "mars" }),
		`supply the factor on USD`:                      assess(func(in *ics.Input) { in.Insurer.Currency = "SEK" }),
		"no non-life factors for the region china":      assess(func(in *ics.Input) { in.NonLife = []ics.Business{{Segment: risk.Fire, Region: risk.China}} }),
		"mortality is computed here":                    assess(func(in *ics.Input) { in.Charges = []risk.Charge{{Item: "mortality"}} }),
		"market is given together with its part":        assess(func(in *ics.Input) { in.Charges = []risk.Charge{{Item: "market"}} }),
		`FundCurves names "x"`:                          assess(func(in *ics.Input) { in.FundCurves = map[string]ics.Curves{"x": {}} }),
		"group 0 is given twice": assess(func(in *ics.Input) {
			in.Covers = []ics.Cover{{Groups: []int{0}, Category: 1}, {Groups: []int{0}, Category: 2}}
		}),
		"interest_up_EUR is computed here":     assess(func(in *ics.Input) { in.Charges = []risk.Charge{{Item: "interest_up_EUR"}} }),
		"the position in USD is computed here": assess(func(in *ics.Input) { in.Charges = []risk.Charge{{Item: "currency_short", Currency: "USD"}} }),
		"count only in the Middle Bucket":      curves(func(r *ics.Recipe) { r.Adjustment.MiddleModulation = new(0.5) }),
		"got the category 5":                   assess(func(in *ics.Input) { in.Covers = []ics.Cover{{Category: 5}} }),
		"115 times its three-year average":     assess(func(in *ics.Input) { in.Equity.Other = 115 }),
		"0 groups exceed":                      assess(func(in *ics.Input) { in.ConcentrationThreshold = new(500.0) }),
		"Valuer is nil":                        assess(func(in *ics.Input) { in.Valuer = nil }),
		"no charge is given":                   aggregate(),
		`unknown item "interest_twist_1"`:      aggregate(risk.Charge{Item: "interest_twist_1"}),
		"no ring-fenced funds":                 aggregate(risk.Charge{Item: "life", Fund: "canton"}),
		"give spread_up or spread_down":        aggregate(risk.Charge{Item: "spread"}),
		"such as 0.25":                         aggregate(risk.Charge{Item: "tax_rate", Gross: 25}),
		"operational has no net form":          aggregate(risk.Charge{Item: "operational", Gross: 2, Net: new(1.0)}),
		"want 0 or more":                       aggregate(risk.Charge{Item: "credit", Gross: -1}),
		"start from Adopted2024":               ics.Rules{}.Check(),
		"want 12 or more":                      second(ics.EstimateNelsonSiegel(history(model, 5), 1, 0.4, 20)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := adopted.Assess(ctx, saver().input(t, adopted)); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

// Tax losses lower the deferred tax liability, and tax assets lower what a limit finds usable (L2-349 to L2-353).
func TestTaxLossesAndAssets(t *testing.T) {
	in := saver().input(t, adopted)
	plain := must(adopted.Assess(t.Context(), in))(t)
	in.Insurer.Funds[0].TaxLosses = 8
	in.OwnFunds.TaxAssets, in.TaxLimit = 6, &ics.TaxLimit{}
	got := must(adopted.Assess(t.Context(), in))(t)
	near(t, "deferred tax", got.DeferredTax.Value, plain.DeferredTax.Value-0.25*8, 1e-9)
	near(t, "net liability", node(t, got.Explain, "usable", "net_liability").Value, got.DeferredTax.Value-6, 1e-9)
}
