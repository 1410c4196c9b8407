package scr_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	ct "github.com/solvency/solvency/internal/capital/capitaltest"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

func inputOf(m *ct.Model) scr.Input {
	return scr.Input{
		Insurer: m.Insurer, Valuer: m, Pricer: m, Curves: toyCurves(),
		SymmetricAdjustment: new(0.0), Premiums: &scr.Premiums{},
	}
}

func charge(t tester, res *scr.Result, names ...string) risk.Node {
	t.Helper()
	return find(t, res.Explain, append([]string{"requirement"}, names...)...)
}

// wantFault wants a fault on a field, at some positions.
func wantFault(t *testing.T, r scr.Rules, in scr.Input, field fault.Field, index ...int) {
	t.Helper()
	_, err := r.Assess(t.Context(), in)
	if f := fault.Find(err); f == nil || f.Field != field || !slices.Equal(f.Index, index) {
		t.Errorf("got the error %v, want a fault of %s at %v", err, field, index)
	}
}

// oneName is the type 1 charge of Art. 200 and 201 on one counterparty rated A.
func oneName(lossGivenDefault float64) float64 {
	return 3 * lossGivenDefault * math.Sqrt(0.0005*0.9995)
}

// Shares of 100 fall by 39 (Art. 169), and a put struck at 90 then gains 29. That is its
// risk mitigation, and its loss given default is 0.9 · (5 + 29) (Art. 192).
func TestPut(t *testing.T) {
	for _, r := range bothRules() {
		m := ct.NewModel(ct.Shares(100, ""), ct.Derivative("put", 5), ct.Exposure(risk.Equity, -100, ""))
		m.Sharing, m.Contracts[2] = 0.6, ct.Contract{Strike: 0.9}
		res := assess(r, inputOf(m))
		soleWarning(t, "put", res.Warnings, "")
		near(t, "gross", charge(t, res, "equity").Value, 10, 1e-9)
		near(t, "net", charge(t, res, "equity").Net.Value, 4, 1e-9)
		near(t, "default", charge(t, res, "default").Value, oneName(0.9*34), 1e-9)
		near(t, "default, net", charge(t, res, "default").Net.Value, 0.4*oneName(0.9*34), 1e-9)
		near(t, "assets", res.Assets.Value, 1105, 0)
		near(t, "the caller's holding", m.Insurer.Holdings[2].RiskMitigation, 0, 0)

		want := []risk.ScenarioGain{{Scenario: "equity_type1", Amount: res.Hedges[0].Gains[0].Amount}}
		if h := res.Hedges[0]; len(res.Hedges) != 1 || h.ID != "put" || h.Value != 5 || !slices.Equal(h.Gains, want) {
			t.Errorf("got the hedges %+v", res.Hedges)
		}
		near(t, "gain", want[0].Amount, 29, 1e-9)

		// The shares lose 39 and the put -29, each at the marginal rate of the scenario.
		marginal := find(t, res.Allocation, "equity").Value / 10
		near(t, "share of the shares", res.HoldingShares[1], 39*marginal, 1e-9)
		near(t, "share of the put", res.HoldingShares[2], find(t, res.Allocation, "default").Value-29*marginal, 1e-9)
		near(t, "share of its notional", res.HoldingShares[3], 0, 0)

		m.Insurer.Holdings[2].RiskMitigation = 15
		near(t, "stated mitigation", charge(t, assess(r, inputOf(m)), "default").Value, oneName(0.9*20), 1e-9)
	}
}

// Profit sharing is linear in this model, so the relief must be that of a second closing without the hedges.
func TestReliefIsThatOfAClosingWithout(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := func(name string) float64 { return float64(rapid.IntRange(-8, 8).Draw(t, name)) * 10 }
		future, forward := size("future"), size("forward")
		fund := rapid.IntRange(0, 1).Draw(t, "fund")
		mode := rapid.SampledFrom([]scr.RingFencing{scr.RingFenced, scr.NotRingFenced, scr.Approved}).Draw(t, "mode")
		r := bothRules()[rapid.IntRange(0, 1).Draw(t, "rules")]
		run := func(hedges ...risk.Holding) *scr.Result {
			m := ct.NewModel(append([]risk.Holding{ct.Shares(100, ""), ct.Shares(100, "USD")}, hedges...)...)
			m.Sharing, m.Insurer.Funds = 0.6, append(m.Insurer.Funds, risk.Fund{Name: "canton"})
			for i := 2; i < len(m.Insurer.Holdings); i++ {
				m.Insurer.Holdings[i].Fund = fund
			}
			in := inputOf(m)
			in.RingFencing = mode
			return assess(r, in)
		}
		onEquity := []risk.Holding{ct.Derivative("future", 0), ct.Exposure(risk.Equity, future, "")}
		onDollars := []risk.Holding{ct.Derivative("forward", 0), ct.Exposure(risk.Cash, forward, "USD")}
		both := run(slices.Concat(onEquity, onDollars)...)
		scr := both.Requirement.Value
		near(t, "future", both.Hedges[0].Relief, run(onDollars...).Requirement.Value-scr, 1e-8)
		near(t, "forward", both.Hedges[1].Relief, run(onEquity...).Requirement.Value-scr, 1e-8)
		near(t, "together", both.HedgeRelief, run().Requirement.Value-scr, 1e-8)
	})
}

