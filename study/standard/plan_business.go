package standard

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// recentYears is how much older than the newest a contract may be, and still show what the insurer sells.
const recentYears = 4

// newBusinessOf returns the terms of the book's new business, with no volume. Unless they are stated, they are
// the means over the recent savings of the fund that has most, with a guarantee of 0%. A book with no savings writes none.
func newBusinessOf(b *study.Book) (study.NewBusiness, error) {
	if n := b.Studies.NewBusiness; n != nil {
		if n.Volume != 0 || len(n.Volumes) > 0 {
			return *n, fault.In("Studies.NewBusiness", "got a volume, want it in each year of %s", fault.Field("Studies.Plan"))
		}
		i := slices.IndexFunc(b.ALM.Funds, func(f alm.Fund) bool { return n.Fund == "" || f.Name == n.Fund })
		if i >= 0 && total(b.ALM.Funds[i].Savings, savings) == 0 {
			return *n, fault.In("Studies.NewBusiness.Fund", "the fund %s has no savings contracts, and a volume of new business is a share of them",
				cmp.Or(b.ALM.Funds[i].Name, risk.GeneralFund))
		}
		return *n, nil
	}
	fund := slices.MaxFunc(b.ALM.Funds, func(x, y alm.Fund) int { return cmp.Compare(total(x.Savings, savings), total(y.Savings, savings)) })
	newest := math.MaxInt
	for i := range fund.Savings {
		if p := &fund.Savings[i]; savings(p) > 0 {
			newest = min(newest, p.Seniority)
		}
	}
	var recent []alm.ModelPoint
	for i := range fund.Savings {
		if p := &fund.Savings[i]; savings(p) > 0 && p.Seniority-recentYears <= newest {
			recent = append(recent, *p)
		}
	}
	if len(recent) == 0 {
		return study.NewBusiness{}, nil
	}
	n := typical(recent)
	if fund.Name != b.ALM.Funds[0].Name {
		n.Fund = fund.Name
	}
	b.Studies.NewBusiness = &n
	assume(b, "new_business: the mean terms of the savings of the fund %s with a seniority of up to %d years: "+
		"age %d, %s in units, a euro loading of %s; a guarantee of 0%%, gross of loadings on %s of the contracts",
		cmp.Or(fund.Name, risk.GeneralFund), newest+recentYears, n.Terms.Age, percent(n.UnitShare), percent(n.Terms.EuroLoading), percent(n.GrossShare))
	return n, nil
}

type point = alm.ModelPoint

func savings(p *point) float64 { return p.Euro + p.Units }

func total(points []point, of func(*point) float64) (sum float64) {
	for i := range points {
		sum += of(&points[i])
	}
	return sum
}

// typical returns the mean terms of some savings. What has no mean is that of the largest.
func typical(points []point) study.NewBusiness {
	mean := func(weight, of func(*point) float64) float64 {
		if total(points, weight) == 0 {
			weight = savings
		}
		return total(points, func(p *point) float64 { return weight(p) * of(p) }) / total(points, weight)
	}
	euro := func(p *point) float64 { return p.Euro }
	units := func(p *point) float64 { return p.Units }
	count := func(p *point) float64 { return p.Count }
	largest := slices.MaxFunc(points, func(x, y point) int { return cmp.Compare(savings(&x), savings(&y)) })
	t := point{Life: largest.Life, LapseTable: largest.LapseTable, Region: largest.Region}
	t.Age = max(int(math.Round(mean(savings, func(p *point) float64 { return float64(p.Age) }))), 1)
	for _, term := range []struct {
		weight func(*point) float64
		place  func(*point) *float64
	}{
		{euro, func(p *point) *float64 { return &p.ProfitShare }},
		{euro, func(p *point) *float64 { return &p.LastRate }},
		{euro, func(p *point) *float64 { return &p.EuroLoading }},
		{euro, func(p *point) *float64 { return &p.EuroExpense }},
		{euro, func(p *point) *float64 { return &p.EuroCommission }},
		{euro, func(p *point) *float64 { return &p.SwitchToUnits }},
		{euro, func(p *point) *float64 { return &p.DynamicSwitch }},
		{units, func(p *point) *float64 { return &p.UnitLoading }},
		{units, func(p *point) *float64 { return &p.UnitExpense }},
		{units, func(p *point) *float64 { return &p.UnitCommission }},
		{units, func(p *point) *float64 { return &p.UnitFee }},
		{units, func(p *point) *float64 { return &p.UnitRebate }},
		{units, func(p *point) *float64 { return &p.SwitchToEuro }},
		{savings, func(p *point) *float64 { return &p.Penalty }},
		{savings, func(p *point) *float64 { return &p.PremiumLoading }},
		{savings, func(p *point) *float64 { return &p.PremiumCommission }},
	} {
		*term.place(&t) = round(mean(term.weight, func(p *point) float64 { return *term.place(p) }), 5)
	}
	t.ContractCost = fourDigits(mean(count, func(p *point) float64 { return p.ContractCost }))
	n := study.NewBusiness{Terms: t, UnitShare: round(total(points, units)/total(points, savings), 2)}
	n.GrossShare = round(mean(euro, func(p *point) float64 {
		if p.GrossGuarantee {
			return 1
		}
		return 0
	}), 2)
	if contracts := total(points, count); contracts > 0 {
		n.ContractSize = fourDigits(total(points, savings) / contracts)
	}
	return n
}

// fourDigits rounds an amount, whatever the book's unit.
func fourDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 4, 64), 64) // it reads what it wrote
	return rounded
}

// completePurchases says who issues the bonds that a plan buys, where the reinvestment table does not.
// Today's closing reads none of this. Later ones would take the prudent case, one unrated name, and warn.
func completePurchases(b *study.Book) {
	b.ALM.Funds = slices.Clone(b.ALM.Funds)
	for i := range b.ALM.Funds {
		f := &b.ALM.Funds[i]
		f.Reinvestment = slices.Clone(f.Reinvestment)
		for k := range f.Reinvestment {
			r := &f.Reinvestment[k]
			what := fmt.Sprintf("plan: the %d-year bonds that the fund %s buys", r.Maturity, cmp.Or(f.Name, risk.GeneralFund))
			if like, ok := mostHeld(f.Bonds, r); ok && (r.Kind == "" || r.Rating == "") {
				r.Kind, r.Rating = like.Kind, like.Rating
				assume(b, "%s are %s and rated %s, like most of those that it holds and that fit their row", what, r.Kind, r.Rating)
			}
			if r.Issuer == "" && !r.Diversified {
				r.Diversified = true
				assume(b, "%s are spread over many issuers, since their row names none", what)
			}
		}
	}
}

// mostHeld returns the kind and rating that weigh most among the bonds that agree with what a purchase states.
// One that earns a spread and has no kind is taken for no state's, which would spare it the spread charge.
func mostHeld(bonds []alm.Bond, r *alm.Reinvestment) (like risk.Security, ok bool) {
	type class struct {
		risk.Kind
		risk.Rating
	}
	held, most := make(map[class]float64), 0.0
	for i := range bonds {
		c := class{bonds[i].Kind, bonds[i].Rating}
		exempt := c.Kind == risk.Government || c.Kind == risk.LocalAuthority
		if c.Kind == "" || c.Rating == "" || r.Kind != "" && c.Kind != r.Kind || r.Rating != "" && c.Rating != r.Rating ||
			r.Kind == "" && r.Spread > 0 && exempt {
			continue
		}
		if held[c] += bonds[i].Market; held[c] > most {
			most, like.Kind, like.Rating = held[c], c.Kind, c.Rating
		}
	}
	return like, most > 0
}
