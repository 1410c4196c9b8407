package study_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

// These tests fail when a field of a book is dropped on its way. A new field first fails
// TestFullBookSetsEveryField: give it a value in fullBook. The grid has the same test of its own.

// fullBook returns a valid book of one fund that gives every field a value somewhere.
func fullBook(t *testing.T) study.Book {
	b := must(sample.Mixed(100, 10))(t)
	f := &b.ALM.Funds[0]
	f.Retirement, f.Savings = b.ALM.Funds[1].Retirement, f.Savings[:40]
	b.ALM.Funds = b.ALM.Funds[:1]
	b.ALM.ExpectedRate = alm.ChenExpectedRate()
	b.ALM.Mortality[0].Shifts = []alm.AgeShift{{From: 16, Years: -1}}
	b.ALM.LapseBands = []alm.LapseBand{{Table: "seniors", Age: 60, Rates: []alm.LapseRates{{Total: 0.01, Partial: 0.02}}}}

	f.OtherProvisions = 3e6
	f.Rules.MarginFirst, f.Rules.CashFirst, f.Rules.ClauseAtOnce, f.Rules.PPBRelease = true, true, true, 0.1
	f.PRE, f.Debit, f.ClauseDebit, f.TaxLosses = 1e6, 2e9, 2e9, 2e9
	f.Rules.ExpenseDrift, f.Rules.ProtectionUnshared, f.Rules.Units.Property, f.Rules.Units.Equity = 0.001, true, 0.1, 0.5
	f.Management = alm.Management{Target: alm.PPBTarget{Level: 0.04, Years: 4}, Levers: alm.LeverFunc(alm.Position.UsualLevers),
		Allocation: alm.AllocationFunc(alm.Position.UsualWeights), LongestRate: 20}

	account := alm.Account{Euro: 2e7, Units: 1e7, Guarantee: 0.01, GrossGuarantee: true, ProfitShare: 0.9, Bonus: 0.001, LastRate: 0.02,
		EuroLoading: 0.006, UnitLoading: 0.008, EuroExpense: 0.002, UnitExpense: 0.002, EuroCommission: 0.001, UnitCommission: 0.001, ContractCost: 20,
		GuaranteeYears: 4, GuaranteeAfter: 0.005, UnitFee: 0.015, UnitRebate: 0.006}
	life := alm.Life{Age: 50, Sex: alm.Female, Table: "annuitants"}
	terms := alm.AnnuityTerms{TechnicalRate: 0.01, Loading: 0.02, PricingTable: "annuity pricing", Reversion: 0.6,
		Spouse: alm.Life{Age: 52, Sex: alm.Male, Table: "annuitants"}, Payments: 12, InAdvance: true, PaymentExpense: 0.01}
	f.Savings[0] = alm.ModelPoint{ID: "full", Count: 100, Life: life, Seniority: 3, Term: 20, Account: account,
		Floor: alm.UnitFloor{AtDeath: 1.1e7, AtTerm: 0.9e7}, Penalty: 0.01,
		LapseTable: "seniors", SwitchToUnits: 0.02, SwitchToEuro: 0.01, DynamicSwitch: 0.2,
		Premium: 1000, PremiumYears: 5, PremiumToUnits: 0.3, PremiumLoading: 0.02, PremiumCommission: 0.01,
		NonRetail: true, GroupPension: true, Region: risk.Japan}
	f.Retirement[0] = alm.RetirementPlan{ID: "full plan", Count: 100, Life: life, Seniority: 2, RetirementAge: 64, Account: account,
		Glide: alm.PrudentGlide(), EarlyExits: 0.01, Transfers: 0.02, TransferFee: 0.01, TransferCut: 0.1,
		Premium: 1000, PremiumYears: 5, PremiumToUnits: 0.3, PremiumLoading: 0.02, PremiumCommission: 0.01,
		AnnuityShare: 0.5, AnnuityTable: "annuitants", Annuity: terms, NonRetail: true, GroupPension: true, Region: risk.Japan}
	f.Annuities[0] = alm.Annuity{ID: "full annuity", Count: 100, Life: life, Amount: 1e6, AnnuityTerms: terms, ProfitShare: 0.9, Bonus: 0.001,
		LastRate: 0.02, EuroLoading: 0.006, EuroExpense: 0.002, ContractCost: 20, Revisable: true, NonRetail: true, GroupPension: true, Region: risk.Japan}
	f.Annuities[0].Deferral, f.Annuities[0].Reserve = 3, 3.3e7
	flows := func(benefits float64) []alm.CashFlow {
		return slices.Repeat([]alm.CashFlow{{Benefits: benefits, Premiums: 2e5, Expenses: 1e4}}, 4)
	}
	f.OtherBusiness = []alm.OtherBusiness{{Cover: alm.Cover{ID: "full flows"}, Reserve: 4e6, Central: flows(1e6),
		Mortality: flows(1.1e6), Longevity: flows(0.9e6), Catastrophe: flows(1.05e6),
		LapseUp: flows(1.02e6), LapseDown: flows(0.98e6), MassLapse: flows(1.03e6)}}
	cover := &f.TermDeath[0].Cover
	cover.Outstanding, cover.OtherCosts, cover.NonRetail, cover.GroupPension, cover.Region = 1e4, 1e3, true, true, risk.Japan
	cover.Reinsurer.Collateral, cover.Reinsurer.CollateralApart = 1e3, true

	f.Bonds[0].Indexed = true
	f.Bonds[0].Maturity = 12
	f.Bonds[0].Security = risk.Security{Kind: risk.IncomeMortgage, Issuer: "Synthetic landlord", Supervised: risk.SupervisedInsurer, SolvencyRatio: 1.5,
		Collateral: 1e8, Guarantee: 1e6, Protector: risk.AA, StateProtector: true, DebtCover: 1.5}
	line := &f.IndexLines[0]
	line.Index, line.PDD, line.Purpose = esg.Equity, 1e3, risk.Strategic
	b.SCR.Transitional = scr.Transitional{Base: 1e8, Share: new(0.25), Cap: new(2e7)}
	addRealAssets(t, &b)
	return b
}

