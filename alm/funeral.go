package alm

import (
	"math"

	"github.com/solvency/solvency/alm/internal/kernel"
	"github.com/solvency/solvency/risk"
)

// A Funeral is a group of whole-life covers (obsèques). A policy can be surrendered
// for its statutory reserve, which no shock changes.
type Funeral struct {
	Cover
	Life
	SumInsured    float64 // today; it is revalued before each year's deaths
	Revaluation   float64 // yearly rate (revalorisation)
	Premium       float64 // yearly, for the whole group and for life, paid by those in force at the close; 0 if paid up
	TechnicalRate float64 // of the reserve
	LapseRate     float64 // yearly share of the survivors
	ClaimsExpense float64 // as a share of death benefits

	_ struct{}
}

func funeralTable() productTable {
	return productOf[Funeral]{
		name: "funeral", table: "funeral",
		rows:     func(f *Fund) *[]Funeral { return &f.Funeral },
		describe: func(c *Funeral) PolicyRow { return PolicyRow{ID: c.ID, Life: &c.Life, Cover: &c.Cover} },
		checkRow: (*Funeral).check,
		cover:    func(c *Funeral) protection { return c },
	}
}

func (f *Funeral) check(c *lifeChecker) {
	f.Cover.check(c.checker)
	c.check(ownColumns, f.Life, 0)
	c.amount("sum_insured", f.SumInsured)
	c.between("revaluation", f.Revaluation, -0.05, 0.1)
	c.amount("premium", f.Premium)
	c.between("technical_rate", f.TechnicalRate, -0.05, 0.1)
	c.share("lapse", f.LapseRate)
	c.share("exp_claims", f.ClaimsExpense)
}

func (f *Funeral) sum(t int) float64 { return f.SumInsured * math.Pow(1+f.Revaluation, float64(t)) }

// surrenderValues returns the reserve at each date, floored at 0, had nobody left:
//
//	PM(t-1) = (q·sum(t) + (1-q)·(PM(t) - premium)) / (1 + i)
func (f *Funeral) surrenderValues(deaths []float64) []float64 {
	values := make([]float64, len(deaths)+1)
	reserve := 0.0
	for t := len(deaths); t >= 1; t-- {
		q := deaths[t-1]
		reserve = (q*f.sum(t) + (1-q)*(reserve-f.Premium)) / (1 + f.TechnicalRate)
		values[t-1] = max(reserve, 0)
	}
	return values
}

// paidUp returns the cover with no more premiums, and the sum that its reserve buys (valeur de réduction).
func (f Funeral) paidUp(deaths []float64) *Funeral {
	reserve := f.surrenderValues(deaths)[0]
	f.Premium = 0
	f.SumInsured *= ratio(reserve, f.surrenderValues(deaths)[0])
	return &f
}

func (f *Funeral) premium() float64 { return f.Premium }

func (f *Funeral) describe(b *Book) risk.Group {
	return risk.Group{Line: risk.OtherLife, Product: "funeral", SurrenderValue: f.reserve(b), CapitalAtRisk: f.SumInsured}
}

func (f *Funeral) years(b *Book) int { return len(b.checkedDeathRates(f.Life, 0)) }

func (f *Funeral) project(b *Book, c *policyChange) []coverYear {
	deaths := b.checkedDeathRates(f.Life, 0)
	if c.NoPremiums && f.Premium > 0 {
		f = f.paidUp(deaths)
	}
	values := f.surrenderValues(deaths)
	row := shockedLapses(LapseRates{Total: f.LapseRate}, c)
	lapses := kernel.ShockedLapse(min(row.OnAmounts, 1), row.Factor, row.FallLimit)

	years := make([]coverYear, len(values))
	inForce := 1 - c.MassLapse
	years[0].benefits = c.MassLapse * values[0]
	for t := range years {
		y := &years[t]
		if t > 0 {
			died := inForce * shockedDeathRate(deaths, t, t, c)
			lapsed := (inForce - died) * lapses
			inForce -= died + lapsed
			y.benefits, y.premiums, y.expenses = died*f.sum(t)+lapsed*values[t], inForce*f.Premium, f.ClaimsExpense*died*f.sum(t)
		}
		y.surrenderValue, y.atRisk = inForce*values[t], inForce*max(f.sum(t)-values[t], 0)
	}
	return years
}

func (f *Funeral) reserve(b *Book) float64 {
	return f.surrenderValues(b.checkedDeathRates(f.Life, 0))[0]
}

func (f *Funeral) sharing() coverSharing {
	return coverSharing{shared: true, technicalRate: f.TechnicalRate}
}

func (f *Funeral) advance(b *Book, next *Fund) {
	inForce := (1 - b.checkedDeathRates(f.Life, 0)[0]) * (1 - f.LapseRate)
	if inForce == 0 {
		return
	}
	older := *f
	older.Age, older.SumInsured, older.Premium = f.Age+1, inForce*f.sum(1), inForce*f.Premium
	older.Outstanding, older.OtherCosts = 0, 0
	next.Funeral = append(next.Funeral, older)
}
