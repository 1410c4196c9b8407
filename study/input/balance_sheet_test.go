package input

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/lookthrough"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

const inventoryText = "12_CIC,14_Code,17b,19,21,22,24,25,32,33,37,38,39,40,42,43,45,46_Issuer,49_Group,52,57,59,book,pdd,income_yield" +
	" / FR13,region,,1000,EUR,,1012,1000,Fixed,3,,0,2031-08-05,Sinkable,,,,Region,,FR,Y,1,990,," +
	" / XT72,account,L,,USD,,20,,,,,,,,,,,Bank,,FR,,2,20,," +
	" / FR31,share,,,EUR,,500,,,,,,,,,,,Maker,,FR,,,300,100,0.03" +
	" / XT91,tower,,,EUR,,700,,,,,,,,,,,,,FR,,,650,,0.04" +
	" / LU42,inner,,,EUR,,800,,,,,,,,,,,Manager,,LU,,,780,," +
	" / US21,note,A,2000,USD,2020,1818,1800,Floating,5.5,1.25,4,2030-05-25,Bullet,Cal,2027-12-31,101,Branch,Parent,US,,3,1790,,"

// realDraft is a small book with a row in each table of a real balance sheet.
func realDraft() draft {
	return shortDraft().set("date=31/12/2025", "year", "uc_equity", "uc_property", "uc_fund", "uc_equity_kind", "uc_fund_rating",
		"uc_foreign_share", "uc_foreign_currency").
		with(bondsName, "id,nominal,coupon,maturity,book,market,accrued,frequency,redemption,rate_type,margin,call_date,call_price,kind,issuer,cqs"+
			" / plain,2.5e9,0.03,2033-12-31,2.5e9,2.49e9,,,,,,,,government,State,1"+
			" / perpetual,1e8,0.05,Perpetual,1e8,1e8,,,,,,5Y,,hybrid,Bank,3"+
			" / loan,4e9,0.035,7.25,4e9,4.01e9,3e7,2,annuity,,,,,corporate,Builder,9"+
			" / floater,1e8,0.03,25/05/2030,1e8,1e8,1e5,4,,floating,0.008,2028-05-25,100.5%,corporate,Maker,2").
		with(indexLinesName, "id,class,cost,market,kind,issuer,rating,purpose,pooled,contents,duration,spread_duration"+
			" / stake,equity,1e7,2e7,unlisted,Bank,,deducted,,,,"+
			" / shares,equity,4e8,5e8,listed,Index,,,1,,,"+
			" / balanced,equity,1e8,1e8,,,,,,outer,,"+
			" / money,fund,1e8,1e8,corporate,Money,A,,,,0,0.5").
		with(bankAccountsName, "id,amount,issuer,cqs,currency / dollars,1e6,Bank,2,USD").
		with(tptName, "1,6,12,14,21,26,30,33,39,46,52,59,65,90,rolled"+
			" / outer,2025-12-31,LU42,inner,EUR,0.4,,,,,,,,,"+
			" / inner,2025-11-28,FR11,OAT,EUR,1,,2.75,2032-05-25,State,FR,1,,5.8,1"+
			" / outer,2025-12-31,US31,share,USD,0.59,,,,Maker,US,,,,"+
			" / outer,2025-12-31,XLE2,forward,USD,0.01,-0.59,,2026-03-14,Bank,FR,2,Y,0,").
		with(inventoryName, inventoryText).
		with(unitSupportsName, "id,class,value,kind,contents,duration / mixed,,1.2e9,,outer, / cash,cash,4e7,,, / bonds,fund,9e8,corporate,,4").
		with(derivativesName, "id,type,nominal,strike,maturity,start,tenor,market,book,currency,rolled,issuer,rating,risk_mitigation"+
			" / floor,floor,1e8,0,3,2025-06-30,,1e4,,,,Bank,A,0"+
			" / forward,fx_forward,-1e7,,2026-03-31,,,-1e4,,USD,1,Bank,A,"+
			" / cap,cap,1e9,3.5%,2029-06-30,1,10,8e6,5e6,,,Bank,A,").
		with(foreignCurvesName, "currency,maturity,zero_rate,mean_reversion,level_up,level_down"+
			" / USD,2,0.041,0.04,0.055,0.03 / USD,1,0.042,0.04,0.056,0.031").
		with(otherAssetsName, "id,class,value,issuer,rating / swaption,derivative,1e6,Bank,A").
		with(revaluationsName, "id,scenario,change,regime / swaption,interest_up,2e6,SII-2027 / swaption,interest_down,-5e5,").
		with(otherLiabilitiesName, "id,kind,value,book,duration,currency / tax,payable,1e7,,, / deposit,Reinsurer deposit,5e7,0,6,USD").
		with(subordinatedName, "id,tier,nominal,coupon,maturity,issue_spread,frequency,book / notes,2,1e8,0.04,2032-06-30,0.02,2,9.9e7").
		with(lendingName, "issuer,cqs,value,collateral / Bank,2,1e8,9e7")
}

