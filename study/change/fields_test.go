package change

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/study"
)

// owners gives the steps that a change of each field shows in, between books of one date. A name is the end of a
// path, and stands for all that lies below it. The longest name that fits a path wins.
var owners = map[string]string{
	"model": `ALM.Horizon Funds.Management Funds.Reinvestment Generator.Rates(kind) Generator.Inflation(kind)
		Rules.Allocation Rules.BondFundMaturity Rules.TargetMemory Rules.ExitShare Rules.PPBLimit Rules.GainLimit
		Rules.MarginLimit Rules.MarginFirst Rules.CashFirst Rules.PPBRelease Rules.PPBCap Rules.PPBDeadline Rules.AutoGain
		Rules.PPBLoading Rules.InvestmentExpenseBase Rules.FixedRunOff Rules.PDDThreshold Rules.ProtectionUnshared
		Calibration.Repair SCR.Margin SCR.SurplusFunds SCR.RingFencing SCR.Unrestricted Buckets.Bucket`,
	"experience": `ALM.Date ALM.Year Funds.Debit Funds.ClauseDebit Funds.TargetRate Life.Age Life.Sex Spouse.Age Spouse.Sex
		Account.Units Account.LastRate Savings.Count Savings.Seniority Savings.Term Savings.Floor Savings.Premium
		Savings.PremiumYears Retirement.Count Retirement.Seniority Retirement.RetirementAge Retirement.Premium
		Retirement.PremiumYears Annuity.Reversion AnnuityTerms.Reversion Annuities.Count Annuities.Amount Annuities.Deferral
		Annuities.Reserve Annuities.LastRate Account.Euro Funds.PPB Cover.Outstanding Cover.OtherCosts
		TermDeath.SumInsured TermDeath.Premium Funeral.SumInsured Funeral.Premium Disability.EntryAge Disability.Term
		Disability.Annuity Disability.Elapsed Disability.Premium Disability.CapitalAtRisk OtherBusiness.Reserve
		OtherBusiness.Central OtherBusiness.Mortality OtherBusiness.Longevity OtherBusiness.Catastrophe
		OtherBusiness.LapseUp OtherBusiness.LapseDown OtherBusiness.MassLapse`,
	"experience new_business": `Savings.ID Retirement.ID Annuities.ID Cover.ID`,
	"assumptions": `ALM.Tax ALM.Mortality ALM.Lapses ALM.LapseBands ALM.Continuance ALM.LapseLaw ALM.ExpectedRate
		Funds.FixedExpenses Rules.ExpectedSpread Rules.ClauseCarry Rules.ClauseAtOnce Rules.StructuralUnitLapses
		Rules.InvestmentExpense Rules.ExpenseLevel Rules.ExpenseDrift Rules.FinancialShare Rules.TechnicalShare Rules.Levy
		Rules.PremiumRetention Life.Table Spouse.Table LapseTable Guarantee GrossGuarantee GuaranteeYears GuaranteeAfter
		ProfitShare Bonus EuroLoading UnitLoading EuroExpense UnitExpense EuroCommission UnitCommission UnitFee UnitRebate
		ContractCost Penalty SwitchToUnits SwitchToEuro DynamicSwitch PremiumToUnits PremiumLoading PremiumCommission
		NonRetail Region GroupPension Glide EarlyExits Transfers TransferFee TransferCut AnnuityShare AnnuityTable
		TechnicalRate Loading PricingTable Payments InAdvance PaymentExpense Revisable Cover.Ceded Cover.Reinsurer
		ClaimsExpense Revaluation LapseRate LossRatio PremiumExpense Closing.Covers`,
	"economy": `Book.Curve Book.Review Book.Generator Book.Calibration ALM.ForeignCurves SCR.SymmetricAdjustment ICS.LTFR
		ICS.LastObserved ICS.Representative ICS.Model ICS.Stressed ICS.Buckets Closing.Equity Closing.ForeignRates
		Funds.Bonds.Market Funds.IndexLines.Market Funds.Derivatives.Market`,
	// A size that changes alone is a trade at another price.
	"economy assets": `Funds.Bonds.Nominal Funds.IndexLines.Cost Funds.Derivatives.Nominal`,
	"assets": `Funds.Bonds Funds.IndexLines Funds.Derivatives Funds.Cash Funds.Bank Funds.BankAccounts Funds.UnitSupports
		Rules.Units Funds.CapitalisationReserve Funds.PRE Funds.OtherProvisions ALM.Portfolios Book.OtherAssets
		Book.Revaluations Book.Lending`,
	"capital": `Book.OtherLiabilities Book.Subordinated Funds.TaxLosses SCR.Premiums SCR.UnitLinkedExpenses SCR.MinimumFloor
		SCR.OwnFunds SCR.TaxAsset SCR.FutureProfitsTax SCR.NonLife SCR.NonLifeRunOff SCR.Charges SCR.Transitional
		Closing.ConcentrationThreshold Closing.Premiums Closing.OwnFunds Closing.TaxLimit Closing.NonLife
		Closing.NonLifeRunOff Closing.Charges`,
	"unexplained": `Funds.Name`,

	// Labels, the currency, which must not differ, and what a closing supplies.
	noInput: `Book.Name Book.Studies Book.Defaults Book.Warnings Book.Sources ALM.Currency SCR.Insurer SCR.Valuer SCR.Chooser
		SCR.BasicValuer SCR.BasicChooser SCR.Curves SCR.ForeignCurves SCR.Pricer SCR.Revaluations Closing.Insurer
		Closing.Valuer Closing.Chooser Closing.Curves Closing.FundCurves Closing.Pricer Closing.Revaluations`,
}

