package lookthrough

import (
	"cmp"
	"slices"

	"github.com/solvency/solvency/risk"
)

// Category returns the last two characters of the CIC, such as "21" for a corporate bond
// (Regulation 2023/894, Annex VI). It is "00" if the CIC has not the length of one.
func (l *Line) Category() string {
	if n := len(l.CIC); n == 2 || n == 4 {
		return l.CIC[n-2:]
	}
	return "00"
}

// IsFund reports whether the line is a share of an investment fund.
func (l *Line) IsFund() bool { return l.Category()[0] == '4' }

// Classify returns the class and kind of a line that is not looked through, and any doubt about them.
// The first match on its category applies:
//
//	13, 14       local authority if it is Guaranteed; else regional; corporate outside the EEA
//	12           government at step 0, else corporate
//	1x           in its state's currency, government (EEA) or other government; else foreign government
//	2x, 52, 54   covered; hybrid if 25, 28 or Subordinated; else corporate
//	6x           a securitisation, by its type
//	3x           unlisted for XL or XT; listed in the EEA or the OECD; else emerging
//	73, 74       deposit
//	7x, 8x, 9x   cash, loan, property
//	Ax to Fx     derivative
//	any other    unlisted equity
func (l *Line) Classify() (risk.Class, risk.Kind, Cause) {
	switch category := l.Category(); category[0] {
	case '1':
		if l.Country == "" && category != "12" && !(l.Guaranteed && isLocal(category)) {
			return risk.Debt, l.publicKind(category), NoCountry
		}
		return risk.Debt, l.publicKind(category), ""
	case '2':
		if category == "22" {
			return risk.Debt, l.corporateKind(category), IgnoredOption
		}
		return risk.Debt, l.corporateKind(category), ""
	case '3':
		return risk.Equity, l.equityKind(), ""
	case '4':
		return risk.Equity, risk.OtherEquity, UnknownFund
	case '5':
		if category == "52" || category == "54" {
			return risk.Debt, l.corporateKind(category), IgnoredOption
		}
	case '6':
		return risk.Debt, l.securitisationKind(), ""
	case '7':
		if category == "73" || category == "74" {
			return risk.Debt, risk.Deposit, ""
		}
		return risk.Cash, risk.Corporate, ""
	case '8':
		return risk.Debt, risk.Loan, ""
	case '9':
		return risk.Property, "", ""
	case 'A', 'B', 'C', 'D', 'E', 'F':
		return risk.Derivative, risk.Bilateral, ""
	}
	return risk.Equity, risk.OtherEquity, UnknownClass
}

func isLocal(category string) bool { return category == "13" || category == "14" }

func (l *Line) publicKind(category string) risk.Kind {
	inEEA := eeaCurrency(l.Country) != ""
	switch {
	case isLocal(category) && l.Guaranteed && (inEEA || l.Country == ""): // Regulation 2015/2011 lists no other
		return risk.LocalAuthority
	case isLocal(category) && inEEA:
		return risk.Regional
	case category == "12" && l.Rating == risk.AAA:
		return risk.Government
	case category == "12" || isLocal(category):
		return risk.Corporate
	case !isDomestic(l.Country, l.Currency):
		return risk.ForeignGovernment
	case inEEA:
		return risk.Government
	}
	return risk.OtherGovernment
}

func (l *Line) corporateKind(category string) risk.Kind {
	switch {
	case l.Covered:
		return risk.Covered
	case category == "25" || category == "28" || l.Subordinated:
		return risk.Hybrid
	}
	return risk.Corporate
}

func (l *Line) securitisationKind() risk.Kind {
	switch l.Securitisation {
	case "B":
		return risk.STSSenior
	case "C":
		return risk.STSJunior
	case "D":
		return risk.Resecuritisation
	}
	return risk.SecuritisationJunior
}

func (l *Line) equityKind() risk.Kind {
	switch place := l.CIC[:len(l.CIC)-2]; {
	case place == "XL" || place == "XT":
		return risk.OtherEquity
	case eeaCurrency(place) != "" || inOECD(place) || l.Zone == EEA || l.Zone == OECD:
		return risk.ListedEquity
	}
	return risk.EmergingEquity
}

// isOpaque reports whether Classify knew nothing of a line's risks.
func isOpaque(doubt Cause) bool { return doubt == UnknownFund || doubt == UnknownClass }

// exposure returns column 30, or the weight.
func (l *Line) exposure() float64 { return *cmp.Or(l.Exposure, &l.Weight) }

// underlyings are the risks to which a derivative is exposed.
type underlyings struct{ currency, equity, rates, credit bool }

// isOnRates reports whether a duration tells all the exposure of a derivative: a future or
// an option on rates or bonds, a swaption, a rate swap or a forward rate agreement.
func isOnRates(category string) bool {
	return slices.Contains([]string{"A2", "B2", "C2", "B6", "C6", "D1", "E1"}, category)
}

func (l *Line) underlyings() (u underlyings) {
	category := l.Category()
	switch category {
	case "A3", "B3", "C3", "D2", "D3", "E2":
		u.currency = true
	case "A1", "B1", "B4", "C1", "C4":
		u.equity = true
	}
	u.rates = l.Duration != nil && *l.Duration != 0
	u.credit = category[0] == 'F' && l.exposure() > 0
	return u
}
