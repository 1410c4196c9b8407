package input

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
)

// fact records a row that belongs to no scenario.
func (s *scenarioReader) fact(term float64) error {
	kind, name, _ := strings.Cut(s.rows.Cell(variableColumn).Text(), ":")
	key := table.Key(kind)
	switch key {
	case noteRow:
		s.file.Notes = append(s.file.Notes, name)
		return nil
	case lossRow, survivalRow:
		rating, err := risk.ParseRating(name)
		if err != nil {
			return s.fault(variableColumn, err)
		}
		key += ":" + string(rating)
	case formatRow, batchRow, realWorldRow, curveRow, indexRow, endRow:
	default:
		return s.fault(scenarioColumn, fmt.Errorf("the cell is empty, want the number of a scenario: %s is no variable of the whole set, as format and curve are", table.Quote(kind)))
	}
	cell := s.rows.Cell(valueColumn)
	x, err := cell.Rate()
	switch {
	case err != nil:
		return s.fault(valueColumn, err)
	case key == formatRow && x != scenarioFormat:
		return s.fault(valueColumn, cell.Want(fmt.Sprintf("%d: this release reads no other format of scenarios", scenarioFormat)))
	case key == batchRow && (x != math.Trunc(x) || x > math.MaxInt32):
		return s.fault(valueColumn, cell.Want("a number of scenarios"))
	case x < 0 || x == 0 && key != realWorldRow:
		return s.fault(valueColumn, cell.Want("a positive number"))
	case strings.HasPrefix(key, lossRow) && (x < 0.001 || x > 1):
		return s.fault(valueColumn, cell.Want("a share from 0.001 to 1, such as 0.6"))
	case key == indexRow && term == 1 && math.Abs(x-1) > 0.5:
		return s.fault(valueColumn, cell.Want("an index that is 1 today, such as 1.02"))
	case term != math.Trunc(term) || term < 0 || term > math.MaxInt32:
		return s.fault(termColumn, s.rows.Cell(termColumn).Want("a whole number"))
	}
	s.facts[key] = append(s.facts[key], step[float64]{int(term), x, s.rows.Line()})
	return nil
}

// checkFacts sorts the facts, and checks that the terms of each run with no gap: from 1,
// or blank for a single value.
func (s *scenarioReader) checkFacts() error {
	for _, key := range slices.Sorted(maps.Keys(s.facts)) {
		steps := s.facts[key]
		slices.SortStableFunc(steps, func(a, b step[float64]) int { return a.at - b.at })
		kind, _, _ := strings.Cut(key, ":")
		byTerm := slices.Contains([]string{batchRow, curveRow, indexRow, survivalRow}, kind)
		for i, row := range steps {
			if byTerm && row.at != i+1 {
				return &Error{s.name, row.line, "term", fmt.Sprintf("got %d, want %d: the rows of %s run from 1 with no gap", row.at, i+1, key)}
			} else if !byTerm && i > 0 {
				return &Error{s.name, row.line, "variable", key + " is given twice"}
			}
		}
	}
	switch end := s.facts[endRow]; {
	case end == nil && s.facts[formatRow] != nil:
		return &Error{File: s.name, Problem: "the file is cut short: it has a row format but no row end"}
	case end != nil && end[0].value > float64(s.count): // the figures will show which one is missing, if they can
		s.shortfall = &Error{s.name, end[0].line, "value", fmt.Sprintf("the file should hold %.0f figures, but has %d", end[0].value, s.count)}
	}
	return nil
}

func (s *scenarioReader) values(key string) (values []float64) {
	for _, row := range s.facts[key] {
		values = append(values, row.value)
	}
	return values
}

// annualRates returns the rates at which 1 grows to each value, at 1, 2, ... years.
// With a sign of -1 the values are discount factors.
func annualRates(values []float64, sign float64) []float64 {
	for i, x := range values {
		values[i] = math.Expm1(sign * math.Log(x) / float64(i+1))
	}
	return values
}

// finish joins the figures to the facts of the file and to the caller's options.
func (s *scenarioReader) finish() (err error) {
	if err := s.checkFacts(); err != nil {
		return err
	}
	im := &s.figures
	im.Name = s.name
	im.Extrapolate, im.RealWorld = s.Extrapolate, slices.Max(append(s.values(realWorldRow), 0)) > 0
	for _, size := range s.values(batchRow) {
		im.Batches = append(im.Batches, int(size))
	}
	for _, name := range s.RealEstate {
		if s.has(name, esg.KindReturn, esg.KindLevel) {
			im.RealEstate = append(im.RealEstate, name)
		}
	}
	if forward := s.values(indexRow); forward != nil {
		im.Inflation = esg.InflationCurve(annualRates(forward, 1))
	} else if !s.has("", esg.KindPriceIndex) {
		im.Inflation = s.Inflation
		if s.Inflation == nil {
			s.warn("there is no price index, so there is no inflation")
		} else {
			s.warn("there is no price index, so inflation is the expected one in every scenario")
		}
	}
	if err = cmp.Or(s.settleCurve(), s.settleCredit()); err == nil {
		s.file.Source, err = im.Source()
	}
	if err != nil {
		return &Error{File: s.name, Problem: fault.Problem(err, columnOf)}
	}
	s.noteUnusedMapping()
	return cmp.Or(s.shortfall, s.checkReach(), s.compareInflation())
}

