package input

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/solvency/solvency/internal/table"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

const otherAssetsName = "other_assets"

var signedSizes = amounts.where("an amount within ±1e18", func(x float64) bool { return math.Abs(x) <= 1e18 })

func otherAssetsTable() bookTable {
	type holding = risk.Holding
	classes := map[string]risk.Class{}
	for _, c := range []risk.Class{risk.Debt, risk.Equity, risk.Property, risk.Cash, risk.Reinsurance, risk.Derivative, risk.Receivable, risk.Commitment, risk.Intangible} {
		classes[string(c)] = c
	}
	const names = "debt, equity, property, cash, reinsurance, derivative, receivable, commitment or intangible"
	columns := []field[holding]{
		{"id", "names the line", at(labels, func(h *holding) *string { return &h.ID }), rarely("none")},
		{"class", names, at(keywords(names, classes), func(h *holding) *risk.Class { return &h.Class }), required},
		{"value", "market value, also taken as the book value", at(signedSizes, func(h *holding) *float64 { return &h.Value }), required},
		{"duration", "modified, in years: the line moves with rates by it, and debt takes its spread charge on it",
			at(terms.where("0 to 150", Range{0, 150}.holds), func(h *holding) *float64 { return &h.Duration }), rarely("0")},
		{"rate_duration", "replaces it for rates alone, as on a floater",
			at(terms.where("above 0, and at most 150", func(x float64) bool { return x > 0 && x <= 150 }),
				func(h *holding) *float64 { return &h.RateDuration }), rarely("`duration`")},
		{"mean_term", "mean date of the undiscounted flows of debt, in years", at(terms.where("0 or more", Range{0, 1e18}.holds), func(h *holding) *float64 { return &h.MeanTerm }), rarely("0")},
		{"spread", "of debt, over the valuation curve", at(between(-1, 100).usually(-0.02, 0.15), func(h *holding) *float64 { return &h.Spread }), rarely("0")},
		{"risk_mitigation", "fall in capital charges that a treaty or a derivative brings", at(sizes, func(h *holding) *float64 { return &h.RiskMitigation }), rarely("0")},
		{"nominal", "amount that a commitment may call or, for the ICS, the credit equivalent amount of a derivative", at(sizes, func(h *holding) *float64 { return &h.Nominal }), rarely("0")},
	}
	for _, c := range within(func(h *holding) *risk.Security { return &h.Security }, securityColumns(kindsAmong(slices.Collect(maps.Values(classes))...), "a kind of its class, from `risk.Kind`")) {
		c.unlisted = true // the regime warns of those that matter
		columns = append(columns, c)
	}
	t := withFund(layout[holding]{name: otherAssetsName, optional: true, columns: columns,
		meaning: "Assets that are not projected and take no part in profit sharing: those of non-life business, receivables, derivatives, intangibles, guarantees given."})
	return t.table(func(l *loader) {
		for line, r := range t.rows(l) {
			h := r.item
			var err error
			var known bool
			if h.Kind, err = risk.ParseKind(h.Class, string(h.Kind)); err != nil {
				l.fail(t.name, line, "kind", "%v", err)
			} else if err := h.Check(); err != nil {
				column, problem := l.rowFault(t.name, err)
				l.fail(t.name, line, column, "%s", problem)
			} else if h.Fund, known = l.fund(t.name, line, r.fund); known {
				l.book.OtherAssets = append(l.book.OtherAssets, h)
				l.note(t.name, shared, line)
			}
		}
	}, func(b *study.Book) iter.Seq[inFund[holding]] {
		var rows []inFund[holding]
		for _, h := range b.OtherAssets {
			rows = append(rows, inFund[holding]{fundLabel(b, min(max(h.Fund, 0), len(b.ALM.Funds)-1)), h})
		}
		return slices.Values(rows)
	})
}