// Art. 188 and 209(2): a forward sold with three months left gains a quarter of 25% · 120, and loses it whole.
func TestForward(t *testing.T) {
	m := ct.NewModel(ct.Shares(100, "USD"), ct.Derivative("forward", 0), ct.Exposure(risk.Cash, -120, "USD"),
		ct.Derivative("future", 0), ct.Exposure(risk.Equity, -50, "USD"))
	m.Contracts[2] = ct.Contract{Counted: 0.25}
	res := assess(scr.Current(), inputOf(m))
	near(t, "down", charge(t, res, "currency_down_USD").Value, 25-7.5, 1e-9)
	near(t, "up", charge(t, res, "currency_up_USD").Value, 30-25, 1e-9)
	near(t, "equity", charge(t, res, "equity").Value, 0.39*50, 1e-9)
	for _, s := range res.Shocks {
		_, market := charge(t, res, "market").Find(s.Name)
		if s.ProRata != market {
			t.Errorf("%s has ProRata %v", s.Name, s.ProRata)
		}
	}
	for _, s := range assess(scr.Current(), inputOf(ct.NewModel(ct.Shares(100, "USD")))).Shocks {
		if s.ProRata {
			t.Errorf("%s is pro rata with no derivative", s.Name)
		}
	}
}

// A future that cancels the shares leaves no charge, and no reason to doubt the valuer.
func TestPerfectHedge(t *testing.T) {
	for _, left := range []float64{0, 1e-6} {
		m := ct.NewModel(ct.Shares(100, ""), ct.Derivative("future", 0), ct.Exposure(risk.Equity, left-100, ""))
		res := assess(scr.Current(), inputOf(m))
		soleWarning(t, "perfect hedge", res.Warnings, "")
		near(t, "equity", charge(t, res, "equity").Value, 0.39*left, 1e-9)
		near(t, "shares", res.HoldingShares[1], 0, 39)
		near(t, "sum", res.HoldingShares[1]+res.HoldingShares[2], res.BSCR.Value, 1e-9)
	}
}

// Art. 179(1): spreads widen by 1.3 to 16.2 points, or by 5 with no rating, or narrow by 75%.
func TestCreditProtection(t *testing.T) {
	protection := func(value, duration float64, rating risk.Rating) risk.Holding {
		h := ct.Exposure(risk.Debt, value, "USD")
		h.Duration, h.Rating, h.Spread = duration, rating, 0.02
		return h
	}
	for _, r := range bothRules() {
		for step, points := range []float64{1.3, 1.5, 2.6, 4.5, 8.4, 16.2, 16.2, 5} {
			got := assetCharges(r, protection(100, 5, ratings[step]))
			soleWarning(t, "sold", got.Warnings, "")
			q := aggregate(r, got.Charges...)
			near(t, "sold", find(t, q.Explain, "spread_derivatives_up").Value, 5*points, 1e-9)
			near(t, "nothing else", q.BSCR, 5*points, 1e-9)
			near(t, "concentration base", got.Concentration.Assets, 0, 0)
		}
		near(t, "at most the nominal", must(r.SpreadStress(protection(100, 10, risk.B))), 1, 0)
		bought := assess(r, inputOf(ct.NewModel(ct.Derivative("swap", 0), protection(-100, 5, risk.A))))
		near(t, "bought", charge(t, bought, "spread_derivatives_down").Value, 100*5*0.75*0.02, 1e-9)
		near(t, "its spread charge", charge(t, bought, "spread").Value, 7.5, 1e-9)
	}
}

func TestNotionalHoldingsInAssetCharges(t *testing.T) {
	got := assetCharges(scr.Current(), state(900), ct.Shares(100, ""),
		ct.Derivative("future", 0), ct.Exposure(risk.Equity, -40, ""),
		ct.Derivative("forward", 0), ct.Exposure(risk.Cash, 80, "USD"))
	q := aggregate(scr.Current(), got.Charges...)
	near(t, "equity", find(t, q.Explain, "equity").Value, 0.39*60, 1e-9)
	near(t, "currency", find(t, q.Explain, "currency").Value, 20, 1e-9)
	near(t, "default", got.Default.Charge, 0, 0)
	near(t, "concentration base", got.Concentration.Assets, 1000, 0)
	shares := got.Allocate(q)
	near(t, "the future against the shares", shares[2]/shares[1], -0.4, 1e-12)
	near(t, "its notional", shares[3], 0, 0)
	soleWarning(t, "no pricer", got.Warnings, "risk-mitigating")

	_, err := scr.Current().AssetCharges(scr.Portfolio{Holdings: []risk.Holding{ct.Exposure(risk.Property, 1, "")}})
	wantError(t, err, "notional")
}

