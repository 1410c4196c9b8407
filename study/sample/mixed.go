package sample

import (
	"math"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// What the mixed insurer adds to the savings one, in euros.
const (
	generalAnnuities = 12e6  // a year
	addedAssets      = 330e6 // that back them and the protection covers

	cantonEuroReserves  = 700e6
	cantonUnitReserves  = 500e6
	cantonAnnuities     = 8e6 // a year
	cantonProfitReserve = 24e6
	cantonAssets        = 1020e6
)

// The names of its mortality tables.
const (
	populationTable = "population"
	annuitantTable  = "annuitants"
	pricingTable    = "annuity pricing"
)

// Mixed returns a synthetic French mixed insurer at 31 December 2025, in euros. Its general
// fund is that of [Savings], with floors on some units, annuities and partly reinsured
// protection. A ring-fenced canton holds its retirement plans (PER) and their annuities.
//
// points and bonds are the numbers of savings model points and of bonds in the general fund.
// The other tables grow with them, and the totals do not.
//
// Its annuitants and its men follow the [alm.Makeham] approximations, which are no
// regulatory tables. Every result on it says so.
func Mixed(points, bonds int) (study.Book, error) {
	b, err := Savings(points, bonds)
	if err != nil {
		return study.Book{}, err
	}
	swaps, err := liquid(b.Curve)
	if err != nil {
		return study.Book{}, err
	}
	if b.ALM.Mortality, err = mortalityTables(); err != nil {
		return study.Book{}, err
	}
	few := max(1, points/50)
	general := &b.ALM.Funds[0]
	addFloors(general.Savings)
	general.Annuities = annuities(newDice(3), "A", 2*few, generalAnnuities, 0.015)
	general.TermDeath, general.Funeral, general.Disability = termDeath(few), funeral(few), disability(few)
	general.Bonds = bondLines(bonds, 0.747*bookAssets+addedAssets, swaps)
	b.ALM.Funds = append(b.ALM.Funds, canton(general, few, max(1, bonds/5), swaps))
	b.ALM.Continuance = continuance()

	b.Name = "Synthetic French mixed insurer at 2025-12-31, on approximate mortality (Makeham)"
	b.SCR.Charges = []risk.Charge{{Item: "health_catastrophe", Gross: 0.5e6}} // illustrative
	b.ICS.Closing.Charges = []risk.Charge{{Item: "terrorism", Gross: 3e6}}    // likewise
	b.SCR.RingFencing = scr.RingFenced
	b.SCR.Premiums, b.SCR.UnitLinkedExpenses = &scr.Premiums{Life: 640e6, LifeBefore: 600e6}, new(8.5e6)
	return b, nil
}

// mortalityTables price annuities for both sexes on the women's table, the more prudent one.
func mortalityTables() ([]alm.MortalityTable, error) {
	women := alm.TF0002()
	women.Name, women.Sex = populationTable, alm.Female
	tables := []alm.MortalityTable{women}
	for _, t := range []struct {
		name, like string
		sex        alm.Sex
	}{{populationTable, "TH00-02", alm.Male}, {annuitantTable, "TGF05", alm.Female}, {annuitantTable, "TGH05", alm.Male}, {pricingTable, "TGF05", ""}} {
		m, err := alm.Makeham(t.like)
		if err != nil {
			return nil, err
		}
		m.Name, m.Sex = t.name, t.sex
		tables = append(tables, m)
	}
	return tables, nil
}

// addFloors guarantees some units on death, and fewer at a term.
func addFloors(points []alm.ModelPoint) {
	for i := range points {
		switch p := &points[i]; {
		case i%40 == 1 && p.Units > 0:
			p.Term, p.Floor.AtTerm = 8, round(0.8*p.Units, 2)
		case i%4 == 0:
			p.Floor.AtDeath = round(0.9*p.Units, 2)
		}
	}
}

// canton returns the fund of the retirement plans, managed much as the general fund is.
func canton(general *alm.Fund, few, bonds int, swaps curve.Curve) alm.Fund {
	f := alm.Fund{
		Name:       "PER",
		Retirement: plans(4 * few),
		Annuities:  annuities(newDice(5), "PA", few, cantonAnnuities, 0),
		Bonds:      bondLines(bonds, 0.747*cantonAssets, swaps),
		IndexLines: indexLines(),
		Cash:       math.Round(0.003 * cantonAssets),
		Bank:       general.Bank,

		CapitalisationReserve: 10e6,
		TargetRate:            new(0.026),
		FixedExpenses:         2e5,
		Reinvestment:          slices.Clone(general.Reinvestment),
		Rules:                 general.Rules,
	}
	f.Rules.PPBDeadline, f.Rules.Allocation = 15, slices.Clone(general.Rules.Allocation)
	f.Reinvestment[0].Maturity = 20
	for i := range f.Bonds {
		f.Bonds[i].ID = "P" + f.Bonds[i].ID
	}
	for i := range f.IndexLines {
		l := &f.IndexLines[i]
		l.Cost, l.Market = math.Round(l.Cost*cantonAssets/bookAssets), math.Round(l.Market*cantonAssets/bookAssets)
	}
	f.PPB = slices.Repeat([]float64{cantonProfitReserve / 12}, 12)
	return f
}
