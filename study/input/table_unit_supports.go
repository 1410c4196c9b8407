package input

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

const unitSupportsName = "unit_supports"

func unitSupportsTable() bookTable {
	type support = alm.UnitSupport
	const names = "equity, property, fund or cash"
	classes := keywords(names, map[string]alm.IndexClass{
		"equity": alm.Equity, "property": alm.Property, "fund": alm.BondFund, "cash": alm.CashSupport,
	})
	columns := slices.Concat([]field[support]{
		idColumn(func(s *support) *string { return &s.ID }),
		{"class", names, at(classes, func(s *support) *alm.IndexClass { return &s.Class }), rarely("`contents` is required")},
		{"value", "market value", at(amounts, func(s *support) *float64 { return &s.Value }), required},
	}, within(func(s *support) *alm.FundTerms { return &s.FundTerms }, fundTermsColumns()))
	for _, c := range within(func(s *support) *risk.Security { return &s.Security }, securityColumns(anyLineKind, lineKinds)) {
		c.unlisted = true // a support with contents has no use for them
		columns = append(columns, c)
	}
	t := layout[support]{name: unitSupportsName, optional: true, columns: columns,
		meaning: "What the units are invested in (supports en unités de compte). " +
			"The values are scaled to the fund's units, and replace its `uc_` mix."}
	return fundTable(t, func(f *alm.Fund) *[]support { return &f.UnitSupports }, func(s *support) (field string, err error) {
		switch {
		case s.Class == "" && s.Contents == "":
			return "class", errors.New("the cell is empty: want " + names + ", or a portfolio in contents")
		case s.Class == "" && s.Kind != "":
			return "kind", errors.New("it goes with class, which is empty")
		case s.Class != "":
			s.Kind, err = risk.ParseKind(holdingClasses[s.Class], string(s.Kind))
		}
		return "kind", err
	})
}

// replacedBySupports reports whether one of a fund's parameters is part of a mix of units that it does not use.
func replacedBySupports(name string, f *alm.Fund) bool {
	return len(f.UnitSupports) > 0 && strings.HasPrefix(name, "uc_")
}

// doubtUnitMix warns of the rows of that mix that hold for no fund.
func (r *parameterReader) doubtUnitMix() {
	var first string
	var unused suspectRows
	for _, p := range fundParameters() {
		for _, line := range r.idleRows(p.name, func(f *alm.Fund) bool { return !replacedBySupports(p.name, f) }) {
			unused.add(line, noEffect(r.fileName(unitSupportsName)+" replaces that mix"))
			first = cmp.Or(first, p.name)
		}
	}
	r.warnOf(parametersName, first, unused)
}
