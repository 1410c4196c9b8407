package alm

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/risk"
)

// A UnitSupport is one of the funds in which unit-linked savings are invested (support en unités de compte).
// The supports of a fund are scaled to its units, and their shares are restored every year.
type UnitSupport struct {
	ID    string
	Class IndexClass // may be empty beside Contents
	Value float64    // market value
	risk.Security
	FundTerms

	_ struct{}
}

func (c *assetChecker) supports(f *Fund) {
	before := len(c.faults)
	for row := range f.UnitSupports {
		s := &f.UnitSupports[row]
		c.goTo("unit_supports", row)
		c.amount("value", s.Value)
		if !slices.Contains(indexClasses[:], s.Class) && s.Class != CashSupport && (s.Class != "" || s.Contents == "") {
			c.fail("class", "got %q, want equity, property, fund or cash, unless the support has contents", s.Class)
			continue
		}
		c.security(s.Class.holdingClass(), s.Security)
		c.fundTerms(&s.FundTerms, s.Class, &s.Security)
		if s.Purpose == risk.Deducted || s.Purpose == risk.Short {
			c.fail("purpose", "got %q, which a unit-linked support cannot be", s.Purpose)
		}
	}
	if len(f.UnitSupports) > 0 && len(c.faults) == before && f.supportsValue() == 0 {
		c.fail("value", "the supports add up to 0, and so give no shares to invest the units in")
	}
}

func (f *Fund) supportsValue() (total float64) {
	for i := range f.UnitSupports {
		total += f.UnitSupports[i].Value
	}
	return total
}

// unitSavings returns the units of the fund's policies.
func (f *Fund) unitSavings() (total float64) {
	for row := range f.PolicyRows() {
		if row.Account != nil {
			total += row.Account.Units
		}
	}
	return total
}

// scaleSupports multiplies them, in a new slice. With no units left they stay, to give their shares.
func (f *Fund) scaleSupports(factor float64) {
	if factor <= 0 || factor == 1 {
		return
	}
	f.UnitSupports = slices.Clone(f.UnitSupports)
	for i := range f.UnitSupports {
		s := &f.UnitSupports[i]
		s.Value, s.Security = s.Value*factor, s.Security.Part(factor)
	}
}

// unitAssets are what a fund's units are invested in: its supports or, failing those, the mix of its rules.
type unitAssets struct {
	fund     *fundModel
	mix      []risk.Holding
	supports *asset.LineClass
}

// supportsGap is the share by which the supports may miss the units without a warning. It is model-chosen.
const supportsGap = 0.01

func (f *fundModel) newUnitAssets(market *asset.Market) unitAssets {
	if len(f.UnitSupports) == 0 {
		return unitAssets{fund: f, mix: f.unitMix(market.Prices)}
	}
	total, scale := f.supportsValue(), 1.0
	if f.units > 0 {
		scale = f.units / total
	}
	if math.Abs(total-f.units) > supportsGap*f.units && (f.units > 0 || !f.hasUnits()) {
		f.note("its unit_supports add up to %.7g and its policies' units to %.7g: the supports are scaled to the units", total, f.units)
	}
	lines := make([]asset.Line, len(f.UnitSupports))
	for i := range f.UnitSupports {
		s := &f.UnitSupports[i]
		lines[i] = f.model.line(s.holding(scale), &s.FundTerms)
		lines[i].Pooled = true
	}
	return unitAssets{fund: f, supports: asset.NewLines(market, lines, f.Rules.lineRules())}
}

func (s *UnitSupport) holding(scale float64) risk.Holding {
	return risk.Holding{ID: fmt.Sprint("unit-linked ", cmp.Or(s.ID, string(s.Class), s.Contents)), Class: s.Class.holdingClass(),
		Security: s.Security.Part(scale), Value: s.Value * scale, UnitLinked: true}
}

func (f *fundModel) unitMix(prices []float64) (holdings []risk.Holding) {
	mix := f.Rules.Units
	for _, h := range []risk.Holding{
		{ID: "unit-linked equity", Class: risk.Equity, Value: mix.Equity * (1 - mix.ForeignShare), Security: risk.Security{Kind: mix.EquityKind}},
		{ID: "unit-linked foreign equity", Class: risk.Equity, Value: mix.Equity * mix.ForeignShare, Security: risk.Security{Kind: mix.EquityKind, Currency: mix.ForeignCurrency}},
		{ID: "unit-linked property", Class: risk.Property, Value: mix.Property},
		{ID: "unit-linked bond funds", Class: risk.Debt, Value: mix.BondFunds, Security: risk.Security{Kind: risk.Corporate, Rating: mix.BondFundRating}},
		{ID: "unit-linked cash", Class: risk.Cash, Value: mix.cash(), Security: f.Bank},
	} {
		if h.Value > 1e-15 && f.units > 0 {
			h.Value, h.UnitLinked, h.Diversified = h.Value*f.units, true, h.Class != risk.Cash
			holdings = append(holdings, f.Rules.bondFund().Describe(h, prices))
		}
	}
	return holdings
}

// shown reports whether regimes see the supports. A fund with no units yet holds none.
func (u *unitAssets) shown() bool { return u.supports != nil && u.fund.units > 0 }

func (u *unitAssets) size() int {
	if u.shown() {
		return u.supports.Size()
	}
	return len(u.mix)
}

func (u *unitAssets) holdings() iter.Seq[risk.Holding] {
	if u.shown() {
		return u.supports.Holdings()
	}
	return slices.Values(u.mix)
}

// shockedUnits are the assets of the units under a shock.
type shockedUnits struct {
	factor float64   // what is left of 1
	values []float64 // of the supports
	mix    *asset.Mix
}

func (u *unitAssets) shock(s asset.Shock) shockedUnits {
	f, out := u.fund, shockedUnits{factor: 1}
	for i := range u.mix {
		h := &u.mix[i]
		out.factor += (f.Rules.bondFund().ShockedValue(h, &s, s.Factors[i]) - h.Value) / f.units
	}
	if u.supports != nil {
		if !u.shown() {
			s.Factors = slices.Repeat([]float64{1}, u.supports.Size())
		}
		shocked := u.supports.ShockLines(&s)
		out.values, out.mix = shocked.Values(), new(shocked.Mix())
		out.factor = ifPositive(f.units, sum(out.values)/f.units, 1)
	}
	out.factor = max(out.factor, 0)
	return out
}

// unitGrowth returns the total-return factor of the units over a year.
func (p *projection) unitGrowth(before, date *esg.Date) (growth lanes) {
	if mix := p.shocked.units.mix; mix != nil {
		return mix.Growth(before, date)
	}
	mix, bondFund := &p.fund.Rules.Units, p.fund.Rules.bondFund().Growth(before, date)
	for j := range growth {
		growth[j] = mix.Equity*date.Returns[asset.EquityIndex][j] + mix.Property*date.Returns[asset.PropertyIndex][j] +
			mix.BondFunds*bondFund[j] + mix.cash()*p.conditions.CashGrowth[j]
	}
	return growth
}
