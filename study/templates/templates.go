package templates

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/solvency/solvency/internal/atomicfile"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// A Set is the templates of one closing. Their entity, date and currency are those of its [study.Basis].
type Set struct {
	Templates []scr.Template
	Warnings  []string // those that only a further closing brings

	_ struct{}
}

// Of returns the templates that a closing gives with no further run: all but S.22.01 and row R0340
// of S.12.01. The ICS has none.
func Of(c *study.Closing) *Set {
	if c.SolvencyII == nil {
		return &Set{}
	}
	s := &Set{Templates: slices.Clone(c.SolvencyII.Templates)}
	for i := range s.Templates { // so that more cells leave the closing's alone
		s.Templates[i].Cells = slices.Clip(s.Templates[i].Cells)
	}
	flows := flowsByLine(c)
	if provisions := s.find("S.12.01"); provisions != nil && flows != nil {
		addPresentValues(provisions, flows)
		s.Templates = append(s.Templates, projection(flows, discounts(c)))
	}
	return s
}

// Complete returns every template of a closing, given the book and the settings that it came from.
// If it has a volatility adjustment, that takes one more closing, on the same random numbers.
func Complete(ctx context.Context, b study.Book, settings study.Settings, c *study.Closing) (*Set, error) {
	if c.SolvencyII == nil {
		return nil, errors.New("templates: they are those of Solvency II, and the ICS has none")
	}
	s := Of(c)
	withoutTransitional := &Set{Templates: c.SolvencyII.TemplatesWithoutTransitional}
	withoutVA, provisions := withoutTransitional, s
	if c.VA != 0 {
		basic, err := closeWithoutMeasures(ctx, b, settings, c)
		if err != nil {
			return nil, fmt.Errorf("S.22.01, without the volatility adjustment: %w", err)
		}
		withoutVA = &Set{Templates: basic.SolvencyII.Templates}
		provisions = withoutVA
		for _, w := range basic.Warnings {
			if !slices.Contains(c.Warnings, w) {
				s.Warnings = append(s.Warnings, "S.22.01, without the volatility adjustment: "+w)
			}
		}
	}
	s.addProvisionsWithoutMeasures(provisions)
	s.Templates = append(s.Templates, impact(s, withoutTransitional, withoutVA))
	return s, nil
}

// Value returns a figure by its codes, such as "S.25.01", "R0220" and "C0100". An absent cell counts 0.
func (s *Set) Value(template, row, column string) (x float64) {
	if t := s.find(template); t != nil {
		x, _ = t.Value(row, column)
	}
	return x
}

func (s *Set) find(code string) *scr.Template {
	if i := slices.IndexFunc(s.Templates, func(t scr.Template) bool { return t.Code == code }); i >= 0 {
		return &s.Templates[i]
	}
	return nil
}

// Header is the first line of the flat file.
const Header = "template,row,column,value"

// WriteCSV writes the flat file: [Header], then one cell a line, sorted by its codes and unrounded.
func (s *Set) WriteCSV(w io.Writer) error {
	var lines [][]string
	for _, t := range s.Templates {
		for _, c := range t.Cells {
			lines = append(lines, []string{t.Code, c.Row, c.Column, strconv.FormatFloat(c.Value, 'f', -1, 64)})
		}
	}
	slices.SortFunc(lines, slices.Compare)
	if _, err := io.WriteString(w, Header+"\n"); err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// Save writes the flat file whole or not at all, and replaces any that has that name.
func (s *Set) Save(ctx context.Context, path string) error {
	return atomicfile.Replace(ctx, path, s.WriteCSV)
}

func rowCode(row int) string       { return fmt.Sprintf("R%04d", row) }
func columnCode(column int) string { return fmt.Sprintf("C%04d", column) }

func add(t *scr.Template, row, column int, label string, value float64) {
	if value == 0 {
		value = 0 // and not -0
	}
	t.Cells = append(t.Cells, scr.Cell{Row: rowCode(row), Column: columnCode(column), Label: label, Value: value})
}
