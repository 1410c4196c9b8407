package input

import (
	"errors"
	"slices"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/deep"
	"github.com/solvency/solvency/internal/table"
)

// A readyRule is a management rule that a fund may choose by name.
type readyRule struct {
	parameter, name string
	chosen          func(*alm.Fund) bool
	fields          []field[alm.Fund] // that parameter, then the rule's own
	needs           []string          // those of them that have no default
}

func readyRules() []readyRule {
	type target = alm.PPBTarget
	type equity = alm.BufferedEquity
	buffers := between(-1, 1).usually(-0.2, 0.4)
	weights := between(0, 1).usually(0, 0.6)
	return []readyRule{
		newReadyRule("target_rule", "ppb_target", "the target is the expected rate + (PPB/reserves - `ppb_level`)/`ppb_years`",
			func(f *alm.Fund) *alm.TargetRule { return &f.Management.Target }, []field[target]{
				{"ppb_level", "the PPB aimed at, as a share of the reserves",
					at(between(0, 0.25).usually(0, 0.12), func(t *target) *float64 { return &t.Level }), required},
				{"ppb_years", "years over which a gap to `ppb_level` is closed",
					at(terms.where("1 to 30", Range{1, 30}.holds), func(t *target) *float64 { return &t.Years }), required},
			}),
		newReadyRule("allocation_rule", "buffered_equity",
			"the weight of equity rises with the buffers, (PPB + unrealised gains)/reserves",
			func(f *alm.Fund) *alm.AllocationRule { return &f.Management.Allocation }, []field[equity]{
				{"equity_least", "the weight of equity up to `buffer_low`",
					at(weights, func(e *equity) *float64 { return &e.Least }), required},
				{"equity_most", "the weight of equity from `buffer_high`", at(weights, func(e *equity) *float64 { return &e.Most }), required},
				{"buffer_low", "the buffers from which the weight of equity rises",
					at(buffers, func(e *equity) *float64 { return &e.Low }), otherwise("0")},
				{"buffer_high", "the buffers at which the weight of equity stops rising", at(buffers, func(e *equity) *float64 { return &e.High }), required},
				{"equity_pace", "the most by which a year's trades move the weight of equity",
					at(between(0, 1).usually(0, 0.2), func(e *equity) *float64 { return &e.Pace }), otherwise("no limit")},
			}),
	}
}

// newReadyRule describes the rule of type R, which a fund keeps in an interface of type I.
func newReadyRule[R, I any](parameter, name, meaning string, place func(*alm.Fund) *I, own []field[R]) readyRule {
	get := func(f *alm.Fund) (R, bool) { rule, ok := any(*place(f)).(R); return rule, ok }
	set := func(f *alm.Fund, rule R) { *place(f) = any(rule).(I) }
	r := readyRule{parameter: parameter, name: name, chosen: func(f *alm.Fund) bool { _, ok := get(f); return ok }}
	choices := keywords(name+" or none", map[string]string{name: name, "none": ""})
	r.fields = []field[alm.Fund]{{parameter,
		name + ": " + meaning + " (see [the ready rules](management.md#two-ready-rules)); or none",
		through(choices, func(f *alm.Fund) (string, bool) { return name, r.chosen(f) }, func(f *alm.Fund, choice string) {
			if choice != "" {
				set(f, *new(R))
			}
		}), rarely("none")}}
	for _, p := range own {
		absence := p.absence
		if p.required {
			absence, r.needs = "the rule needs it", append(r.needs, p.name)
		}
		r.fields = append(r.fields, field[alm.Fund]{p.name, "under " + name + ", " + p.meaning, access[alm.Fund]{
			kind: p.kind, ranges: p.ranges,
			read: func(f *alm.Fund, c table.Cell) error {
				rule, chosen := get(f)
				err := p.read(&rule, c)
				if chosen {
					set(f, rule)
				}
				return err
			},
			write: func(f *alm.Fund) (string, bool) {
				if rule, chosen := get(f); chosen {
					return p.evenZero().write(&rule)
				}
				return "", true
			},
		}, rarely(absence)})
	}
	return r
}

func managementParameters() (all []field[alm.Fund]) {
	for _, rule := range readyRules() {
		all = append(all, rule.fields...)
	}
	return all
}

// rulesByValue replaces a pointer to a ready rule by the rule.
func rulesByValue(m *alm.Management) {
	m.Target, m.Allocation = deep.ByValue(m.Target), deep.ByValue(m.Allocation)
}