func loaded(t *testing.T, d draft) study.Book {
	t.Helper()
	f, err := d.read(t)
	if err != nil {
		t.Fatal(err)
	}
	return f.Book
}

func TestRealBalanceSheetIsReadAndSaved(t *testing.T) {
	b := loaded(t, realDraft())
	if len(b.Warnings) > 0 {
		t.Errorf("got the warnings %q", b.Warnings)
	}
	if slices.Contains(b.Defaults, "bonds.rating: unrated") {
		t.Error("cqs gives the ratings, which are listed as a default")
	}
	f := &b.ALM.Funds[0]
	if b.ALM.Year != 2025 || !b.ALM.Date.Equal(time.Date(2025, 12, 31, 0, 0, 0, 0, time.UTC)) || f.Cash != 23409000-20 {
		t.Errorf("got the year %d, the date %v and cash of %v", b.ALM.Year, b.ALM.Date, f.Cash)
	}
	bank := risk.Security{Issuer: "Bank", Rating: risk.A}
	// From 31 December, 25 May is 145 days on, or 146 in a leap year; 5 August is 217, and 30 June 181.
	years := func(whole, days, inYear float64) float64 { return whole + days/inYear }
	want := alm.Fund{
		Bonds: []alm.Bond{
			{ID: "plain", Nominal: 2.5e9, Coupon: 0.03, Maturity: 8, Book: 2.5e9, Market: 2.49e9,
				Security: risk.Security{Kind: risk.Government, Issuer: "State", Rating: risk.AA}},
			{ID: "perpetual", Nominal: 1e8, Coupon: 0.05, Maturity: 50, Book: 1e8, Market: 1e8, Call: 5,
				Security: risk.Security{Kind: risk.Hybrid, Issuer: "Bank", Rating: risk.BBB}},
			{ID: "loan", Nominal: 4e9, Coupon: 0.035, Term: 7.25, Book: 4e9, Market: 4.01e9, Accrued: 3e7, Frequency: 2,
				Redemption: alm.EqualPayments, Security: risk.Security{Kind: risk.Corporate, Issuer: "Builder", Rating: risk.Unrated}},
			{ID: "floater", Nominal: 1e8, Coupon: 0.03, Term: years(4, 145, 365), Book: 1e8, Market: 1e8, Accrued: 1e5, Frequency: 4,
				Floating: true, Margin: 0.008, Call: years(2, 146, 366), CallPrice: 1.005,
				Security: risk.Security{Kind: risk.Corporate, Issuer: "Maker", Rating: risk.A}},
			{ID: "region", Nominal: 1000, Coupon: 0.03, Term: years(5, 217, 365), Book: 990, Market: 1000, Accrued: 12,
				Redemption: alm.EqualPrincipal, Security: risk.Security{Kind: risk.LocalAuthority, Issuer: "Region", Rating: risk.AA}},
			{ID: "note", Nominal: 1800, Coupon: 0.055, Term: years(4, 145, 365), Book: 1790, Market: 1800, Accrued: 18, Frequency: 4,
				Floating: true, Margin: 0.0125, Call: 2, CallPrice: 1.01,
				Security: risk.Security{Kind: risk.Corporate, Issuer: "Parent", Rating: risk.BBB, Currency: "USD"}},
		},
		IndexLines: []alm.IndexLine{
			{ID: "share", Class: alm.Equity, Cost: 400, PDD: 100, Market: 500, IncomeYield: 0.03, Pooled: true,
				Security: risk.Security{Kind: risk.ListedEquity, Issuer: "Maker"}},
			{ID: "tower", Class: alm.Property, Cost: 650, Market: 700, IncomeYield: 0.04, Pooled: true, Security: risk.Security{Issuer: "tower"}},
			{ID: "inner", Class: alm.BondFund, Cost: 780, Market: 800, Pooled: true, FundTerms: alm.FundTerms{Contents: "inner"}},
		},
		BankAccounts: []alm.BankAccount{
			{ID: "account", Amount: -20, Security: risk.Security{Kind: risk.Corporate, Issuer: "Bank", Rating: risk.A, Currency: "USD"}}},
		Derivatives: []alm.Derivative{
			{ID: "cap", Type: alm.RateCap, Nominal: 1e9, Strike: 0.035, Maturity: years(3, 181, 365), Start: 1, Tenor: 10, Market: 8e6, Book: 5e6, Security: bank}},
	}
	got := alm.Fund{Bonds: f.Bonds, IndexLines: f.IndexLines[4:], BankAccounts: f.BankAccounts[1:], Derivatives: f.Derivatives[2:]}
	if path, differ := deep.Diff(got, want); differ {
		t.Errorf("the fund differs at %s", path)
	}
	if floor := f.Derivatives[0]; floor.Start != 0 || floor.RiskMitigation == 0 || floor.RiskMitigation > 1e-20 {
		t.Errorf("a floor that has started, with no risk mitigation, is read as %+v", floor)
	}
	if got := b.ICS.Closing.ForeignRates[0].Up; !slices.Equal(got, []float64{0.056, 0.055}) {
		t.Errorf("got the rates %v in the scenario up", got)
	}
	b.Defaults = nil
	for _, name := range []string{"book", "book.xlsx"} {
		again := must(Read(t.Context(), saved(t, name, b)))
		again.Defaults = nil
		sameBook(t, again, b)
	}
}

