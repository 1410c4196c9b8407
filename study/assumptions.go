package study

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/deep"
)

// An Assumption is one thing that a result rests on, in words.
type Assumption struct {
	Fund  string `json:"fund,omitempty"` // empty for the whole book, or if it has one fund
	Name  string `json:"name"`
	Value string `json:"value"`
}

// valuationDate returns the book's date or, failing that, the end of its year.
func (b *Book) valuationDate() string {
	switch {
	case !b.ALM.Date.IsZero():
		return b.ALM.Date.Format(time.DateOnly)
	case b.ALM.Year != 0:
		return fmt.Sprint(b.ALM.Year, "-12-31")
	}
	return ""
}

func percent(x float64) string { return strconv.FormatFloat(100*x, 'g', 4, 64) + "%" }

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// typeName names a model, a law or a rule by its Go type.
func typeName(v any) string { return reflect.TypeOf(deep.ByValue(v)).String() }

func (b *Book) assumptions() []Assumption {
	a := &b.ALM
	var tables []string
	for _, t := range a.Mortality {
		if public := alm.TF0002(); t.Name == "" && slices.Equal(t.Survivors, public.Survivors) { // a saved book does not name its only table
			t.Name = public.Name
		}
		tables = append(tables, strings.TrimSpace(t.Name+" "+string(t.Sex)))
	}
	all := []Assumption{
		{Name: "Horizon of the savings", Value: fmt.Sprint(a.Horizon, " years")},
		{Name: "Corporate tax", Value: percent(a.Tax)},
		{Name: "Mortality tables", Value: either(strings.Join(tables, "") != "", strings.Join(tables, ", "), "the book's")},
		{Name: "Dynamic surrenders", Value: describeLaw(a.LapseLaw)},
	}
	if a.ExpectedRate != nil {
		all = append(all, Assumption{Name: "Rate that savers expect", Value: describeExpected(a.ExpectedRate)})
	}
	if b.Generator.Rates != nil {
		all = append(all, Assumption{Name: "Rate model of the book", Value: strings.TrimPrefix(typeName(b.Generator.Rates), "esg.")})
	}
	if flat, ok := deep.ByValue(b.Generator.Inflation).(esg.ConstantInflation); ok {
		all = append(all, Assumption{Name: "Inflation", Value: percent(float64(flat))})
	}
	return append(all, fundRules(a)...)
}

// fundRules returns the management rules of each fund.
func fundRules(a *alm.Book) (all []Assumption) {
	for i := range a.Funds {
		for _, rule := range managementRules(&a.Funds[i], a.ExpectedRate == nil) {
			all = append(all, Assumption{either(len(a.Funds) > 1, fundLabel(a.Funds[i].Name), ""), rule[0], rule[1]})
		}
	}
	return all
}

func fundLabel(name string) string { return either(name != "", name, "general") }

func describeLaw(law alm.LapseLaw) string {
	if law == nil {
		law = alm.MeanCorridor()
	}
	if c, ok := law.(alm.Corridor); ok {
		return fmt.Sprintf("corridor: up to %s more from a gap of %s to one of %s; up to %s less from %s to %s",
			percent(c.Max), percent(c.Beta), percent(c.Alpha), percent(-c.Min), percent(c.Gamma), percent(c.Delta))
	}
	switch law := law.(type) {
	case fuzzy.Chen:
		return "the fuzzy law of Chen (2024), " + either(law.Transferable, "after", "before") + " transferability"
	case *fuzzy.LapseLaw:
		return "a fuzzy law"
	}
	return "the law " + typeName(law)
}

func describeExpected(rate alm.ExpectedRate) string {
	switch rate := deep.ByValue(rate).(type) {
	case alm.BlendedRate:
		return percent(rate.Memory) + " of last year's rate served, and the rest of the 10-year rate"
	case alm.CompetitorsRate:
		return "what competitors could serve"
	}
	return "the rule " + typeName(rate)
}

// managementRules returns the name and the value of each.
func managementRules(f *alm.Fund, usualExpected bool) (rules [][2]string) {
	r, m := &f.Rules, &f.Management
	add := func(name, format string, args ...any) {
		rules = append(rules, [2]string{name, fmt.Sprintf(format, args...)})
	}
	if usualExpected {
		add("Rate that savers expect", "the 10-year rate less %s", percent(r.ExpectedSpread))
	}
	switch rule := deep.ByValue(m.Target).(type) {
	case nil:
		add("Target rate", "%s of last year's, and the rest of the expected rate", percent(r.TargetMemory))
	case alm.PPBTarget:
		add("Target rate", "the expected rate, and what brings the PPB to %s of the reserves in %g years", percent(rule.Level), rule.Years)
	default:
		add("Target rate", "the rule %s", typeName(rule))
	}
	gains, margin := percent(r.GainLimit)+" of the unrealised gains", percent(r.MarginLimit)+" of the margin"
	if m.Levers != nil {
		add("Levers", "the rule %s", typeName(m.Levers))
	} else {
		add("Levers", "up to %s of the PPB, then %s", percent(r.PPBLimit), either(r.MarginFirst, margin+", then "+gains, gains+", then "+margin))
	}
	add("Legal profit sharing", "%s of the financial balance and %s of a technical profit; death covers %s",
		percent(r.FinancialShare), percent(r.TechnicalShare), either(r.ProtectionUnshared, "left out", "included"))
	add("Contractual clauses", "%s; losses %s", either(r.ClauseAtOnce, "credited at once", "pooled in the PPB"),
		either(r.ClauseCarry, "carried forward", "not carried forward"))
	add("PPB", "credited within %d years, above %s of the reserves, and for %s a year at least; it %s the loading on net guarantees",
		r.PPBDeadline, percent(r.PPBCap), percent(r.PPBRelease), either(r.PPBLoading, "bears", "does not bear"))
	add("Leavers", "earn %s of last year's rate; units %s", percent(r.ExitShare),
		either(r.StructuralUnitLapses, "take no dynamic surrender", "take the dynamic surrenders too"))
	add("Allocation", "%s%s", describeAllocation(f), either(r.CashFirst, "; cash is spent before bonds are sold", ""))
	add("Equity and property", "%s of equity gains realised each year; written down past a loss of %s", percent(r.AutoGain), percent(r.PDDThreshold))
	add("Expenses", "%s of the stated ones, drifting by %s a year; %s on investments", percent(r.ExpenseLevel), percent(r.ExpenseDrift), percent(r.InvestmentExpense))
	add("Social levy", "%s", percent(r.Levy))
	return rules
}

func describeAllocation(f *alm.Fund) string {
	w, source := f.MarketWeights(), "today's"
	if n := len(f.Rules.Allocation); n > 0 {
		w, source = f.Rules.Allocation[0], either(n > 1, "by year, from", "target")
	}
	text := fmt.Sprintf("%s: bonds %s, equity %s, property %s, bond funds %s", source, percent(w.Bonds), percent(w.Equity), percent(w.Property), percent(w.BondFunds))
	switch rule := deep.ByValue(f.Management.Allocation).(type) {
	case nil:
		return text
	case alm.BufferedEquity:
		return fmt.Sprintf("%s; equity from %s to %s with the buffers", text, percent(rule.Least), percent(rule.Most))
	default:
		return text + "; moved by the rule " + typeName(rule)
	}
}
