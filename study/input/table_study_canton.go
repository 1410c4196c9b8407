package input

import (
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/ringfence"
	"github.com/solvency/solvency/study"
)

const cantonName = "canton"

// cantonRules are the parameters of a fund that its canton may have to itself.
var cantonRules = []string{"expected_spread", "target_memory", "exit_share", "ppb_limit", "gain_limit", "margin_limit", "margin_first",
	"ppb_release", "ppb_cap", "ppb_deadline", "auto_gain", "clause_at_once", "clause_carry", "ppb_loading", "share_fin", "share_tech"}

// cantonLayout describes the table, for a canton that leaves a fund with some rules.
func cantonLayout(pool alm.Rules) layout[study.CantonStudy] {
	type row = study.CantonStudy
	policies := through(texts, func(r *row) (string, bool) { return strings.Join(r.Canton.Policies, "; "), true },
		func(r *row, text string) { r.Canton.Policies = listIn(text) })
	split := func(s ringfence.Split, meaning string) field[row] {
		return field[row]{string(s), "compare the split " + meaning, through(flags,
			func(r *row) (bool, bool) { return slices.Contains(r.Splits, s), len(r.Splits) > 0 },
			func(r *row, chosen bool) {
				if chosen {
					r.Splits = append(r.Splits, s)
				}
			}).evenZero(), rarely("0; with none of the three, the first, and the second too under `extra_duration`")}
	}
	keys := keywords("best_estimate, liability, reserve, horizon or given", map[string]ringfence.Key{
		"best_estimate": ringfence.BestEstimateKey, "liability": ringfence.LiabilityKey, "reserve": ringfence.ReserveKey,
		"horizon": ringfence.HorizonKey, "given": ringfence.GivenKey,
	})
	parts := between(0, 1).usually(0, 1)
	weight := func(name, class string, place func(*ringfence.Mix) *float64) field[row] {
		return field[row]{name, "the canton's weight of " + class,
			at(parts, func(r *row) *float64 { return place(&r.Canton.Options.Mix) }), rarely("0; with none of the four, the pool's mix")}
	}
	columns := []field[row]{
		{"name", "of the new fund", at(labels, func(r *row) *string { return &r.Canton.Name }), rarely("canton")},
		{"policies", "the `id` of each plan, annuity or savings model point that moves, with semicolons between them",
			policies, rarely("every retirement plan")},
		{"savings_under", "the savings of all savers under this age move too",
			at(wholes.where("1 to 130", func(n int) bool { return n >= 1 && n <= 130 }), func(r *row) *int { return &r.Canton.SavingsUnder }),
			rarely("none; if nothing else would move, the youngest tenth of the euro savings")},
		split(ringfence.FairShare, "that gives the canton bonds like the pool's"),
		split(ringfence.Horizon, "that gives it longer bonds"),
		split(ringfence.Attractiveness, "that gives it longer bonds and more of the unrealised gains"),
		{"key", "the allocation key (clé de répartition): best_estimate, liability, reserve, horizon or given",
			at(keys, func(r *row) *ringfence.Key { return &r.Canton.Options.Key }), rarely("best_estimate")},
		{"share", "the key itself, if it is given", at(parts, func(r *row) *float64 { return &r.Canton.Options.Share }), rarely("none")},
		{"extra_duration", "years by which the longer bonds are longer",
			at(terms.where("above 0 and up to 30", func(x float64) bool { return x > 0 && x <= 30 }),
				func(r *row) *float64 { return &r.Canton.Options.ExtraDuration }), rarely("2")},
		{"exact", "the canton's unrealised gains are exactly the key's share", at(flags, func(r *row) *bool { return &r.Canton.Options.Exact }), rarely("0")},
		{"divisible", "any bond line may be cut between the two funds", at(flags, func(r *row) *bool { return &r.Divisible }), rarely("0")},
		weight("w_bond", "bonds", func(m *ringfence.Mix) *float64 { return &m.Bonds }),
		weight("w_equity", "equity", func(m *ringfence.Mix) *float64 { return &m.Equity }),
		weight("w_property", "property", func(m *ringfence.Mix) *float64 { return &m.Property }),
		weight("w_fund", "bond funds; cash is the rest", func(m *ringfence.Mix) *float64 { return &m.BondFunds }),
		{"per_annuity_share", "first put the plans that move on the terms of a PER, with at most this share taken as an annuity",
			behind(parts, func(r *row) **float64 { return &r.AnnuityShare }), rarely("no conversion")},
	}
	pool.Allocation, pool.PPBDeadline = nil, max(pool.PPBDeadline, 15) // Code des assurances, A132-16
	own := func(r *row) *alm.Rules {
		if r.Canton.Rules == nil {
			r.Canton.Rules = new(pool)
		}
		return r.Canton.Rules
	}
	for _, c := range within(own, ruleParameters()) {
		if write := c.write; slices.Contains(cantonRules, c.name) {
			c.meaning, c.presence = "the canton's own value of that parameter", rarely("the first fund's")
			if c.name == "ppb_deadline" {
				c.absence = "15"
			}
			c.write = func(r *row) (string, bool) {
				if r.Canton.Rules == nil {
					return "", true
				}
				text, _ := write(r)
				pooled, _ := write(new(row))
				return text, text == pooled && c.name != "ppb_deadline" // one column must say that it has rules
			}
			columns = append(columns, c)
		}
	}
	return layout[row]{name: cantonName, optional: true, ofStudy: true, columns: columns,
		meaning: "One row, for `solvency canton`: which policies leave the first fund for a ring-fenced one, " +
			"how the assets are split, and the rules that it then credits by."}
}

func cantonTable() bookTable {
	t := cantonLayout(alm.DefaultRules()).table(readCanton, nil)
	t.write = func(b *study.Book) sheet { return cantonLayout(b.ALM.Funds[0].Rules).sheet(rowIfAny(b.Studies.Canton)) }
	return t
}

func readCanton(l *loader) {
	c := oneRow(l, cantonLayout(l.book.ALM.Funds[0].Rules))
	if l.book.Studies.Canton = c; c == nil {
		return
	}
	line, o := l.line(cantonName, shared, 0), c.Canton.Options
	if given := o.Key == ringfence.GivenKey; given != (o.Share > 0) || o.Share == 1 {
		l.fail(cantonName, line, "share", "want a share between 0 and 1 if the key is given, and none otherwise")
	}
	if sum := o.Mix.Bonds + o.Mix.Equity + o.Mix.Property + o.Mix.BondFunds; sum > 1+1e-9 {
		l.fail(cantonName, line, "w_bond", "the four weights add up to %s, want at most 1", table.Number(sum))
	}
	if o.ExtraDuration != 0 && slices.Equal(c.Splits, []ringfence.Split{ringfence.FairShare}) {
		l.fail(cantonName, line, "extra_duration", "it has no effect on a fair share: choose another split too, or leave it empty")
	}
}