// The days are counted on a calendar.
func TestTimes(t *testing.T) {
	for _, c := range []struct {
		date, maturity string
		want           float64
		year           int
	}{
		{"2025-12-31", "2030-12-31", 5, 2025},
		{"2025-12-31", "20300525", 4.397260274, 2025},
		{"2026-03-31", "2026-06-30", 0.2493150685, 2025},
		{"2026-06-30", "15/03/2028", 1.707650273, 2025},
		{"2026-09-30", "18M", 1.5, 2026},
		{"2025-12-31", "9999-12-31", 50, 2025},
		{"", "31/12/9999", 50, 0},
		{"", "9999", 50, 0},
		{"", "6.999999999999999", 7, 0},
	} {
		d := shortDraft().set("year").cell(bondsName, 2, "maturity", c.maturity)
		if c.date != "" {
			d = d.set("date=" + c.date)
		}
		b := loaded(t, d).ALM
		bond := b.Funds[0].Bonds[0]
		if math.Abs(bond.Years()-c.want) > 1e-9 || (bond.Term == 0) != (c.want == math.Round(c.want)) || b.Year != c.year {
			t.Errorf("%s from %s: got %d and %v in the year %d", c.maturity, c.date, bond.Maturity, bond.Term, b.Year)
		}
	}
}

