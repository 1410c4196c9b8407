package alm

import (
	"fmt"
	"strconv"
	"strings"
)

// goPath returns the Go expression of the faulty field, from the [Book] or the [Step].
func (e *FieldError) goPath() string {
	table := goName(goTables, e.Table)
	field, own := goFields[e.Table+"."+e.Field]
	if !own {
		field = goName(goFields, e.Field)
	}
	if e.Row >= 0 {
		table += fmt.Sprintf("[%d]", e.Row)
	}
	number, err := strconv.Atoi(strings.TrimLeft(e.Field, "pby_"))
	switch numbered := err == nil; {
	case e.Table == "mortality":
		table = fmt.Sprintf("Mortality[%d]", e.Column)
		if numbered {
			field = fmt.Sprintf("Generations, year of birth %d", number)
		}
		if e.Row >= 0 {
			field += fmt.Sprintf(", age %d", e.Row)
		}
	case e.Table == "lapse_bands" && (e.Field == "total" || e.Field == "partial"):
		table += fmt.Sprintf(".Rates[%d]", e.Column)
	case e.Table == "other_business" && strings.Contains(e.Field, "."):
		version, amount, _ := strings.Cut(e.Field, ".")
		field = fmt.Sprintf("%s[%d].%s", goName(goFields, version), e.Column, goName(goFields, amount))
	case e.Table == "returns":
		return table + ", " + e.Field // the name of an index
	case e.Table == "continuance" && numbered:
		field = fmt.Sprintf("Remaining[%d]", number)
	case e.Table == "parameters" && numbered:
		field = fmt.Sprintf("PPB[%d]", number-1)
	case e.Table == "parameters" && strings.HasPrefix(e.Field, "w_"):
		table = "Rules.Allocation[0]"
	case ofSecurity[e.Field] && isProtection(e.Table):
		table += ".Reinsurer"
	case e.Table == "retirement" && ofAnnuityTerms[e.Field]:
		table += ".Annuity"
	}
	path := table + "." + field
	if e.Fund >= 0 {
		path = fmt.Sprintf("Funds[%d].%s", e.Fund, strings.TrimPrefix(path, "."))
	}
	return strings.Trim(path, ".")
}

// goName returns the name in a list or, failing that, the same words in Go's spelling.
func goName(names map[string]string, name string) string {
	if listed, ok := names[name]; ok {
		return listed
	}
	var spelt strings.Builder
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' }) {
		spelt.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return spelt.String()
}

// The tables and fields whose Go names are other words. A test of package input checks them.
var (
	goTables = map[string]string{
		"parameters": "", "funds": "", "model_points": "Savings", "lapse": "Lapses", "allocation": "Rules.Allocation",
		"returns": "Step.Returns", "new_business": "Step.NewBusiness", "tpt": "Portfolios",
	}
	goFields = map[string]string{
		"pm": "Euro", "uc": "Units", "tmg": "Guarantee", "pb_rate": "ProfitShare", "unit_cost": "ContractCost",
		"load_euro": "EuroLoading", "exp_euro": "EuroExpense", "comm_euro": "EuroCommission",
		"load_uc": "UnitLoading", "exp_uc": "UnitExpense", "comm_uc": "UnitCommission",
		"tmg_years": "GuaranteeYears", "tmg_after": "GuaranteeAfter", "fee_uc": "UnitFee", "rebate_uc": "UnitRebate",
		"switch_uc": "SwitchToUnits", "switch_euro": "SwitchToEuro", "switch_dynamic": "DynamicSwitch",
		"life_catastrophe": "Catastrophe", "lapse_mass": "MassLapse", "ppb_release": "Rules.PPBRelease",
		"floor_death": "Floor.AtDeath", "floor_term": "Floor.AtTerm",
		"premium_uc": "PremiumToUnits", "load_premium": "PremiumLoading", "comm_premium": "PremiumCommission",
		"early_exit": "EarlyExits", "transfer": "Transfers", "load_annuity": "Loading", "exp_annuity": "PaymentExpense",
		"spouse_age": "Spouse.Age", "spouse_sex": "Spouse.Sex", "spouse_table": "Spouse.Table",
		"exp_claims": "ClaimsExpense", "exp_premium": "PremiumExpense", "funeral.lapse": "LapseRate",
		"pdd": "PDD", "call_date": "Call", "rate_type": "Floating", "foreign_curves.zero_rate": "Rates",
		"lx": "Survivors", "mortality.table": "Name", "mortality.shift": "Shifts",

		"alpha": "LapseLaw.Alpha", "beta": "LapseLaw.Beta", "gamma": "LapseLaw.Gamma", "delta": "LapseLaw.Delta",
		"dyn_min": "LapseLaw.Min", "dyn_max": "LapseLaw.Max",
		"bank_rating": "Bank.Rating", "bank_currency": "Bank.Currency", "bank_supervised": "Bank.Supervised",
		"rc": "CapitalisationReserve", "pre": "PRE", "carry": "Debit", "target_0": "TargetRate",
		"w_bond": "Bonds", "w_equity": "Equity", "w_property": "Property", "w_fund": "BondFunds",
		"uc_equity": "Rules.Units.Equity", "uc_property": "Rules.Units.Property", "uc_fund": "Rules.Units.BondFunds",
		"uc_equity_kind": "Rules.Units.EquityKind", "uc_fund_rating": "Rules.Units.BondFundRating",
		"uc_foreign_share": "Rules.Units.ForeignShare", "uc_foreign_currency": "Rules.Units.ForeignCurrency",
		"fund_maturity": "Rules.BondFundMaturity", "expected_spread": "Rules.ExpectedSpread",
		"target_memory": "Rules.TargetMemory", "exit_share": "Rules.ExitShare", "auto_gain": "Rules.AutoGain",
		"ppb_limit": "Rules.PPBLimit", "gain_limit": "Rules.GainLimit", "margin_limit": "Rules.MarginLimit",
		"ppb_cap": "Rules.PPBCap", "ppb_deadline": "Rules.PPBDeadline", "invest_expense": "Rules.InvestmentExpense",
		"expense_level": "Rules.ExpenseLevel", "expense_drift": "Rules.ExpenseDrift", "levy": "Rules.Levy",
		"invest_expense_base": "Rules.InvestmentExpenseBase", "fixed_runoff": "Rules.FixedRunOff",
		"premium_retention": "Rules.PremiumRetention",
		"share_fin":         "Rules.FinancialShare", "share_tech": "Rules.TechnicalShare", "pdd_threshold": "Rules.PDDThreshold",
	}
	ofSecurity     = map[string]bool{"": true, "kind": true, "rating": true, "currency": true}
	ofAnnuityTerms = map[string]bool{
		"technical_rate": true, "load_annuity": true, "pricing_table": true, "reversion": true, "payments": true,
		"exp_annuity": true, "in_advance": true, "spouse_age": true, "spouse_sex": true, "spouse_table": true,
	}
)
