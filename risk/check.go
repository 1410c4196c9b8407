package risk

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/currency"
	"github.com/solvency/solvency/internal/fault"
)

// Check returns an error that names the first field of the insurer that makes no sense.
func (in Insurer) Check() error {
	if err := checkCurrency(in.Currency); err != nil {
		return fmt.Errorf("insurer: %w", err)
	}
	if !(in.TaxRate >= 0 && in.TaxRate < 1) {
		return fmt.Errorf("insurer: TaxRate is %v: want a decimal from 0 to below 1", in.TaxRate)
	}
	if len(in.Funds) == 0 {
		return errors.New("insurer: no fund: want at least one")
	}
	names := make(map[string]bool)
	for i, f := range in.Funds {
		if names[f.Name] {
			return fmt.Errorf("fund %d: another fund has the name %q", i, f.Name)
		}
		names[f.Name] = true
		if err := amount.Check(f, "BookEquity", "BondGains"); err != nil {
			return fmt.Errorf("fund %d (%q): %w", i, f.Name, err)
		}
	}
	for i := range in.Holdings {
		h := &in.Holdings[i]
		if err := firstError(h.Check(), in.checkFund(h.Fund)); err != nil {
			return fmt.Errorf("holding %d (%q): %w", i, h.ID, err)
		}
	}
	for i := range in.Groups {
		g := &in.Groups[i]
		if err := in.checkGroup(g); err != nil {
			return fmt.Errorf("group %d (%q): %w", i, g.ID, err)
		}
	}
	return nil
}

func (in *Insurer) checkFund(fund int) error {
	if fund < 0 || fund >= len(in.Funds) {
		return fmt.Errorf("field Fund is %d: want 0 to %d", fund, len(in.Funds)-1)
	}
	return nil
}

func (in *Insurer) checkGroup(g *Group) error {
	switch g.Line {
	case WithProfit, UnitLinked, OtherLife, HealthIncome, HealthMedical:
	default:
		return fmt.Errorf("unknown line %q: want with_profit, unit_linked, other_life, health_income or health_medical", g.Line)
	}
	if err := checkKeyword("region", g.Region, []Region{NorthAmerica, China, Japan, OtherDeveloped, OtherEmerging}); err != nil {
		return err
	}
	if err := in.checkFund(g.Fund); err != nil {
		return err
	}
	return firstError(amount.Positive("SurrenderValue", g.SurrenderValue), amount.Signed("CapitalAtRisk", g.CapitalAtRisk),
		amount.Positive("Premiums", g.Premiums), amount.Positive("UnitSurrenderValue", g.UnitSurrenderValue))
}

// Check returns an error that names the first field of the holding that makes no sense.
func (h Holding) Check() error {
	if err := h.Security.Check(h.Class); err != nil {
		return err
	}
	if err := amount.Signed("Value", h.Value); err != nil {
		return err
	}
	switch {
	case h.Notional:
		if h.Class != Equity && h.Class != Cash && h.Class != Debt && h.Class != Derivative {
			return fault.Is("Class", h.Class, "want equity, cash, debt or derivative for a notional holding")
		}
	case h.Purpose == Short || h.Class == Commitment || h.Class == Liability:
		if h.Value > 0 {
			return fault.Is("Value", h.Value, "want 0 or less for a short position, a commitment or a liability")
		}
	case h.Class != Cash && h.Class != Reinsurance && h.Class != Derivative:
		if h.Value < 0 {
			return fault.Is("Value", h.Value, "want 0 or more for %s", h.Class)
		}
	}
	return firstError(amount.Positive("Duration", h.Duration), amount.Positive("RateDuration", h.RateDuration),
		amount.Positive("MeanTerm", h.MeanTerm), amount.Signed("Spread", h.Spread), h.Call.check())
}

func (c Call) check() error {
	if c == (Call{}) {
		return nil
	}
	const rounding = 1e-9
	if !(math.Abs(min(c.ToMaturity, c.Called)-1) <= rounding) {
		return fault.Is("Call", c, "want two shares of the holding's value, of which the lesser is 1")
	}
	return firstError(amount.Positive("Call.ToMaturity", c.ToMaturity), amount.Positive("Call.Called", c.Called),
		amount.Positive("Call.Duration", c.Duration))
}

