package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/risk"
)

// Transferability is the study of Chen (2024): what does it cost if savers may move a
// contract of more than eight years to another insurer and keep its tax status (transférabilité)?
type Transferability struct {
	// Before and After are the two lapse laws. If both are nil they are the [ChenLaws]
	// of the book before any situation changes it, with a warning if that sets aside a law of the book's own.
	Before, After alm.LapseLaw

	// Situations are variants of the book, such as [PPBLevel], [Profile] or other rates.
	Situations []Sensitivity

	_ struct{}
}

// Transfers is the effect of transferability on a book, then in each situation.
type Transfers struct {
	Basis
	Cases []TransferCase `json:"cases"`
	Laws  []LawSection   `json:"laws"`

	// TippingPoint is for the result of [Transferability.TippingPoint], which a report then shows. Run leaves it nil.
	TippingPoint *BreakingPoint `json:"tipping_point,omitempty"`
}

// A LawSection gives the two lapse laws against the gap, for one saver with the book's median savings.
type LawSection struct {
	Age       float64 `json:"age"`
	Seniority float64 `json:"seniority"`
	Rate10    float64 `json:"rate10"` // the book's 10-year rate

	Gaps   []float64 `json:"gaps"` // rate served less rate expected
	Before []float64 `json:"before"`
	After  []float64 `json:"after"`
}

// sections cuts the laws for a working saver and a retired one, past eight years of seniority.
// A saver that a law does not cover is left out, as the book may hold none.
func sections(laws [2]alm.LapseLaw, rate10, savings float64) (all []LawSection) {
	const points = 121
	gaps := floats.Span(make([]float64, points), -0.06, 0.06)
	for _, age := range []float64{45, 70} {
		s := LawSection{age, 10, rate10, gaps, make([]float64, points), make([]float64, points)}
		covers := func(law alm.LapseLaw, rates []float64) bool {
			err := law.Rates(rates, s.Age, s.Seniority, gaps, slices.Repeat([]float64{rate10}, points), slices.Repeat([]float64{savings}, points))
			return err == nil && floats.Norm(rates, 1) <= points
		}
		if covers(laws[0], s.Before) && covers(laws[1], s.After) {
			all = append(all, s)
		}
	}
	return all
}

// A TransferCase is one book under both laws.
type TransferCase struct {
	Name   string  `json:"name"`
	Before Outcome `json:"before"`
	After  Outcome `json:"after"`
	Gap    Outcome `json:"gap"`

	// The terms of the requirement under each law: see [Closing.Modules].
	ModulesBefore []Module `json:"modules_before"`
	ModulesAfter  []Module `json:"modules_after"`
}

// Run closes the book, and each situation, under both laws on the same random numbers.
func (t Transferability) Run(ctx context.Context, b Book, s Settings) (*Transfers, error) {
	laws, defaults, err := t.laws(&b.ALM)
	if err != nil {
		return nil, err
	}
	situations := append([]Sensitivity{{Name: "The book"}}, t.Situations...)
	runs, result := newSeries(s, 2*len(situations)), new(Transfers)
	for _, situation := range situations {
		book, err := situation.Apply(ctx, b, s)
		if err != nil {
			return nil, err
		}
		var outcomes [2]Outcome
		var modules [2][]Module
		for i, law := range laws {
			book.ALM.LapseLaw = law
			c, err := runs.close(ctx, situation.Name, book, nil)
			if err != nil {
				return nil, err
			}
			modules[i] = c.Modules()
			if outcomes[i] = c.Outcome(); len(result.Cases)+i == 0 {
				result.Laws = sections(laws, c.Curves[0].Rates[9], b.ALM.MedianSavings())
			}
		}
		result.Cases = append(result.Cases, TransferCase{
			Name: situation.Name, Before: outcomes[0], After: outcomes[1], Gap: outcomes[1].Sub(outcomes[0]),
			ModulesBefore: modules[0], ModulesAfter: modules[1],
		})
	}
	result.Basis = runs.finish()
	result.Defaults = slices.Concat(result.Defaults, defaults)
	result.Warnings = slices.Concat(result.Warnings, t.unusedLaw(b.ALM.LapseLaw, laws))
	return result, nil
}

