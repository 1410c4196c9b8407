package scr

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// A MarginMethod is a way to project the SCR for the risk margin. The numbers are
// those of EIOPA's guideline 62 on the valuation of technical provisions.
type MarginMethod int

// The methods, finest first.
const (
	ByDrivers      MarginMethod = 1 // each charge follows its own driver, and all are aggregated each year
	ByBestEstimate MarginMethod = 2 // the SCR follows the best estimate
	ByDuration     MarginMethod = 3 // all years at once, from the duration of the liabilities
	ByPercentage   MarginMethod = 4 // a share of the best estimate
)

// Margin chooses how to compute the risk margin.
type Margin struct {
	// Method 0 means ByBestEstimate, or ByDrivers if the best estimate is negative at
	// some date or more than doubles in present value.
	Method MarginMethod

	Duration   float64 // modified duration of the liabilities, for ByDuration
	Percentage float64 // a decimal that you can justify, for ByPercentage

	_ [0]func()
}

// A Reference is the undertaking that would take over the liabilities (Art. 38).
// Life and non-life each have their own.
type Reference struct {
	Margin

	// Charges are its own today: underwriting, default on reinsurers and receivables,
	// unavoidable market risk other than interest, "operational" and "fdb".
	Charges []risk.Charge

	// BestEstimate is net of reinsurance, at dates 0, 1, 2, ...; 0 afterwards.
	BestEstimate []float64

	// Drivers gives, for ByDrivers, the run-off at dates 0, 1, 2, ... of what each item
	// follows. A module's driver serves its parts. An item with none follows BestEstimate.
	Drivers map[string][]float64

	_ struct{}
}

// RiskMargin returns the risk margin (marge de risque, Art. 37), with its working:
//
//	CostOfCapital · Σ max(Decay^t, DecayFloor) · SCR(t) · P(t+1),  t = 0, 1, ...
//
// basic is the risk-free curve without volatility adjustment.
func (r Rules) RiskMargin(ref Reference, basic curve.Curve) (risk.Node, error) {
	if err := r.Check(); err != nil {
		return risk.Node{}, err
	}
	n, err := r.referenceMargin(ref, basic)
	if err != nil {
		return risk.Node{}, fmt.Errorf("scr: risk margin: %w", err)
	}
	return n, nil
}

func (r *Rules) referenceMargin(ref Reference, basic curve.Curve) (risk.Node, error) {
	if err := cmp.Or(r.checkMargin(ref.Margin), amount.Check(ref, "Charges", "BestEstimate", "Drivers")); err != nil {
		return risk.Node{}, err
	}
	f, table := r.formula(currencies{}.with(ref.Charges)), make(capital.Table)
	for i, c := range ref.Charges {
		err := enter(f, table, c)
		if err == nil && slices.Contains([]string{"interest_up", "interest_down", "adj_dt", "add_on"}, c.Item) {
			err = &risk.ChargeError{Item: c.Item, Field: "item", Reason: "the reference undertaking has no interest risk, deferred tax or add-on"}
		}
		if err != nil {
			err.Index = i
			return risk.Node{}, err
		}
	}
	years := len(ref.BestEstimate)
	for _, item := range slices.Sorted(maps.Keys(ref.Drivers)) {
		if item == "" || f.root.Path(item) == nil {
			return risk.Node{}, fmt.Errorf("field Drivers has the unknown item %q", item)
		}
		years = max(years, len(ref.Drivers[item]))
	}
	discount, err := discounts("basic", basic, years+1)
	if err != nil {
		return risk.Node{}, err
	}
	if ref.Method, err = ref.method(discount); err != nil {
		return risk.Node{}, err
	}
	if len(table) == 0 && ref.Method != ByPercentage {
		return risk.Node{}, errors.New("field Charges is empty: want those of the reference undertaking")
	}
	return r.riskMargin(f, table, ref, discount)
}

func (r *Rules) checkMargin(m Margin) error {
	switch {
	case m.Method < 0 || m.Method > ByPercentage:
		return fmt.Errorf("unknown method %d: want 1 to 4", m.Method)
	case !slices.Contains(r.Margin.Methods, cmp.Or(m.Method, ByBestEstimate)):
		return fault.In("Margin.Method", "method %d is not allowed under %s: want one of %v", cmp.Or(m.Method, ByBestEstimate), r.Name, r.Margin.Methods)
	case m.Method == 0 && (m.Duration > 0 || m.Percentage > 0):
		return fault.In("Margin.Method", "a duration or a percentage is given with no method: state method 3 or 4, which read them")
	case m.Method == ByPercentage && !(m.Percentage > 0 && m.Percentage < 1):
		return fault.Is("Margin.Percentage", m.Percentage, "method 4 wants a decimal between 0 and 1")
	}
	return amount.Check(m)
}

// outgrows returns the first date at which a run-off that starts above 0 has more than
// doubled in present value, or -1. Such a run-off is mostly still to come, like the best
// estimate of young regular-premium policies or the capital at risk of a death floor.
// Scaling today's charge by it gives a margin without bound as its start nears 0.
func outgrows(runOff, discount []float64) int {
	const growth = 2
	for t, x := range runOff {
		if runOff[0] > 0 && x*discount[t] > growth*runOff[0] {
			return t
		}
	}
	return -1
}