// Check returns an error if s cannot describe an asset of class c.
func (s Security) Check(c Class) error {
	if !s.Kind.Fits(c) {
		return kindError(c, string(s.Kind))
	}
	for _, r := range [...]Rating{s.Rating, s.Protector} {
		if _, rated := r.Step(); !rated && r != "" && r != Unrated {
			return fmt.Errorf("unknown rating %q: want AAA, AA, A, BBB, BB, B, CCC, D or NR (ParseRating reads notches)", r)
		}
	}
	if s.Purpose != "" && c != Equity {
		return fault.In("Purpose", "%q is for equity, not %s", s.Purpose, c)
	}
	if (s.Supervised == SupervisedInsurer) != (s.SolvencyRatio != 0) {
		return fault.Is("SolvencyRatio", s.SolvencyRatio, "want a ratio for %q and for no other; %s is %q",
			SupervisedInsurer, fault.Field("Supervised"), s.Supervised)
	}
	if s.SolvencyRatio > 20 {
		return fault.Is("SolvencyRatio", s.SolvencyRatio, "want a decimal, 1.8 for 180%%")
	}
	if c == Commitment && s.Kind != Lent && s.Nominal == 0 {
		return fault.Is("Nominal", 0, "want the amount that the commitment may call")
	}
	return firstError(
		checkCurrency(s.Currency),
		checkKeyword("purpose", s.Purpose, purposes),
		checkKeyword("supervision", s.Supervised, supervisions),
		amount.Positive("SolvencyRatio", s.SolvencyRatio),
		amount.Positive("Collateral", s.Collateral),
		amount.Positive("Guarantee", s.Guarantee),
		amount.Positive("DebtCover", s.DebtCover),
		amount.Positive("RiskMitigation", s.RiskMitigation),
		amount.Positive("Nominal", s.Nominal),
	)
}

func checkCurrency(code string) error {
	if code != "" && !currency.Known(code) {
		return fault.Is("Currency", strconv.Quote(code), "want the three capital letters of an ISO 4217 code, such as EUR").
			After("currency %q: ", code)
	}
	return nil
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// CheckBalance returns an error if b cannot be a balance of the insurer: it has
// another number of funds or groups, or a figure that is not a number.
func (in Insurer) CheckBalance(b Balance) error {
	if len(b.Funds) != len(in.Funds) {
		return fmt.Errorf("the balance has %d funds: want the insurer's %d", len(b.Funds), len(in.Funds))
	}
	if len(b.Groups) != 0 && len(b.Groups) != len(in.Groups) {
		return fmt.Errorf("the balance has %d groups: want the insurer's %d", len(b.Groups), len(in.Groups))
	}
	for i, f := range b.Funds {
		err := firstError(
			f.Assets.check("Assets"), f.Recoverables.check("Recoverables"), f.OtherLiabilities.check("OtherLiabilities"),
			f.BestEstimate.check("BestEstimate"),
			f.Discretionary.check("Discretionary"), f.UnitLinked.check("UnitLinked"), f.ShareholderTransfers.check("ShareholderTransfers"))
		if err != nil {
			return fmt.Errorf("fund %d (%q): %w", i, in.Funds[i].Name, err)
		}
		for t, y := range f.RunOff {
			err := firstError(y.Flow.check("Flow"), y.Benefits.check("Benefits"), y.Expenses.check("Expenses"),
				y.SurrenderValue.check("SurrenderValue"), y.CapitalAtRisk.check("CapitalAtRisk"))
			if err != nil {
				return fmt.Errorf("fund %d (%q), run-off at date %d: %w", i, in.Funds[i].Name, t, err)
			}
		}
	}
	for i := range b.Groups {
		g := &b.Groups[i]
		if g.BestEstimate.usable() && g.Recoverables.usable() {
			continue
		}
		if err := firstError(g.BestEstimate.check("BestEstimate"), g.Recoverables.check("Recoverables")); err != nil {
			return fmt.Errorf("group %d (%q): %w", i, in.Groups[i].ID, err)
		}
	}
	return nil
}

// usable is a quick test that check would pass.
func (e *Estimate) usable() bool { return amount.Usable(e.Value) && amount.Usable(e.StdErr) }

func (e Estimate) check(field string) error {
	if math.IsNaN(e.StdErr) || math.IsInf(e.StdErr, 0) {
		return fmt.Errorf("field %s has a standard error of %v: want a finite number", field, e.StdErr)
	}
	return amount.Signed(field, e.Value)
}