func TestFaultsOfARealBalanceSheet(t *testing.T) {
	d := realDraft()
	for want, d := range map[string]draft{
		"bonds.csv, row 2, maturity: got the date 2033-12-31, and the book has no valuation date": shortDraft().
			cell(bondsName, 2, "maturity", "2033-12-31").cell(bondsName, 3, "maturity", "2034-12-31"),
		"year: got 2024, but date is 2025-12-31":                                                     d.set("year=2024"),
		"participations: got 0, want at least the 2e+07":                                             d.set("participations=0"),
		"subordinated.csv, row 2, tier: got 2, and the parameter tier2":                              d.set("tier2=5"),
		"bonds.csv, row 2, maturity: got \"2025-12-31\", want a day after":                           d.cell(bondsName, 2, "maturity", "2025-12-31"),
		"bonds.csv, row 2, maturity: got \"soon\", want a number of years":                           d.cell(bondsName, 2, "maturity", "soon"),
		"bonds.csv, row 2, maturity: got 0":                                                          d.cell(bondsName, 2, "maturity", "0"),
		"bonds.csv, row 2, call_date: got \"0\"":                                                     d.cell(bondsName, 2, "call_date", "0"),
		"bonds.csv, row 2, call_date: got 9":                                                         d.cell(bondsName, 2, "call_date", "9"),
		"bonds.csv, row 2, call_price: ":                                                             d.cell(bondsName, 2, "call_price", "1.02"),
		"bonds.csv, row 2, cqs: got 1, but the rating A is step 2":                                   d.cell(bondsName, 2, "rating", "A-"),
		"bonds.csv, row 2, cqs: got \"7\"":                                                           d.cell(bondsName, 2, "cqs", "7"),
		"bonds.csv, row 2, accrued: ":                                                                d.cell(bondsName, 2, "accrued", "1.01e8"),
		"bonds.csv, row 2, frequency: got \"3\"":                                                     d.cell(bondsName, 2, "frequency", "3"),
		"bonds.csv, row 5, rate_type: ":                                                              d.cell(bondsName, 5, "indexed", "1"),
		"index_lines.csv, row 4, contents: ":                                                         d.cell(indexLinesName, 4, "contents", "other"),
		"index_lines.csv, row 4, duration: ":                                                         d.cell(indexLinesName, 4, "duration", "3"),
		"unit_supports.csv, row 3, class: the cell is empty":                                         d.cell(unitSupportsName, 3, "class", ""),
		"derivatives.csv, row 4, strike: it is missing":                                              d.cell(derivativesName, 4, "strike", ""),
		"derivatives.csv, row 4, maturity: ":                                                         d.cell(derivativesName, 4, "maturity", "5"),
		"derivatives.csv, row 4, start: ":                                                            d.cell(derivativesName, 4, "start", "3.9"),
		"derivatives.csv, row 4, market: ":                                                           d.cell(derivativesName, 4, "market", "-1"),
		"derivatives.csv, row 3, currency: ":                                                         d.cell(derivativesName, 3, "currency", ""),
		"revaluations.csv, row 3, id: got \"cap\", want the id of one row of the table other_assets": d.cell(revaluationsName, 3, "id", "cap"),
		"revaluations.csv, row 3, scenario: got \"rates\"":                                           d.cell(revaluationsName, 3, "scenario", "rates"),
		"revaluations.csv, row 3, scenario: got \"interest_up\"":                                     d.cell(revaluationsName, 3, "scenario", "interest_up"),
		"foreign_curves.csv, row 2, maturity: got 3, want a row for 2":                               d.cell(foreignCurvesName, 2, "maturity", "3"),
		"foreign_curves.csv, row 2, level_up: it is missing":                                         d.cell(foreignCurvesName, 2, "level_up", ""),
		"foreign_curves.csv, row 2, currency: got \"EUR\"":                                           d.with(foreignCurvesName, "currency,maturity,zero_rate / EUR,1,0.02"),
		"other_liabilities.csv, row 3, value: got \"-1\"":                                            d.cell(otherLiabilitiesName, 3, "value", "-1"),
		"other_liabilities.csv, row 3, duration: got 60":                                             d.cell(otherLiabilitiesName, 3, "duration", "60"),
		"lending.csv, row 2, collateral: got -1":                                                     d.cell(lendingName, 2, "collateral", "-1"),

		"tpt.csv, row 3, 14_identification_code: portfolio \"outer\" is inside itself": d.
			cell(tptName, 3, "12", "LU41").cell(tptName, 3, "14", "outer"),
		"tpt.csv, row 3, 26_valuation_weight: the weights of portfolio \"inner\" add up to 0.9": d.cell(tptName, 3, "26", "0.9"),
		"tpt.csv, row 4, 26_valuation_weight: got \"N/A\"":                                      d.cell(tptName, 4, "26", "N/A"),
		"tpt.csv, row 3, 39_maturity_date: the line has neither":                                d.cell(tptName, 3, "39", "").cell(tptName, 3, "90", ""),
		"tpt.csv, row 4, 21_quotation_currency: got \"DOLLAR\"":                                 d.cell(tptName, 4, "21", "dollar"),
		"tpt.csv, row 4, 6_valuation_date: portfolio \"outer\"":                                 d.cell(tptName, 4, "6", "2025-09-30"),
		"tpt.csv, row 4, rolled: portfolio \"outer\"":                                           d.cell(tptName, 4, "rolled", "1"),
		"tpt.csv, row 2, 1_portfolio_identifying_data: portfolio \"outer\" is also in other.csv": d.
			with(lookThroughName, "file / other.csv").with("other", "1,12,21,26 / outer,XT72,EUR,1"),
		"other.csv, row 1, 26_valuation_weight: the column is missing": d.
			with(lookThroughName, "file / other.csv").with("other", "1_Fund,12_CIC,21_Currency / third,XT72,EUR"),
		"look_through.csv, row 2, file: got \"../other.csv\", want a file in the book's folder": d.with(lookThroughName, "file / ../other.csv"),

		"inventory.csv, row 4, 12_cic: got \"XLD1\", which is a derivative: enter it in the table derivatives": d.
			cell(inventoryName, 4, "12_CIC", "XLD1"),
		"inventory.csv, row 7, 33_coupon_rate: ":              d.cell(inventoryName, 7, "33", "55"),
		"inventory.csv, row 7, 25_clean_market_valuatio":      d.cell(inventoryName, 7, "25", "1500"),
		"inventory.csv, row 7, 22_market_valuation_in_q":      d.cell(inventoryName, 7, "22", ""),
		"inventory.csv, row 2, 33_coupon_rate: it is missing": d.cell(inventoryName, 2, "33", ""),
		"inventory.csv, row 2, 19_nominal_amount: ":           d.cell(inventoryName, 2, "19", ""),
		"inventory.csv, row 2, 39_maturity_date: ":            d.cell(inventoryName, 2, "39", "2025-01-01"),
		"inventory.csv, row 5, book: got -650":                d.cell(inventoryName, 5, "book", "-650"),
	} {
		if _, err := d.read(t); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v\nwant only %s", err, want)
		}
	}
}

