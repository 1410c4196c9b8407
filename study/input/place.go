package input

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A BookFile is a book that remembers where each of its parts was read.
type BookFile struct {
	Book study.Book

	loader *loader
}

// Place tells an error of a run on the book in terms of its files. Some faults show only under one
// regime, or once the book is valued, and name a Go field: Place turns each into an [*Error] with the
// file, the row and the column or parameter. It returns any other error as it is.
func (f *BookFile) Place(err error) error {
	if f.loader == nil || err == nil {
		return err
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		var all []error
		for _, err := range joined.Unwrap() {
			all = append(all, f.Place(err))
		}
		return errors.Join(all...)
	}
	if placed := f.loader.locate(err); placed != nil {
		return placed
	}
	return err
}

// locate returns the place of an error of the calculation packages, or nil.
func (l *loader) locate(err error) *Error {
	if e := fault.Find(err); e != nil {
		if e.Field == "Insurer.Groups[].Region" {
			name, line := l.groupPlace(e.Index[0])
			return l.errorAt(name, line, "region", l.problem(e))
		}
		if o, ok := l.origin(e.Field); ok {
			placed := l.errorAt(o.table, l.rowOf(o, e.Index), o.name, l.problem(e))
			if o.table == curveName {
				placed.File = l.fileOf(curveName)
			}
			return placed
		}
	}
	if e, ok := errors.AsType[*alm.FieldError](err); ok {
		name, line, column, problem := l.placeOf(e)
		return l.errorAt(name, line, column, problem)
	}
	if e, ok := errors.AsType[*risk.ChargeError](err); ok {
		name, charges := chargesName, l.book.SCR.Charges
		if own := fault.Find(err); own != nil && own.Field == "ICS.Closing" {
			name, charges = "ics_charges", l.book.ICS.Closing.Charges
		}
		if e.Index >= 0 && e.Index < len(charges) && charges[e.Index].Item == e.Item {
			return l.placeCharge(name, err).(*Error)
		}
	}
	if e, ok := errors.AsType[*curve.SettingError](err); ok {
		if name, ok := curveSettings[e.Field]; ok {
			return &Error{File: l.fileName(parametersName), Row: l.stated[parameterOf{name, shared}], Field: name, Problem: e.Reason}
		}
		return l.curveFault(err)
	}
	if _, ok := errors.AsType[*curve.QuoteError](err); ok {
		return l.curveFault(err)
	}
	return nil
}

// An origin is a parameter, a column or, with no name, a table.
type origin struct{ table, name string }

func parameter(name string) origin { return origin{parametersName, name} }

// origins gives the place of each Go field that a fault can name once a book is read.
var origins = map[fault.Field]origin{
	"ALM.Horizon":                         parameter("horizon"),
	"LapseLaw":                            parameter("lapse_law"),
	"ALM.Funds[].Bonds[].Maturity":        {"bonds", "maturity"},
	"ALM.Funds[].Reinvestment[].Maturity": {reinvestmentName, "maturity"},

	"Curve.Quotes":     {curveName, ""},
	"Curve.UFR":        parameter("ufr"),
	"Curve.LLP":        parameter("llp"),
	"Review.VA.Spread": parameter("va_spread"),
	"Review.CSSR":      parameter("va_cssr"),

	"Generator.Rates":       parameter("rate_volatility"),
	"Generator.Indices":     {parametersName, "rate_reversion, with equity_volatility and property_volatility"},
	"LMM.Shift":             parameter("lmm_shift"),
	"Correlation.Nearest":   parameter("correlation_repair"),
	"Calibration.Swaptions": {swaptionsName, ""},
	"Calibration.Options":   {optionsName, ""},
	"Calibration.Spreads":   {spreadsName, ""},

	"SymmetricAdjustment":          parameter("symmetric_adjustment"),
	"Margin.Method":                parameter("risk_margin_method"),
	"Margin.Duration":              parameter("risk_margin_duration"),
	"Margin.Percentage":            parameter("risk_margin_share"),
	"Transitional.Base":            parameter("transitional_base"),
	"Transitional.Share":           parameter("transitional_share"),
	"Transitional.Cap":             parameter("transitional_cap"),
	"Transitional.Year":            parameter("year"),
	"NonLife":                      {"nonlife", ""},
	"NonLife[].Segment":            {"nonlife", "segment"},
	"NonLife[].AdverseDevelopment": {"nonlife", "adverse_development"},
	"NonLifeRunOff":                {"nonlife_run_off", ""},

	"ICS.LTFR":               parameter("ics_ltfr"),
	"LTFR":                   parameter("ics_ltfr"),
	"ICS.LastObserved":       parameter("ics_lot"),
	"ICS.Representative":     {icsSpreadsName, ""},
	"Adjustment.Own":         {icsSpreadsName, ""},
	"ICS.Buckets":            {icsBucketsName, ""},
	"ICS.Stressed":           {icsCurvesName, ""},
	"Stressed":               {icsCurvesName, ""},
	"ICS.Model":              {icsFactorsName, ""},
	"Model":                  {icsFactorsName, ""},
	"Model.Sigma":            {icsFactorsName, "sigma_level"},
	"Market.Quotes":          {curveName, ""},
	"Insurer.Currency":       parameter("currency"),
	"ConcentrationThreshold": parameter("ics_threshold"),
	"OwnFunds.LossAbsorbing": parameter("ics_loss_absorbing"),
	"OwnFunds.Limited":       parameter("restricted_tier1"),

	"Studies.Floor":                     parameter("levers_floor"),
	"Studies.Windows":                   parameter("history_windows"),
	"Studies.History":                   {historyName, ""},
	"Studies.History[].Quotes[].Weight": {historyName, "llfr_weight"},
	"Studies.Canton.AnnuityShare":       {cantonName, "per_annuity_share"},
	"Studies.NewBusiness.Fund":          {newBusinessName, "fund"},
	"Studies.Canton":                    {cantonName, ""},
	"Canton.Policies":                   {cantonName, "policies"},
	"Canton.SavingsUnder":               {cantonName, "savings_under"},

	"OwnFunds.Participations":  parameter("participations"),
	"SCR.OwnFunds.Restricted":  parameter("restricted_tier1"),
	"SCR.OwnFunds.Tier2":       parameter("tier2"),
	"SCR.OwnFunds.Tier3":       parameter("tier3"),
	"ICS.Closing.ForeignRates": {foreignCurvesName, ""},
	"ForeignCurves[].Rates":    {foreignCurvesName, "zero_rate"},
	"ForeignRates[].Up":        {foreignCurvesName, "level_up"},
	"ForeignRates[].Down":      {foreignCurvesName, "level_down"},
}