// addRealAssets gives a value to the fields of dated bonds, investment funds and hedges, which
// all outlast one year, and to those outside the projection.
func addRealAssets(t *testing.T, b *study.Book) {
	from, f := must(sample.Full(1, 1))(t), &b.ALM.Funds[0]
	b.OtherAssets, b.Revaluations, b.ICS.Closing.ForeignRates = from.OtherAssets, from.Revaluations, from.ICS.Closing.ForeignRates
	b.OtherLiabilities, b.Subordinated, b.Lending = from.OtherLiabilities, from.Subordinated, from.Lending
	b.OtherLiabilities[0].Currency, b.Subordinated[0].Book = "USD", new(49e6)

	full := from.ALM
	b.ALM.Date, b.ALM.ForeignCurves, b.ALM.Portfolios = full.Date, full.ForeignCurves, full.Portfolios
	p := &b.ALM.Portfolios[0]
	p.Rolled, p.Grouped = true, true
	l := &p.Lines[0]
	l.Zone, l.Securitisation, l.Covered, l.Guaranteed, l.Subordinated, l.UnderlyingRating = lookthrough.EEA, "B", true, true, true, risk.A

	f.Bonds = append(f.Bonds, alm.Bond{ID: "floater", Nominal: 1e7, Coupon: 0.03, Term: 8.4, Book: 1e7, Market: 1e7, Accrued: 1e4,
		Frequency: 4, Redemption: alm.EqualPrincipal, Floating: true, Margin: 0.01, Call: 3.4, CallPrice: 1.01})
	f.IndexLines[1].Pooled = true
	f.IndexLines[6].Duration, f.IndexLines[6].SpreadDuration = new(3.0), new(4.0)
	f.IndexLines[7].Security, f.IndexLines[7].Contents = risk.Security{}, p.ID
	f.Derivatives = []alm.Derivative{
		{ID: "cap", Type: alm.RateCap, Nominal: 1e8, Strike: 0.04, Start: 2, Maturity: 7, Tenor: 10, Market: 1e6, Book: 1e6},
		{Type: alm.Put, Nominal: 1e7, Strike: 0.8, Maturity: 3, Market: 5e5, Index: esg.Equity, IncomeYield: 0.02,
			Underlying: risk.OtherEquity, Rolled: true},
	}
	f.BankAccounts, f.UnitSupports = full.Funds[0].BankAccounts, full.Funds[0].UnitSupports
	f.BankAccounts[0].Amount = f.Cash / 2
}

// A leaf is a field that holds no struct, such as Funds.Savings.Account.Euro.
type leaf struct {
	path, declared string // the second is like alm.Account.Euro
	value          reflect.Value
}