const noInput = "no input"

func ownerOf(path string) (owner string) {
	longest := 0
	for steps, names := range owners {
		for name := range strings.FieldsSeq(names) {
			if len(name) > longest && strings.Contains("."+path+".", "."+name+".") {
				owner, longest = steps, len(name)
			}
		}
	}
	if strings.Contains(path, ".Security.") && strings.Contains(path, ".Funds.") && !strings.Contains(path, "Reinvestment") {
		return "assets"
	}
	return owner
}

// An edit changes one field of a book.
type edit struct {
	path  string
	apply func(book reflect.Value)
}

// edits visits one for each field below v, in the first item of each list. reach finds v in a copy of the book.
func edits(t *testing.T, path string, v reflect.Value, reach func(reflect.Value) reflect.Value, visit func(edit)) {
	set := func(path string, value any) {
		visit(edit{path, func(book reflect.Value) { reach(book).Set(reflect.ValueOf(value).Convert(v.Type())) }})
	}
	if ownerOf(path) == noInput {
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		if day, ok := v.Interface().(time.Time); ok {
			set(path, day.AddDate(0, 3, 0))
			return
		}
		for field := range v.Fields() {
			if field.Name != "_" {
				edits(t, path+"."+field.Name, v.FieldByIndex(field.Index),
					func(book reflect.Value) reflect.Value { return reach(book).FieldByIndex(field.Index) }, visit)
			}
		}
	case reflect.Slice, reflect.Array, reflect.Pointer:
		item := func(v reflect.Value) reflect.Value {
			if v.Kind() == reflect.Pointer {
				return v.Elem()
			}
			return v.Index(0)
		}
		switch {
		case v.Kind() == reflect.Pointer && v.IsNil():
			set(path, reflect.New(v.Type().Elem()).Interface())
		case v.Kind() == reflect.Slice && v.Len() == 0:
			set(path, reflect.MakeSlice(v.Type(), 1, 1).Interface())
		default:
			edits(t, path, item(v), func(book reflect.Value) reflect.Value { return item(reach(book)) }, visit)
		}
	case reflect.Bool:
		set(path, !v.Bool())
	case reflect.Int:
		set(path, v.Int()+1)
	case reflect.Uint64:
		set(path, v.Uint()+1)
	case reflect.Float64:
		set(path, v.Float()*0.999+1e-7)
	case reflect.String:
		set(path, cmp.Or(otherNames[path], v.String()+"x"))
	default:
		found := false
		for name, value := range otherValues() {
			if suffix, ok := strings.CutPrefix(name, path); ok {
				set(path+suffix, value)
				found = true
			}
		}
		if !found {
			t.Errorf("%s is of type %s: give it a value in otherValues", path, v.Type())
		}
	}
}

// otherNames are those of the fields that name something else in the book.
var otherNames = map[string]string{
	"Book.SCR.Charges.Fund": secondFund, "Book.ICS.Closing.Charges.Fund": secondFund, "Book.Revaluations.ID": "receivables",
}

const secondFund = "second"

