package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/study"
)

// ScenarioOptions supply what a scenario file may not say. What it does say prevails.
type ScenarioOptions struct {
	// Curve is the one on which the scenarios were made; their prices at year 0 are
	// checked against it. If the file gives another, a warning says so.
	Curve curve.Curve

	// Inflation gives the price index of scenarios that have none.
	Inflation esg.Inflation

	// Credit gives the loss given default of the ratings whose defaults are in the file.
	Credit []esg.CreditTerms

	// RealEstate names the indices, besides property, that are no equity.
	RealEstate []string

	// Extrapolate prolongs the prices of each date beyond their longest term. It also lets a study continue
	// the paths past their last date, for annuities that outlast them.
	Extrapolate bool

	// Mapping translates a vendor's variables. See [ReadMapping].
	Mapping Mapping
}

// ScenarioOptionsFor returns the options that a book implies under a regime. If that has
// the insurer work out its own volatility adjustment, the curve includes it, which takes a valuation.
func ScenarioOptionsFor(ctx context.Context, b study.Book, regime study.Regime) (o ScenarioOptions, err error) {
	o.Inflation = b.Generator.Inflation
	for _, c := range b.Generator.Credit {
		o.Credit = append(o.Credit, esg.CreditTerms{Rating: c.Rating, LossGivenDefault: c.LossGivenDefault})
	}
	for _, x := range b.Generator.Indices {
		if x.RealEstate {
			o.RealEstate = append(o.RealEstate, x.Name)
		}
	}
	o.Curve, err = b.ValuationCurve(ctx, regime)
	return o, err
}

// A ScenarioFile is a set of scenarios read into memory, at 8 bytes a figure.
// Its Source is fit for [study.Settings.Imported].
type ScenarioFile struct {
	Source   esg.Source
	Notes    []string       // as written in the file
	Sources  []study.Source // the file and its mapping, with their hashes: add them to the book's
	Warnings []string
}

// ReadScenarios is [ReadScenariosFrom] from a file.
func ReadScenarios(ctx context.Context, path string, o ScenarioOptions) (*ScenarioFile, error) {
	file, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadScenariosFrom(ctx, path, file, o)
}

// ReadScenariosFrom reads a CSV or .xlsx file in either layout, with its rows in any order:
//
//	scenario,time,variable,term,value    long: one figure a row
//	scenario,variable,term,0,1,2,...     wide: one column a year
//
// The name is for messages. It stops at the first fault, an [*Error]. A missing or
// repeated figure is one.
func ReadScenariosFrom(ctx context.Context, name string, r io.Reader, o ScenarioOptions) (*ScenarioFile, error) {
	s := &scenarioReader{ScenarioOptions: o, name: name, rules: make(map[string]rule), facts: make(map[string][]step[float64]), longest: make(map[esg.Variable]float64)}
	content, sources := hashed(name, r)
	err := s.read(ctx, content)
	if err == nil {
		err = s.finish()
	}
	if err == nil {
		s.file.Sources, err = sources()
		s.file.Sources = append(s.file.Sources, o.Mapping.sources...)
	}
	if e, ok := errors.AsType[*table.Error](err); ok {
		err = (*Error)(e)
	}
	if e, ok := errors.AsType[*Error](err); ok && s.rows != nil && len(s.rows.Unknown) > 0 && e.Row != s.rows.HeaderLine {
		e.Problem += fmt.Sprintf(" (the unknown column %s was ignored)", table.Quote(s.rows.Unknown[0]))
	}
	if err != nil {
		return nil, err
	}
	return &s.file, nil
}

// lastYear is the last date that package esg takes. A later one is a calendar year.
const lastYear = 1000

type scenarioReader struct {
	ScenarioOptions
	name    string
	columns []table.Column
	rows    *table.Table
	years   []int // of the wide layout

	rules   map[string]rule            // of the variables met so far, as they are written
	facts   map[string][]step[float64] // the rows with no scenario, by variable
	figures esg.Import
	count   int

	horizon int                      // the last year met
	longest map[esg.Variable]float64 // the longest term met, by kind and name

	shortfall error // set if the file holds fewer figures than it says
	file      ScenarioFile
}