func TestWarningsOfARealBalanceSheet(t *testing.T) {
	d := realDraft()
	for want, d := range map[string]draft{
		"uc_equity: it has no effect, since unit_supports.csv replaces that mix (2 rows in all)": d.set("uc_equity=0.5", "uc_fund=0.5"),
		"reserves, PPB, rc, pre and other liabilities, so its capital is negative":               d.cell(otherLiabilitiesName, 2, "value", "3e9"),
		"bonds.csv, row 4, market: with a coupon of 3.5%, it implies a spread of":                d.cell(bondsName, 4, "market", "1.5e9"),
		"tpt.csv, row 3, 26_valuation_weight: portfolio \"inner\" adds up to 0.99":               d.cell(tptName, 3, "26", "0.99"),
		"tpt.csv, row 3, 6_valuation_date: portfolio \"inner\" is dated 2025-09-29":              d.cell(tptName, 3, "6", "2025-09-29"),
		"tpt.csv, row 3, 90_modified_duration: the duration is missing":                          d.cell(tptName, 3, "90", "58"),
		"tpt.csv, row 3, 59_credit_quality_step: got \"8\"":                                      d.cell(tptName, 3, "59", "8"),
		"other.csv, row 2, 1_portfolio_identifying_data: no line of the book has \"third\"": d.
			with(lookThroughName, "file / other.csv").with("other", "1,12,21,26 / third,XT72,EUR,1"),
		"inventory.csv, row 6, 14_identification_code: the contents of this fund are not given": d.cell(inventoryName, 6, "14_Code", "x"),
		"inventory.csv, row 2, 33_coupon_rate: every coupon is below 0.1%": d.
			cell(inventoryName, 2, "33", "0.03").cell(inventoryName, 2, "25", "").
			cell(inventoryName, 7, "33", "0.055").cell(inventoryName, 7, "25", ""),
		"inventory.csv, row 2, 32_interest_rate_type: a Variable rate":                          d.cell(inventoryName, 2, "32", "Variable"),
		"inventory.csv, row 7, 32_interest_rate_type: a Variable rate":                          d.cell(inventoryName, 7, "32", "Variable"),
		"inventory.csv, row 2, 37_interest_rate_margin: it has no effect":                       d.cell(inventoryName, 2, "37", "0.5"),
		"inventory.csv, row 7, 43_call_put_date: it is missing, or not between":                 d.cell(inventoryName, 7, "43", "2020-01-01"),
		"inventory.csv, row 2, 14_identification_code: \"plain\" is also on row 2 of bonds.csv": d.cell(inventoryName, 2, "14_Code", "plain"),
	} {
		if got := loaded(t, d).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q\nwant only %s", got, want)
		}
	}
}