// method returns the method to use, or an error if the best estimate rules out the one asked for.
func (ref Reference) method(discount []float64) (MarginMethod, error) {
	be := ref.BestEstimate
	if ref.Method == ByDrivers || ref.Method == ByDuration {
		return ref.Method, nil
	}
	if ref.Method == ByPercentage {
		be = be[:min(1, len(be))]
	}
	if len(be) == 0 {
		if ref.Method == 0 && len(ref.Drivers) > 0 {
			return ByDrivers, nil
		}
		return 0, errors.New("no best estimate by year: want its run-off, or method 3 with a duration")
	}
	const noise = 1e-9
	t := slices.IndexFunc(be, func(x float64) bool { return x < -noise*math.Abs(be[0]) })
	if be[0] == 0 && ref.Method != ByPercentage {
		t = 0
	}
	switch grown := outgrows(be, discount); {
	case t < 0 && (grown < 0 || ref.Method != 0):
		return cmp.Or(ref.Method, ByBestEstimate), nil
	case ref.Method == 0 && len(ref.Drivers) > 0:
		return ByDrivers, nil
	case t < 0:
		return 0, fault.In("Margin.Method", "the best estimate grows from %.7g to %.7g at date %d: use method 1, with drivers, or state method 2 if the SCR grows as much", be[0], be[grown], grown)
	}
	return 0, fault.In("Margin.Method", "the best estimate is %.7g at date %d: method %d wants it above 0; use method 1, with drivers", be[t], t, cmp.Or(ref.Method, ByBestEstimate))
}

// riskMargin takes the reference undertaking's charges from table. discount starts at
// date 0 and goes one year beyond the run-off.
func (r *Rules) riskMargin(f formula, table capital.Table, ref Reference, discount []float64) (risk.Node, error) {
	n := capital.Figure("risk_margin", "Risk margin", 0)
	n.Source = fmt.Sprintf("Art. 37, method %d", ref.Method)
	if ref.Method == ByPercentage {
		n.Value, n.Formula = ref.Percentage*max(0, ref.BestEstimate[0]), "percentage * provisions"
		n.Children = []risk.Node{
			capital.Rate("percentage", "Percentage", ref.Percentage),
			capital.Figure("provisions", "Best estimate, net of reinsurance", max(0, ref.BestEstimate[0])),
		}
		return n, nil
	}
	_, today := r.standalones(f, []part{{table: table}}, nil)
	scr := today[0].Total
	var years float64 // present value of the future SCRs, by unit of today's
	switch {
	case scr == 0:
	case ref.Method == ByDuration && ref.Duration == 0:
		return n, fault.Is("Margin.Duration", 0, "method 3 wants the modified duration of the liabilities")
	case ref.Method == ByDuration:
		years = ref.Duration * discount[1]
	default:
		for t := range len(discount) - 1 {
			share, err := r.runOff(f, table, ref, t, scr)
			if err != nil {
				return n, err
			}
			years += max(math.Pow(r.Margin.Decay, float64(t)), r.Margin.DecayFloor) * share * discount[t+1]
		}
	}
	n.Value, n.Formula = r.Margin.CostOfCapital*scr*years, "cost_of_capital * reference_scr * run_off"
	runOff := capital.Figure("run_off", "Discounted years of SCR", years)
	runOff.Unit = risk.Years
	n.Children = []risk.Node{
		capital.Cite(capital.Rate("cost_of_capital", "Cost of capital", r.Margin.CostOfCapital), "", "Art. 39"),
		capital.Cite(today[0].explain("reference_scr", "SCR of the reference undertaking"), "", "Art. 38"),
		runOff,
	}
	return n, nil
}

// runOff returns SCR(t) / SCR(0).
func (r *Rules) runOff(f formula, table capital.Table, ref Reference, t int, scr float64) (float64, error) {
	remaining := func(driver []float64) float64 {
		if t >= len(driver) {
			return 0
		}
		return capital.Share(max(0, driver[t]), driver[0])
	}
	if ref.Method == ByBestEstimate {
		return remaining(ref.BestEstimate), nil
	}
	scaled := make(capital.Table, len(table))
	for _, item := range slices.Sorted(maps.Keys(table)) {
		e, driver := table[item], ref.BestEstimate
		for _, m := range f.root.Path(item) {
			if own, ok := ref.Drivers[m.Item]; ok {
				driver = own
			}
		}
		if (e.Gross > 0 || e.Net > 0) && (len(driver) == 0 || driver[0] <= 0) {
			return 0, fault.In("Margin.Method", "method 1 has no driver for %s: want a run-off that starts above 0", item)
		}
		scaled[item] = capital.Entry{Gross: e.Gross * remaining(driver), Net: e.Net * remaining(driver)}
	}
	return max(0, r.beforeTax(f, part{table: scaled}, r.choose(f, scaled)).Total) / scr, nil
}

// discounts returns the discount factors of dates 0 to years.
func discounts(name string, c curve.Curve, years int) ([]float64, error) {
	if c == nil {
		return nil, fmt.Errorf("the %s curve is missing", name)
	}
	factors := make([]float64, years+1)
	for t := range factors {
		if factors[t] = c.Discount(float64(t)); amount.Signed("", factors[t]) != nil || factors[t] <= 0 {
			return nil, fmt.Errorf("the %s curve has a discount factor of %v at %d years: want a number above 0", name, factors[t], t)
		}
	}
	return factors, nil
}