// lists gives the table behind each list whose other fields are spelt as its columns.
var lists = map[string]string{
	"OtherAssets": otherAssetsName, "Revaluations": revaluationsName, "OtherLiabilities": otherLiabilitiesName,
	"Subordinated": subordinatedName, "Lending": lendingName,
	"ForeignCurves": foreignCurvesName, "ForeignRates": foreignCurvesName,
	"Studies.Sensitivities": sensitivitiesName, "Studies.Situations": situationsName, "Studies.Reverse": reverseName,
	"Studies.Plan": planName, "Studies.Levers": leversName, "Studies.History": historyName,
}

// alternatives are the fields that one of several parameters may have set.
var alternatives = map[fault.Field][]string{
	"LastObserved": {"ics_lot", "llp"},
	"Rates":        {"rate_volatility", "g2_sigma", "rate_model"},
}

// curveSettings gives the parameter behind each field of a [curve.SettingError].
var curveSettings = map[string]string{
	"UFR": "ufr", "LLP": "llp", "CRA": "cra", "VA": "va", "Method": "curve_method", "Alpha": "curve_alpha",
	"Convergence": "curve_convergence", "Tolerance": "curve_tolerance", "Coupons": "curve_coupons",
	"Shift": "curve_shift", "LLFR": "curve_llfr", "MaxRate": "curve_max_rate",
	"Spread": "va_spread", "CountrySpread": "va_country_spread", "CountryDebt": "va_country_debt",
	"Specific": "va_specific", "CSSR": "va_cssr",
}

func (l *loader) origin(f fault.Field) (origin, bool) {
	if f == "Quotes" {
		return origin{curveName, l.rateColumn}, true
	}
	if names, ok := alternatives[f]; ok {
		return parameter(names[max(0, slices.IndexFunc(names, l.given))]), true
	}
	if o, ok := origins[f]; ok {
		return o, true
	}
	list, field, _ := strings.Cut(string(f), "[].")
	name, ok := lists[list]
	return origin{name, columnOf(fault.Field(field))}, ok
}

func (l *loader) fileOf(table string) string {
	if table == curveName {
		return cmp.Or(l.workbook, l.fileName(table))
	}
	return l.fileName(table)
}

// rowOf returns the line of a parameter or of an item. Two positions are a fund and an item of it.
func (l *loader) rowOf(o origin, index []int) int {
	switch {
	case o.table == parametersName:
		return l.stated[parameterOf{o.name, shared}]
	case o.table == cantonName, o.table == newBusinessName: // they have one row
		return l.line(o.table, shared, 0)
	case len(index) == 1:
		return l.line(o.table, shared, index[0])
	case len(index) == 2:
		return l.line(o.table, index[0], index[1])
	}
	return 0
}

// groupPlace returns the table and the line of a group of policies, counted as [risk.Insurer] does.
func (l *loader) groupPlace(group int) (name string, line int) {
	for fund := range l.book.ALM.Funds {
		for row := range l.book.ALM.Funds[fund].PolicyRows() {
			if group == 0 {
				return row.Table, l.line(row.Table, fund, row.Row)
			}
			group--
		}
	}
	return modelPointsName, 0
}

// problem tells an error of a calculation package with the names that the book's files use.
func (l *loader) problem(err error) string {
	return fault.Problem(err, func(f fault.Field) string {
		switch o, ok := l.origin(f); {
		case strings.HasPrefix(string(f), "Rules."):
			return "a rule set written in Go"
		case !ok:
			return columnOf(f)
		case o.table == parametersName:
			return "the parameter " + o.name
		case o.name == "":
			return "the table " + o.table
		default:
			return "the column " + o.name
		}
	})
}

var wordStart = regexp.MustCompile(`([a-z])([A-Z])`)

// columnOf returns the column of a field of a row: its last name, in the spelling of files.
func columnOf(f fault.Field) string {
	name := string(f[strings.LastIndexByte(string(f), '.')+1:])
	return strings.ToLower(wordStart.ReplaceAllString(name, "${1}_$2"))
}

// rowFault returns the column and the problem of an error about one row of a table.
// The column is empty unless the error names a field for which the table has one.
func (l *loader) rowFault(name string, err error) (column, problem string) {
	if e := fault.Find(err); e != nil {
		all := Tables()
		i := slices.IndexFunc(all, func(t Table) bool { return t.Name == name })
		if column := columnOf(e.Field); i >= 0 && slices.Contains(names(all[i].Columns), column) {
			return column, l.problem(e)
		}
	}
	return "", l.problem(err)
}