func TestInventoryAloneAndCashInAccounts(t *testing.T) {
	d := realDraft().with(bondsName, "").with(indexLinesName, "").set("cash", "w_bond", "w_equity", "w_property", "w_fund")
	f := loaded(t, d).ALM.Funds[0]
	if len(f.Bonds) != 2 || len(f.IndexLines) != 3 || f.Cash != 1e6-20 {
		t.Errorf("got %d bonds, %d index lines and cash of %v", len(f.Bonds), len(f.IndexLines), f.Cash)
	}
}

func TestRatesOfTheInventory(t *testing.T) {
	base := realDraft().cell(inventoryName, 2, "25", "") // no accrued interest
	variable, blank := base.cell(inventoryName, 2, "32", "Variable"), base.cell(inventoryName, 2, "33", "")
	for name, c := range map[string]struct {
		d              draft
		floating       bool
		coupon, margin float64
	}{
		"with a margin": {variable.cell(inventoryName, 2, "37", "0.5"), true, 0.03, 0.005},
		"with an index": {variable.cell(inventoryName, 2, "34", "EUR003M"), true, 0.03, 0},
		"zero coupon":   {d: blank.cell(inventoryName, 2, "32", "Zero coupon")},
		"bill":          {d: blank.cell(inventoryName, 2, "12_CIC", "FR15")},
	} {
		b := loaded(t, c.d)
		bonds := b.ALM.Funds[0].Bonds
		if got := bonds[len(bonds)-2]; got.Floating != c.floating || got.Coupon != c.coupon || got.Margin != c.margin || len(b.Warnings) > 0 {
			t.Errorf("%s: got the warnings %q for %+v", name, b.Warnings, got)
		}
	}
}

func TestLiabilityTurnsTheExposureWithTheWeight(t *testing.T) {
	d := realDraft().with(lookThroughName, "file / other.csv").with("other",
		"1,12,17b,21,26,30 / p,XT72,A,EUR,1.02,1.02 / p,DEA1,L,EUR,0.01,0.5 / p,DEA1,L,EUR,-0.01,0.5")
	portfolios := loaded(t, d).ALM.Portfolios
	lines := portfolios[slices.IndexFunc(portfolios, func(p lookthrough.Portfolio) bool { return p.ID == "p" })].Lines
	if unsigned, signed := lines[1], lines[2]; unsigned.Weight != -0.01 || *unsigned.Exposure != -0.5 || *signed.Exposure != 0.5 {
		t.Errorf("got exposures of %v and %v, want -0.5 where the file gives no sign, and 0.5", *unsigned.Exposure, *signed.Exposure)
	}
}