// otherValues are those of the fields that hold an interface.
func otherValues() map[string]any {
	return map[string]any{
		"Book.ALM.LapseLaw":                    alm.Corridor{Alpha: -0.05, Beta: -0.01, Gamma: 0.01, Delta: 0.03, Max: 0.2},
		"Book.ALM.ExpectedRate":                alm.ExpectedFunc(func(alm.Past) float64 { return 0.02 }),
		"Book.ALM.Funds.Management.Target":     alm.PPBTarget{Level: 0.04, Years: 4},
		"Book.ALM.Funds.Management.Levers":     alm.LeverFunc(alm.Position.UsualLevers),
		"Book.ALM.Funds.Management.Allocation": alm.AllocationFunc(alm.Position.UsualWeights),
		"Book.Generator.Rates":                 esg.HullWhite{Reversion: 0.07, Volatility: 0.005},
		"Book.Generator.Rates(kind)":           esg.G2{A: 0.5, Sigma: 0.005, B: 0.05, Eta: 0.007},
		"Book.Generator.Inflation":             esg.InflationCurve{0.03},
		"Book.Generator.Inflation(kind)":       esg.ElasticInflation{Curve: esg.InflationCurve{0.02}, Elasticity: 0.5},
		"Book.Calibration.Model":               esg.G2{},
	}
}

// everyTable returns the full sample, with a row of every product in its first fund.
func everyTable(t *testing.T) study.Book {
	b := fullBook(t)
	f := &b.ALM.Funds[0]
	f.Retirement = b.ALM.Funds[1].Retirement[:1:1]
	f.OtherBusiness = []alm.OtherBusiness{{Cover: alm.Cover{ID: "flows"}, Reserve: 2e6,
		Central: slices.Repeat([]alm.CashFlow{{Benefits: 1e6}}, 3), Mortality: slices.Repeat([]alm.CashFlow{{Benefits: 1.1e6}}, 3)}}
	b.ALM.Continuance = slices.DeleteFunc(b.ALM.Continuance, func(c alm.Continuance) bool { return c.EntryAge != f.Disability[0].EntryAge })
	f.Disability = f.Disability[:1]
	for i := range b.ALM.Portfolios { // long ones are slow to compare
		p := &b.ALM.Portfolios[i]
		p.Lines = p.Lines[:1]
		p.Lines[0].Weight = 1
	}
	b.ALM.Funds[1] = alm.Fund{Name: secondFund, Rules: alm.DefaultRules(), Cash: 1e6}
	b.ICS.Buckets, b.ICS.Closing.Covers = bucketsOf(&b), []ics.Cover{{Groups: []int{0}, Category: 2}}
	b.Generator.Indices = slices.Insert(b.Generator.Indices, 0, esg.Index{Name: "unused", Volatility: 0.1})
	return b
}

// TestEveryInputBelongsToItsStep changes each field in turn, and compares the inputs that the steps reach.
// A new field fails it: give the field a step, and name it in owners.
func TestEveryInputBelongsToItsStep(t *testing.T) {
	from := everyTable(t)
	closing := must(study.Close(t.Context(), from, certain))(t)
	var tried, sound int
	edits(t, "Book", reflect.ValueOf(from), func(book reflect.Value) reflect.Value { return book }, func(e edit) {
		to := from.Clone()
		e.apply(reflect.ValueOf(&to).Elem())
		want, valid := ownerOf(e.path), to.Validate() == nil
		if want == "" {
			t.Errorf("%s belongs to no step", e.path)
			return
		}
		tried++
		p := between(&from, &to, false)
		var got []string
		inputs, book := p.stage(from), p.stage(from)
		for s := range unexplained {
			cash := p.at.ALM.Funds[0].Cash
			edited, err := p.take(t.Context(), s, closing, closing)
			if err != nil && valid {
				t.Fatalf("%s, step %s: %v", e.path, s, err)
			}
			if f := &to.ALM.Funds[0]; s <= newBusiness && p.at.ALM.Funds[0].Cash != cash { // it follows the reserves
				f.Cash = p.at.ALM.Funds[0].Cash
			} else if s == experience && strings.HasSuffix(e.path, "Account.Units") { // and the supports the units
				p.at.ALM.Funds[0].UnitSupports = edited.ALM.Funds[0].UnitSupports
				f.UnitSupports = edited.ALM.Funds[0].UnitSupports
			}
			nextInputs, nextBook := p.stage(p.at), p.stage(edited)
			if !nextInputs.equal(&inputs) || valid && !nextBook.equal(&book) {
				got = append(got, s.String())
			}
			inputs, book = nextInputs, nextBook
		}
		if end := p.end(); valid && !book.equal(&end) || !valid && !inputs.equal(&end) {
			got = append(got, unexplained.String())
		}
		if valid {
			sound++
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s shows in %q, want %q", e.path, got, want)
		}
	})
	if tried < 400 || sound < 300 {
		t.Errorf("tried %d fields, of which %d in a valid book: the walk is broken", tried, sound)
	}
}