// leaves visits those of v. An empty list or a nil pointer counts as one zero item.
func leaves(v reflect.Value, at leaf, visit func(leaf)) {
	if v.Type() == reflect.TypeFor[time.Time]() {
		at.value = v
		visit(at)
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.Name != "_" {
				leaves(value, leaf{path: at.path + "." + field.Name, declared: v.Type().String() + "." + field.Name}, visit)
			}
		}
	case reflect.Slice, reflect.Array:
		if v.Len() == 0 {
			leaves(reflect.Zero(v.Type().Elem()), at, visit)
		}
		for i := range v.Len() {
			leaves(v.Index(i), at, visit)
		}
	case reflect.Pointer:
		if v.IsNil() {
			v = reflect.New(v.Type().Elem())
		}
		leaves(v.Elem(), at, visit)
	default:
		at.value = v
		visit(at)
	}
}

// stated returns, for each name of a leaf, whether it has a value anywhere.
func stated[T any](x T, name func(leaf) string) map[string]bool {
	set := map[string]bool{}
	leaves(reflect.ValueOf(x), leaf{}, func(l leaf) { set[name(l)] = set[name(l)] || !l.value.IsZero() })
	return set
}

func byPath(l leaf) string { return l.path }

// keeps checks that every field with a value before has one after, unless its path holds one of the excuses.
func keeps[T any](t *testing.T, what string, before, after T, excuses ...string) {
	t.Helper()
	kept := stated(after, byPath)
	for path, set := range stated(before, byPath) {
		if set && !kept[path] && !slices.ContainsFunc(excuses, func(e string) bool { return strings.Contains(path, e) }) {
			t.Errorf("%s drops %s", what, path)
		}
	}
}

// balanceSheet holds the parts of a book that these tests follow.
type balanceSheet struct {
	ALM              alm.Book
	OtherLiabilities []study.OtherLiability
	Subordinated     []study.SubordinatedDebt
	Lending          []study.SecuritiesLoan
	Revaluations     []study.Revaluation
	ForeignRates     []ics.ForeignRates
	Transitional     scr.Transitional
}

func sheetOf(b study.Book) balanceSheet {
	return balanceSheet{b.ALM, b.OtherLiabilities, b.Subordinated, b.Lending, b.Revaluations, b.ICS.Closing.ForeignRates,
		b.SCR.Transitional}
}

func TestFullBookSetsEveryField(t *testing.T) {
	for field, set := range stated(sheetOf(fullBook(t)), func(l leaf) string { return l.declared }) {
		// The nominal is that of a commitment or of a derivative that is not projected, and the only fund is number 0.
		// A closing supplies the year of the deduction.
		if !set && field != "risk.Security.Nominal" && field != "scr.Transitional.Year" && !strings.HasSuffix(field, ".Fund") {
			t.Errorf("fullBook gives no value to %s", field)
		}
	}
}

func TestCloningKeepsEveryField(t *testing.T) {
	b := fullBook(t)
	clone := b.Clone()
	keeps(t, "Clone", b, clone)
	leaves(reflect.ValueOf(&clone.ALM), leaf{}, func(l leaf) {
		if l.value.CanSet() {
			l.value.SetZero()
		}
	})
	keeps(t, "a change to the clone", fullBook(t).ALM, b.ALM)
}

func TestSavingKeepsEveryField(t *testing.T) {
	b := fullBook(t)
	if err := input.Write(t.TempDir(), b); err == nil || !strings.Contains(err.Error(), "Management") {
		t.Errorf("got error %v, want one on the rules, which are Go code", err)
	}
	b.ALM.Funds[0].Management = alm.Management{}
	folder := t.TempDir()
	if err := input.Write(folder, b); err != nil {
		t.Fatal(err)
	}
	read := must(input.Read(t.Context(), folder))(t)
	keeps(t, "Write", sheetOf(b), sheetOf(read), ".ALM.Lapses.") // beside other bands, they come back as the first
	if got := read.ALM.LapseBands[0]; got.Table != "" || !slices.Equal(got.Rates, b.ALM.Lapses) {
		t.Errorf("the first lapse table comes back as %+v", got)
	}
}