func nonLifeTable() bookTable {
	type row struct {
		scr.Business
		scr.RegionVolumes
	}
	rules, segments := scr.Current(), map[string]risk.Segment{}
	for segment := range rules.NonLife.Segments {
		segments[string(segment)] = segment
	}
	amount := func(name, meaning string, c codec[float64], place func(*row) *float64) field[row] {
		return field[row]{name, meaning, at(c, place), defaultsTo("0")}
	}
	rare := func(name, meaning string, place func(*row) *float64) field[row] {
		return field[row]{name, meaning, at(sizes, place), rarely("0")}
	}
	t := layout[row]{name: "nonlife", optional: true,
		meaning: "Non-life business, and health run like it, net of reinsurance: one row for each segment and region. The first fund bears it.",
		columns: []field[row]{
			{"segment", "one of `risk.Segment`, such as fire or medical_expense", at(keywords("a segment, such as fire or medical_expense", segments), func(r *row) *risk.Segment { return &r.Segment }), required},
			amount("premiums_next_year", "to be earned in the next 12 months", sizes, func(r *row) *float64 { return &r.NextYear }),
			amount("premiums_last_year", "earned in the last 12", sizes, func(r *row) *float64 { return &r.LastYear }),
			rare("premiums_existing", "present value of those earned later on existing contracts", func(r *row) *float64 { return &r.Existing }),
			rare("premiums_future_short", "the same on new contracts of a year or less, after their first 12 months", func(r *row) *float64 { return &r.FutureShort }),
			rare("premiums_future_long", "the same on longer new contracts", func(r *row) *float64 { return &r.FutureLong }),
			amount("claims", "best estimate of claims outstanding", signedSizes, func(r *row) *float64 { return &r.Claims }),
			{"best_estimate", "of premiums and claims", at(signedSizes, func(r *row) *float64 { return &r.BestEstimate }), required},
			{"ceded", "the reinsurers' share beyond it; list the recoverable in `other_assets`", at(signedSizes, func(r *row) *float64 { return &r.Ceded }), rarely("0")},
			amount("written_premiums", "in the last 12 months", sizes, func(r *row) *float64 { return &r.WrittenPremiums }),
			{"nonproportional_cover", "such reinsurance is in place", at(flags, func(r *row) *bool { return &r.NonProportionalCover }), rarely("0")},
			rare("adverse_development", "factor that such a cover earns on the reserve deviation, from 2027", func(r *row) *float64 { return &r.AdverseDevelopment }),
		}}
	return t.table(func(l *loader) {
		all := &l.book.SCR.NonLife
		for line, r := range t.rows(l) {
			i := slices.IndexFunc(*all, func(b scr.Business) bool { return b.Segment == r.Segment })
			if i < 0 {
				r.Regions = []scr.RegionVolumes{r.RegionVolumes}
				*all = append(*all, r.Business)
				l.note(t.name, shared, line)
				continue
			}
			b := &(*all)[i]
			if b.NonProportionalCover != r.NonProportionalCover || b.AdverseDevelopment != r.AdverseDevelopment {
				l.fail(t.name, line, "nonproportional_cover", "the rows of segment %s differ in their reinsurance covers", table.Quote(string(r.Segment)))
			}
			b.Regions = append(b.Regions, r.RegionVolumes)
			b.BestEstimate, b.Ceded, b.WrittenPremiums = b.BestEstimate+r.BestEstimate, b.Ceded+r.Ceded, b.WrittenPremiums+r.WrittenPremiums
		}
	}, func(book *study.Book) iter.Seq[row] {
		var rows []row
		for _, b := range book.SCR.NonLife {
			for _, region := range b.Regions {
				rows = append(rows, row{b, region})
				b.BestEstimate, b.Ceded, b.WrittenPremiums = 0, 0, 0
			}
		}
		return slices.Values(rows)
	})
}

func nonLifeRunOffTable() bookTable {
	type row = step[float64]
	t := layout[row]{name: "nonlife_run_off", optional: true, meaning: "The net best estimate of that business at each future date, for its risk margin.",
		columns: []field[row]{
			stepColumn[float64]("year", "from 0, today"),
			{"best_estimate", "net of reinsurance", at(sizes, func(r *row) *float64 { return &r.value }), required},
		}}
	return t.table(func(l *loader) {
		l.book.SCR.NonLifeRunOff = series(l, t.name, "year", shared, 0, collectSteps(t.rows(l)))
	}, func(b *study.Book) iter.Seq[row] { return slices.Values(stepsOf(0, b.SCR.NonLifeRunOff)) })
}