func TestRevaluations(t *testing.T) {
	for _, r := range bothRules() {
		m := ct.NewModel(ct.Shares(100, ""), ct.Derivative("structured", 10))
		m.Sharing = 0.6
		in := inputOf(m)
		if w := assess(r, in).Warnings; len(w) != 2 {
			t.Errorf("got the warnings %q, want those on risk mitigation and on revaluations", w)
		} else {
			soleWarning(t, "no revaluation", w[1:], "revaluations")
		}

		for name, change := range map[string]float64{
			"equity_type1": 20, "property": -7, "currency_up_JPY": -3,
			"interest_up_EUR": -4, "interest_up_GBP": -2, "spread_derivatives_down": -1,
		} {
			in.Revaluations = append(in.Revaluations, risk.Revaluation{Holding: 2, Scenario: name, Change: change})
		}
		res := assess(r, in)
		soleWarning(t, "revalued", res.Warnings, "")
		for item, want := range map[string][2]float64{ // profit sharing takes no part of a revaluation
			"equity": {39 - 20, 0.4*39 - 20}, "property": {7, 7}, "currency": {3, 3}, "interest": {6, 6}, "spread": {1, 1},
		} {
			near(t, item, charge(t, res, item).Value, want[0], 1e-9)
			near(t, item+", net", charge(t, res, item).Net.Value, max(0, want[1]), 1e-9)
		}
		near(t, "default", charge(t, res, "default").Value, oneName(0.9*30), 1e-9)
		near(t, "gains", float64(len(res.Hedges[0].Gains)), 6, 0)
		near(t, "shares", res.HoldingShares[1]+res.HoldingShares[2], res.BSCR.Value, 1e-9)
		without := ct.NewModel(ct.Shares(100, ""))
		without.Sharing = 0.6
		near(t, "relief", res.HedgeRelief, assess(r, inputOf(without)).Requirement.Value-res.Requirement.Value, 1e-9)
	}
}

func TestBadRevaluations(t *testing.T) {
	m := ct.NewModel(ct.Derivative("swap", 0), ct.Exposure(risk.Derivative, 100, ""))
	for _, c := range []struct {
		field fault.Field
		bad   risk.Revaluation
	}{
		{"Revaluations[].Scenario", risk.Revaluation{Holding: 1, Scenario: "equity"}},
		{"Revaluations[].Scenario", risk.Revaluation{Holding: 1, Scenario: "interest_up"}},
		{"Revaluations[].Scenario", risk.Revaluation{Holding: 1, Scenario: "interest_up_EUR"}},
		{"Revaluations[].Scenario", risk.Revaluation{Holding: 1, Scenario: "currency_up_EUR"}},
		{"Revaluations[].Holding", risk.Revaluation{Holding: 2, Scenario: "property"}},
		{"Revaluations[].Holding", risk.Revaluation{Holding: 3, Scenario: "property"}},
		{"Revaluations[].Change", risk.Revaluation{Holding: 1, Scenario: "property", Change: math.NaN()}},
	} {
		in := inputOf(m)
		in.Revaluations = []risk.Revaluation{{Holding: 1, Scenario: "interest_up", Change: 1}, c.bad}
		wantFault(t, scr.Current(), in, c.field, 1)
	}
	for _, name := range []string{
		"", "currency", "currency_up", "currency_USD", "currency_up_usd", "property_USD",
		"concentration", "lapse_mass", "equity_developed",
	} {
		if scr.Current().HasScenario(name) {
			t.Errorf("%q is taken for a market scenario", name)
		}
	}
}

type pricer func(risk.Shock) ([]risk.Gain, error)

func (p pricer) Gains(s risk.Shock) ([]risk.Gain, error) { return p(s) }

func TestBadPricer(t *testing.T) {
	in := inputOf(ct.NewModel(ct.Derivative("swap", 0)))
	for word, gain := range map[string]risk.Gain{
		"holding 0": {}, "holding 9": {Holding: 9}, "finite": {Holding: 1, Amount: math.Inf(1)}, "broken": {},
	} {
		in.Pricer = pricer(func(risk.Shock) ([]risk.Gain, error) {
			if word == "broken" {
				return nil, errors.New(word)
			}
			return []risk.Gain{gain}, nil
		})
		_, err := scr.Current().Assess(t.Context(), in)
		wantError(t, err, word, "interest_up")
	}
}

// A derivative inside a fund is charged, and is neither listed nor asked for its facts.
func TestDerivativeWithinAFund(t *testing.T) {
	swap := risk.Holding{ID: "swap", Class: risk.Derivative, Value: 10, Within: "fund"}
	res := assess(scr.Current(), inputOf(ct.NewModel(swap)))
	soleWarning(t, "within", res.Warnings, "")
	near(t, "default", charge(t, res, "default").Value, 9, 1e-12) // unrated: the whole loss given default (Art. 200(3))
	res = assess(scr.Current(), inputOf(ct.NewModel(swap, ct.Exposure(risk.Equity, 100, ""))))
	near(t, "equity", charge(t, res, "equity").Value, 39, 1e-9)
	if res.Hedges != nil {
		t.Errorf("got the hedges %+v", res.Hedges)
	}
}