// settleRules checks each ready rule against its parameters, once all the funds are read.
func (r *parameterReader) settleRules() {
	if r.unread[parametersName] {
		return
	}
	for _, rule := range readyRules() {
		for _, p := range rule.fields[1:] {
			for _, line := range r.idleRows(p.name, rule.chosen) {
				r.fail(parametersName, line, p.name, "it is for the rule %s, which no fund that takes this row has: "+
					"state %s, or remove the row", rule.name, rule.parameter)
			}
			for i := range r.book.ALM.Funds {
				if !rule.chosen(&r.book.ALM.Funds[i]) || r.lineFor(p.name, i) > 0 {
					continue
				}
				if slices.Contains(rule.needs, p.name) {
					r.fail(parametersName, r.lineFor(rule.parameter, i), rule.parameter, "%s needs the parameter %s", rule.name, p.name)
				} else {
					r.listDefault(p.name, otherwise(p.absence), i)
				}
			}
		}
	}
	for i, f := range r.book.ALM.Funds {
		switch e, chosen := f.Management.Allocation.(alm.BufferedEquity); {
		case !chosen || r.unread[parametersName]:
		case e.Most < e.Least:
			r.fail(parametersName, r.lineFor("equity_most", i), "equity_most",
				"got %v, want at least equity_least, %v", e.Most, e.Least)
		case e.High <= e.Low:
			r.fail(parametersName, r.lineFor("buffer_high", i), "buffer_high",
				"got %v, want more than buffer_low, %v", e.High, e.Low)
		}
	}
}

// lineFor returns the row of a rule that holds for a fund, or 0.
func (r *parameterReader) lineFor(name string, fund int) int {
	return r.stated[r.keyFor(name, fund, true)]
}

// idleRows returns the rows of a rule that hold for no fund which uses it.
func (r *parameterReader) idleRows(name string, uses func(*alm.Fund) bool) (lines []int) {
	used := map[int]bool{0: true}
	for i := range r.book.ALM.Funds {
		line := r.lineFor(name, i)
		used[line] = used[line] || uses(&r.book.ALM.Funds[i])
	}
	for line, used := range used {
		if !used {
			lines = append(lines, line)
		}
	}
	slices.Sort(lines)
	return lines
}

// replacement returns the choice that takes the place of one of a fund's rules, if any does.
// atDefault says whether the fund has left that rule as it comes.
func replacement(name string, b *alm.Book, f *alm.Fund) (choice string, atDefault bool) {
	_, targetsPPB := f.Management.Target.(alm.PPBTarget)
	_, followsCompetitors := b.ExpectedRate.(alm.CompetitorsRate)
	switch {
	case name == "target_memory" && targetsPPB:
		return "the rule ppb_target", f.Rules.TargetMemory == alm.DefaultRules().TargetMemory
	case name == "expected_spread" && followsCompetitors:
		return "the competitors' rate", f.Rules.ExpectedSpread == alm.DefaultRules().ExpectedSpread
	}
	return "", false
}

// doubtReplaced warns of the rows that a choice leaves unread.
func (r *parameterReader) doubtReplaced() {
	for _, p := range ruleParameters() {
		var choice string
		var idle suspectRows
		for _, line := range r.idleRows(p.name, func(f *alm.Fund) bool {
			by, _ := replacement(p.name, &r.book.ALM, f)
			if by != "" {
				choice = by
			}
			return by == ""
		}) {
			idle.add(line, noEffect(choice+" takes its place"))
		}
		r.warnOf(parametersName, p.name, idle)
	}
}

func noEffect(reason string) error { return errors.New("it has no effect, since " + reason) }

// expectedRateParameter comes before expected_memory, which it excludes.
func expectedRateParameter() field[alm.Book] {
	const competitors = "competitors"
	choices := keywords("market or competitors", map[string]string{"market": "market", competitors: competitors})
	return field[alm.Book]{"expected_rate",
		"what savers expect: market, which follows the 10-year rate; " +
			"or [competitors](contracts.md#crediting-and-investment-choices), " +
			"under which `expected_spread` is not read",
		through(choices, func(b *alm.Book) (string, bool) {
			if _, ok := b.ExpectedRate.(alm.CompetitorsRate); ok {
				return competitors, true
			}
			return "market", true
		}, func(b *alm.Book, choice string) {
			if choice == competitors {
				b.ExpectedRate = alm.CompetitorsRate{}
			}
		}), defaultsTo("market")}
}

func (r *parameterReader) settleExpectedRate() {
	choice, memory := parameterOf{"expected_rate", shared}, r.stated[parameterOf{"expected_memory", shared}]
	if memory > 0 && table.Key(r.values[choice].Text()) == "competitors" {
		r.fail(parametersName, memory, "expected_memory",
			"expected_rate is competitors, on row %d: keep one of the two", r.stated[choice])
	}
}