// checkReach refuses today's figures that stop short of the scenarios. They are the base from
// which scenarios are moved to another curve, so prolonging them would bias every later date.
func (s *scenarioReader) checkReach() error {
	for _, key := range slices.Sorted(maps.Keys(s.facts)) {
		row, name, _ := strings.Cut(key, ":")
		kind, ok := map[string]esg.Kind{curveRow: esg.KindPrice, indexRow: esg.KindRealPrice, survivalRow: esg.KindSurvival}[row]
		last := s.facts[key][len(s.facts[key])-1]
		if need := s.horizon + int(s.longest[esg.Variable{Kind: kind, Name: name}]); ok && last.at < need {
			return &Error{s.name, last.line, "term", fmt.Sprintf("the rows of %s end at %d, want them up to %d: the last year plus the longest term", key, last.at, need)}
		}
	}
	return nil
}

// compareInflation warns if the file's own inflation is not the one expected.
func (s *scenarioReader) compareInflation() error {
	if s.Inflation == nil || s.horizon == 0 {
		return nil
	}
	own, err := s.file.Source.Describe()
	expected, invalid := esg.Generator{Rates: esg.HullWhite{}, Inflation: s.Inflation}.Describe()
	if err = cmp.Or(err, invalid); err != nil {
		return err
	}
	rate := func(d esg.Description) float64 { return math.Pow(d.ForwardIndex(s.horizon), 1/float64(s.horizon)) - 1 }
	if math.Abs(rate(own)-rate(expected)) > 0.001 {
		s.warn("inflation is %.2f%% a year over %d years, which prevails over the %.2f%% expected", 100*rate(own), s.horizon, 100*rate(expected))
	}
	return nil
}

// noteUnusedMapping warns of the rows of the mapping that translate nothing. If one is
// misspelt, a variable that has a known name goes without its unit or income.
func (s *scenarioReader) noteUnusedMapping() {
	unused := maps.Clone(s.Mapping.rules)
	maps.DeleteFunc(unused, func(_ string, r rule) bool { return r.ignored })
	for variable := range s.rules {
		delete(unused, table.Key(variable))
	}
	if names := slices.Sorted(maps.Keys(unused)); len(names) > 0 {
		s.warn("the mapping names %s, but the file has no such variable (%d in all)", table.Quote(names[0]), len(names))
	}
}

func (s *scenarioReader) settleCurve() error {
	s.figures.Curve = s.Curve
	rates := annualRates(s.values(curveRow), -1)
	if rates == nil {
		return nil
	}
	own, err := curve.Annual(rates)
	if err != nil {
		return fmt.Errorf("the rows curve: %w", err)
	}
	s.figures.Curve = own
	var widest float64
	for i := 0; i < len(rates) && s.Curve != nil; i++ {
		widest = max(widest, math.Abs(curve.Spot(s.Curve, float64(i+1))-rates[i]))
	}
	if widest > 1e-4 {
		s.warn("the scenarios were made on a curve up to %.1f basis points away, and are moved by the ratio of discount factors", 1e4*widest)
	}
	return nil
}

func (s *scenarioReader) settleCredit() error {
	var ratings []string
	for _, r := range s.rules {
		if r.Kind == esg.KindSurvivors {
			ratings = append(ratings, r.Name)
		}
	}
	slices.Sort(ratings)
	for _, name := range slices.Compact(ratings) {
		terms := esg.CreditTerms{Rating: risk.Rating(name)}
		if loss := s.values(lossRow + ":" + name); loss != nil {
			terms.LossGivenDefault = loss[0]
		} else if i := slices.IndexFunc(s.Credit, func(c esg.CreditTerms) bool { return c.Rating == terms.Rating }); i >= 0 {
			terms = s.Credit[i]
		} else {
			return fmt.Errorf("the rating %s has survivors but no loss given default: give it a row %s:%[1]s, or one in the book's table credit", name, lossRow)
		}
		if survival := s.values(survivalRow + ":" + name); survival != nil {
			shares, err := curve.Annual(annualRates(survival, -1))
			if err != nil {
				return fmt.Errorf("the rows %s:%s: %w", survivalRow, name, err)
			}
			terms.Survival = func(t int) float64 { return shares.Discount(float64(t)) }
		}
		s.figures.Credit = append(s.figures.Credit, terms)
	}
	for _, key := range slices.Sorted(maps.Keys(s.facts)) {
		if _, rating, ok := strings.Cut(key, ":"); ok && !slices.Contains(ratings, rating) {
			s.warn("row %d: %s has no effect, since that rating has no survivors", s.facts[key][0].line, key)
		}
	}
	for _, c := range s.Credit {
		if !slices.Contains(ratings, string(c.Rating)) {
			s.warn("there are no survivors for the rating %s, so its defaults are not simulated", c.Rating)
		}
	}
	return nil
}