// fault locates an error in a column of the current row.
func (s *scenarioReader) fault(column int, err error) error {
	field := s.columns[column].Name
	if column >= firstYearColumn {
		field = "year " + field
	}
	return &Error{File: s.name, Row: s.rows.Line(), Field: field, Problem: fault.Problem(err, columnOf)}
}

func (s *scenarioReader) warn(format string, args ...any) {
	s.file.Warnings = append(s.file.Warnings, s.name+": "+fmt.Sprintf(format, args...))
}

func (s *scenarioReader) read(ctx context.Context, r io.Reader) error {
	err := s.open(r)
	for n := 0; err == nil && s.rows.Next(); n++ {
		if err = s.row(); err == nil && n%4096 == 0 {
			err = ctx.Err()
		}
	}
	if err != nil {
		return err
	}
	s.file.Warnings = append(s.file.Warnings, s.rows.Doubts()...)
	return s.rows.Err()
}

func (s *scenarioReader) row() error {
	if err := s.rows.Check(); err != nil {
		return err
	}
	var term float64
	if cell := s.rows.Cell(termColumn); !cell.Blank() {
		var err error
		if term, err = cell.Years(); err != nil {
			return s.fault(termColumn, err)
		}
	}
	if s.rows.Cell(scenarioColumn).Blank() && s.years == nil {
		return s.fact(term)
	}
	scenario, err := s.rows.Cell(scenarioColumn).Whole()
	if err != nil {
		return s.fault(scenarioColumn, err)
	}
	r, err := s.rule(s.rows.Cell(variableColumn).Text())
	if err != nil {
		return s.fault(variableColumn, err)
	}
	if term != 0 && r.Term != 0 && term != r.Term {
		return s.fault(termColumn, fmt.Errorf("got %v, but the mapping says %v", term, r.Term))
	}
	if r.Term == 0 {
		r.Term = term
	}
	if s.years == nil {
		year, err := s.rows.Cell(timeColumn).WholeYears()
		if err != nil {
			return s.fault(timeColumn, fmt.Errorf("%w: scenarios have annual dates, counted from 0", err))
		}
		if year > lastYear {
			return s.fault(timeColumn, s.rows.Cell(timeColumn).Want("years counted from 0, which is today"))
		}
		return s.add(scenario, year, r, valueColumn)
	}
	for _, year := range s.years {
		if year == 0 && s.rows.Cell(firstYearColumn).Blank() {
			continue // a figure that starts at 1 may be left out
		}
		if err := s.add(scenario, year, r, firstYearColumn+year); err != nil {
			return err
		}
	}
	return nil
}

func (s *scenarioReader) rule(variable string) (r rule, err error) {
	r, ok := s.rules[variable]
	if ok {
		return r, nil
	}
	if r, ok = s.Mapping.rules[table.Key(variable)]; !ok {
		if r.Variable, err = parseVariable(variable); err != nil {
			return r, fmt.Errorf("%w; or give it a row in a mapping", err)
		}
	}
	s.rules[variable] = r
	return r, nil
}

func (s *scenarioReader) add(scenario, year int, r rule, column int) error {
	s.count++
	if r.ignored {
		return nil
	}
	s.horizon = max(s.horizon, year)
	if v := (esg.Variable{Kind: r.Kind, Name: r.Name}); year == 0 {
		s.longest[v] = max(s.longest[v], r.Term)
	}
	cell := s.rows.Cell(column)
	if cell.Blank() {
		return s.fault(column, fmt.Errorf("the cell is empty: scenario %d has no %v at year %d", scenario, r.Variable, year))
	}
	x, err := cell.Rate()
	if err == nil {
		x, err = r.convert(x, year)
	}
	if dueNow := isPrice(r.Kind) && r.Term == 0 && x == 1 && r.unit == ""; err == nil && !dueNow {
		err = s.figures.Add(scenario, year, r.Variable, x)
	}
	if err != nil {
		return s.fault(column, err)
	}
	return nil
}

// has reports whether the file holds a variable of some kind and name.
func (s *scenarioReader) has(name string, kinds ...esg.Kind) bool {
	for _, r := range s.rules {
		if r.Name == name && slices.Contains(kinds, r.Kind) {
			return true
		}
	}
	return false
}