// laws returns the laws before and after, and a note if they were not given.
func (t Transferability) laws(b *alm.Book) (laws [2]alm.LapseLaw, defaults []string, err error) {
	switch {
	case t.Before != nil && t.After != nil:
		return [2]alm.LapseLaw{t.Before, t.After}, nil, nil
	case t.Before != nil || t.After != nil:
		return laws, nil, errors.New("transferability: got one lapse law, want both or neither")
	}
	laws[0], laws[1], err = ChenLaws(b)
	if _, ok := calibratedChen(b); ok {
		return laws, []string{"lapse laws: Chen's two sets of rules, on the terms of the book's calibrated law"}, err
	}
	return laws, []string{fmt.Sprintf("lapse laws: Chen's in place of the book's, on median savings of %.6g", medianWealth(b))}, err
}

// unusedLaw warns if Chen's laws take the place of a fuzzy or custom law that is neither of them.
// A corridor is what her study replaces, and the defaults say so.
func (t Transferability) unusedLaw(own alm.LapseLaw, used [2]alm.LapseLaw) []string {
	if t.Before != nil {
		return nil
	}
	switch own.(type) {
	case nil, alm.Corridor, *alm.Corridor, fuzzy.Chen, *fuzzy.Chen:
		return nil
	}
	if stated, ok := workingParts(own); ok {
		for _, law := range used {
			hers, _ := workingParts(law)
			if _, differ := deep.Diff(stated, hers); !differ {
				return nil
			}
		}
	}
	return []string{"the book's own lapse law is not used: both closings follow Chen's rules, so the figures before " +
		"transferability are not those of the book's closing. In Go, Transferability.Before and After take other laws"}
}

// workingParts returns the definition of a fuzzy law, without the names of its engine and of its blocks of rules.
func workingParts(law alm.LapseLaw) (d fuzzy.Definition, ok bool) {
	var engine *fuzzy.Engine
	switch law := law.(type) {
	case fuzzy.Chen:
		engine, _ = law.Engine() // nil if the law is faulty, which its closing reports
	case *fuzzy.LapseLaw:
		if law != nil {
			engine = law.Engine()
		}
	}
	if engine == nil {
		return d, false
	}
	d = engine.Definition()
	d.Name, d.Description = "", ""
	for i := range d.Blocks {
		d.Blocks[i].Name, d.Blocks[i].Description = "", ""
	}
	return d, true
}

func medianWealth(b *alm.Book) float64 {
	own := *b
	_ = deep.Direct(&own) // a nil pointer is no law of Chen's
	if law, ok := own.LapseLaw.(fuzzy.Chen); ok && law.MedianWealth != 0 {
		return law.MedianWealth
	}
	return b.MedianSavings()
}

// calibratedChen returns the definition of a book's law if it is one of Chen's that package lapse has calibrated.
func calibratedChen(b *alm.Book) (fuzzy.Definition, bool) {
	law, ok := b.LapseLaw.(*fuzzy.LapseLaw)
	if !ok || law == nil || law.Engine() == nil {
		return fuzzy.Definition{}, false
	}
	d := law.Engine().Definition()
	return d, d.Name == "chen_before_calibrated" || d.Name == "chen_after_calibrated"
}

// withChenRules returns a law with the terms of d and her rules, before or after transferability.
func withChenRules(d fuzzy.Definition, transferable bool) (alm.LapseLaw, error) {
	hers, err := fuzzy.Chen{MedianWealth: 1, Transferable: transferable}.Engine()
	if err != nil {
		return nil, err
	}
	rules := hers.Definition()
	d.Name, d.Blocks = rules.Name+"_calibrated", rules.Blocks
	engine, err := fuzzy.New(d)
	if err != nil {
		return nil, err
	}
	return fuzzy.NewLapseLaw(engine)
}