// The year is a crash, so that the provisions and the debit balances remain.
func TestRollingKeepsEveryField(t *testing.T) {
	b := fullBook(t).ALM
	step := alm.Step{Opening: curve.Flat(0.03), Closing: curve.Flat(0.03),
		Returns: []alm.IndexReturn{{Index: esg.Equity, Return: -0.15}, {Index: esg.Property, Return: -0.9}}}
	for i := range b.Funds[0].IndexLines {
		l := &b.Funds[0].IndexLines[i]
		l.Market = l.Cost
	}
	paid := []string{".Outstanding", ".OtherCosts"} // in the year
	keeps(t, "Advance", b, must(alm.Advance(t.Context(), b, step))(t).Book, append(paid, ".BankAccounts.Amount")...)
	b.Funds[0].Rules.CashFirst = false // it empties the bank accounts
	keeps(t, "Advance", b, must(alm.Advance(t.Context(), b, step))(t).Book, paid...)
}

func TestACantonKeepsEveryField(t *testing.T) {
	b := fullBook(t)
	split, _, err := quickCanton().Split(t.Context(), b, certain)
	if err != nil {
		t.Fatal(err)
	}
	keeps(t, "Split", sheetOf(b), sheetOf(split))
	pool, general, canton := b.ALM.Funds[0], split.ALM.Funds[0], split.ALM.Funds[1]
	for field, whole := range reflect.ValueOf(pool).Fields() {
		first, second := reflect.ValueOf(general).FieldByIndex(field.Index), reflect.ValueOf(canton).FieldByIndex(field.Index)
		if whole.CanFloat() { // an amount
			within(t, field.Name+" of the two funds", first.Float()+second.Float(), whole.Float(), 1e-9*whole.Float())
		}
	}
	within(t, "market value of the two funds", (general.MarketValue()+canton.MarketValue())/pool.MarketValue(), 1, 1e-9)
	within(t, "book value of the two funds", (general.BookValue()+canton.BookValue())/pool.BookValue(), 1, 1e-9)
	for _, f := range []*alm.Fund{&pool, &general, &canton} { // rows go to one fund or the other
		f.KeepPolicies(func(alm.PolicyRow) bool { return false })
		f.KeepAssets(func(int) float64 { return 0 })
		f.IndexLines = nil
	}
	keeps(t, "the general fund", pool, general)
	keeps(t, "the canton", pool, canton, ".PRE") // it follows the lines in loss, and there is none
}

func TestGroupingKeepsEveryField(t *testing.T) {
	twins := fullBook(t).ALM
	fund := &twins.Funds[0]
	fund.KeepPolicies(func(row alm.PolicyRow) bool { return row.Row == 0 })
	var seconds []reflect.Value
	for _, rows := range reflect.ValueOf(fund).Elem().Fields() { // each table of policies gets its row twice
		if before := fund.Groups(); rows.Kind() == reflect.Slice && rows.Len() == 1 {
			if rows.Set(reflect.AppendSlice(rows, rows)); fund.Groups() == before {
				rows.SetLen(1)
			} else {
				seconds = append(seconds, rows.Index(1))
			}
		}
	}
	grouped := must(alm.Grouping{}.Group(twins))(t)
	keeps(t, "Group", twins, grouped)
	if got, all := grouped.Funds[0].Groups(), fund.Groups(); got != all-3 {
		t.Errorf("got %d groups of %d, want the savings, plans and annuities merged", got, all)
	}

	// An amount that is not added up shows in the best estimate.
	bestEstimate := func(b alm.Book) float64 {
		model := must(alm.New(b, curve.Flat(0.03), esg.CertaintyEquivalent(fullBook(t).Generator), alm.Settings{}))(t)
		return must(model.Run(t.Context(), []risk.Shock{{}}))(t)[0].BestEstimate.Value
	}
	within(t, "best estimate of merged twins", bestEstimate(grouped)/bestEstimate(twins), 1, 1e-10)

	// A rate that is read from the first twin alone shows here.
	policies := func(b alm.Book) alm.Fund { return b.Funds[0].Policies(func(alm.PolicyRow) bool { return true }) }
	unchanged := deep.Copy(policies(grouped)) // it shares the covers with the twins
	for _, second := range seconds {
		leaves(second, leaf{path: second.Type().Name()}, func(l leaf) {
			if !l.value.CanFloat() || l.value.IsZero() {
				return
			}
			was := l.value.Float()
			l.value.SetFloat(0.999 * was)
			if _, differ := deep.Diff(policies(must(alm.Grouping{}.Group(twins))(t)), unchanged); !differ {
				t.Errorf("Group ignores %s on all but the first policy", l.path)
			}
			l.value.SetFloat(was)
		})
	}
}