// ChenLaws returns the fuzzy laws of Chen (2024), before and after transferability. If the book has one of
// them already they keep its median wealth, and its knots if package lapse has calibrated them. Else they
// take the book's median savings.
func ChenLaws(b *alm.Book) (before, after alm.LapseLaw, err error) {
	if d, ok := calibratedChen(b); ok {
		if before, err = withChenRules(d, false); err == nil {
			after, err = withChenRules(d, true)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("the lapse law %s lacks the terms of Chen's rules: %w", d.Name, err)
		}
		return before, after, nil
	}
	median := medianWealth(b)
	if median == 0 {
		return nil, nil, errors.New("the fuzzy lapse laws need savings contracts with euro savings and a count, and the book has none")
	}
	return fuzzy.Chen{MedianWealth: median}, fuzzy.Chen{MedianWealth: median, Transferable: true}, nil
}

// transferSeniority is the number of years after which a contract is taxed less, and could be transferred.
const transferSeniority = 8

// TippingPoint (point de basculement) finds the multiplier of structural surrenders, from
// eight years of seniority on, at which the ratio falls to 100% once contracts are transferable.
// It runs the book under the law After, and no situation.
//
// The result's Size is that multiplier: 1 if the ratio is at or under 100% already. If
// no multiplier up to 30 does it, Found is false.
func (t Transferability) TippingPoint(ctx context.Context, b Book, s Settings) (*BreakingPoint, error) {
	const highest = 30
	laws, defaults, err := t.laws(&b.ALM)
	if err != nil {
		return nil, err
	}
	warnings := t.unusedLaw(b.ALM.LapseLaw, laws)
	b.ALM.LapseLaw = laws[1]
	p, err := Reverse{Shock: Sensitivity{Name: "Surrender multiplier", Lapses: 1, LapsesFrom: transferSeniority}, Limit: highest - 1}.Run(ctx, b, s)
	if err != nil {
		return nil, err
	}
	p.Size, p.Limit = p.Size.Add(risk.Estimate{Value: 1}), highest
	p.Defaults = slices.Concat(p.Defaults, defaults)
	p.Warnings = slices.Concat(p.Warnings, warnings)
	return p, nil
}

// Profile makes all savers older, their contracts more senior, and each contract larger,
// for the same total savings and expenses. Negative years make them younger.
func Profile(name string, age, seniority int, wealth float64) Sensitivity {
	return Sensitivity{Name: name, Edit: func(b *Book, _ float64) error {
		if !(wealth > 0) || math.IsInf(wealth, 0) {
			return fmt.Errorf("got contracts %v times as large, want a finite number above 0", wealth)
		}
		for _, f := range b.ALM.Funds {
			for i := range f.Savings {
				p := &f.Savings[i]
				p.Age, p.Seniority = max(p.Age+age, 0), max(p.Seniority+seniority, 0)
				p.Count, p.ContractCost, p.Premium = p.Count/wealth, p.ContractCost*wealth, p.Premium*wealth
			}
		}
		return nil
	}}
}

// PPBLevel sets the first fund's PPB to a share of its euro savings and PPB together, in
// equal vintages if it had none. The savings include those of retirement plans, and no annuity.
// Every asset is scaled so that capital does not change.
func PPBLevel(share float64) Sensitivity {
	return Sensitivity{Name: fmt.Sprintf("PPB of %.3g%%", 100*share), Edit: func(b *Book, _ float64) error {
		if err := b.ALM.Validate(); err != nil {
			return err
		}
		f := &b.ALM.Funds[0]
		var savings, old float64
		for row := range f.PolicyRows() {
			if row.Account != nil {
				savings += row.Account.Euro
			}
		}
		if savings == 0 {
			return errors.New("the first fund has no euro savings to measure a PPB against")
		}
		for _, vintage := range f.PPB {
			old += vintage
		}
		wanted := savings * share / (1 - share)
		scale := 1 + (wanted-old)/f.BookValue()
		if !(share >= 0 && share <= 0.5 && scale > 0) {
			return fmt.Errorf("got a share of %v, want 0 to 0.5 in a fund that has assets", share)
		}
		if old == 0 {
			f.PPB, old = slices.Repeat([]float64{1}, f.Rules.PPBDeadline), float64(f.Rules.PPBDeadline)
		}
		for i := range f.PPB {
			f.PPB[i] *= wanted / old
		}
		f.Cash *= scale
		scaleBanks(f, scale)
		f.KeepAssets(func(int) float64 { return scale })
		return nil
	}}
}
