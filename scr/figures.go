package scr

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/risk"
)

// Figures holds what [Rules.Aggregate] needs: charges computed elsewhere.
type Figures struct {
	// Charges gives, for each fund, a module or its parts. The package overview lists
	// the items. Every fund but [risk.GeneralFund] is ring-fenced.
	Charges []risk.Charge

	// Volumes, at most one for each fund, replaces the item "operational" by its formula.
	Volumes []Volumes
	// Tax replaces the item "adj_dt" by its formula.
	Tax *Tax

	// RingFencing is the treatment of several funds. Empty means [RingFenced].
	RingFencing RingFencing

	_ struct{}
}

// A RingFencing is a treatment of the funds other than the general one (cantons).
// It follows Art. 80, 81, 216 and 217 as adopted in 2015.
type RingFencing string

// The treatments.
const (
	// NotRingFenced gives one SCR on the summed losses, and no deduction from own funds.
	NotRingFenced RingFencing = "none"
	// Immaterial gives the same SCR, and deducts all of a fund's restricted own funds.
	Immaterial RingFencing = "immaterial"
	// RingFenced adds up a notional SCR for each fund, under scenarios chosen for the
	// whole insurer, and deducts the restricted own funds above it.
	RingFenced RingFencing = "full"
	// Approved keeps the one SCR, as Art. 304 of the Directive allows, with the deduction of RingFenced.
	Approved RingFencing = "approved"
)

func (m RingFencing) resolve() (RingFencing, error) {
	switch m {
	case "":
		return RingFenced, nil
	case NotRingFenced, Immaterial, RingFenced, Approved:
		return m, nil
	}
	return "", fmt.Errorf("unknown ring-fencing %q: want none, immaterial, full or approved", m)
}

// A part is what gets a notional SCR: a ring-fenced fund, the remaining part, or the
// whole insurer.
type part struct {
	name    string
	table   capital.Table
	volumes *Volumes
}

func fundName(name string) string {
	if name = strings.TrimSpace(name); name == "" || strings.EqualFold(name, risk.GeneralFund) {
		return risk.GeneralFund
	}
	return name
}

// Aggregate returns the SCR from charges computed elsewhere. A fault in one of them
// is a [*risk.ChargeError].
func (r Rules) Aggregate(in Figures) (*Requirement, error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	q, err := r.aggregateFigures(in)
	if err != nil {
		return nil, fmt.Errorf("scr: %w", err)
	}
	return q, nil
}

func (r *Rules) aggregateFigures(in Figures) (*Requirement, error) {
	mode, err := in.RingFencing.resolve()
	if err != nil {
		return nil, err
	}
	if len(in.Charges) == 0 {
		return nil, errors.New("no charge to aggregate")
	}
	if err := in.Tax.check(); err != nil {
		return nil, err
	}
	f := r.formula(currencies{}.with(in.Charges))
	parts, err := in.parts(f, mode)
	if err != nil {
		return nil, err
	}
	whole := pool(parts)
	q := r.aggregate(f, whole, parts, in.Tax, mode)
	if err := in.checkAdjustments(q); err != nil {
		return nil, err
	}
	q.Warnings, q.Unverified = warnings(f, whole, parts, q), slices.Clone(r.Unverified)
	return q, nil
}

// with adds the currencies that the charges name.
func (c currencies) with(charges []risk.Charge) currencies {
	for _, charge := range charges {
		switch {
		case charge.Currency == "":
		case strings.HasPrefix(charge.Item, "interest"):
			c.interest = addSorted(c.interest, charge.Currency)
		default:
			c.foreign = addSorted(c.foreign, charge.Currency)
		}
	}
	return c
}

// parts sorts the figures by fund, the general one first.
func (in Figures) parts(f formula, mode RingFencing) ([]part, error) {
	var parts []part
	find := func(fund string) *part {
		name := fundName(fund)
		i := slices.IndexFunc(parts, func(p part) bool { return p.name == name })
		if i < 0 {
			if i = len(parts); name == risk.GeneralFund {
				i = 0
			}
			parts = slices.Insert(parts, i, part{name: name, table: make(capital.Table)})
		}
		return &parts[i]
	}
	pooled := make(capital.Table) // funds whose losses are summed must give the same detail
	for i, c := range in.Charges {
		err := enter(f, find(c.Fund).table, c)
		if _, seen := pooled[capital.Qualified(c.Item, c.Currency)]; err == nil && !seen && mode != RingFenced {
			err = enter(f, pooled, c)
		}
		if err == nil && c.Item == "adj_dt" && in.Tax != nil {
			err = &risk.ChargeError{Item: c.Item, Field: "item", Reason: "adj_dt is given together with Tax: give one or the other"}
		}
		if err != nil {
			err.Index = i
			return nil, err
		}
	}
	for i, v := range in.Volumes {
		p := find(v.Fund)
		if _, given := p.table["operational"]; given || p.volumes != nil {
			return nil, fmt.Errorf("volumes %d: fund %q already has an operational charge or volumes", i, p.name)
		}
		if err := amount.Check(v, "LifeProvisions", "NonLifeProvisions"); err != nil {
			return nil, fmt.Errorf("volumes %d: %w", i, err)
		}
		p.volumes = &v
	}
	return parts, nil
}

// enter adds a caller's charge to a table.
func enter(f formula, t capital.Table, c risk.Charge) *risk.ChargeError {
	fail := func(field, format string, args ...any) *risk.ChargeError {
		return &risk.ChargeError{Item: c.Item, Field: field, Reason: fmt.Sprintf(format, args...)}
	}
	switch c.Item {
	case "currency_up", "currency_down":
		if c.Currency == "" {
			return fail("currency", "%s needs its currency; for the total, give the item currency", c.Item)
		}
	case "currency", "interest_up", "interest_down":
	default:
		if c.Currency != "" {
			return fail("currency", "only interest and currency items go by currency")
		}
	}
	if err := (risk.Security{Currency: c.Currency}).Check(risk.Cash); err != nil {
		return fail("currency", "%s", fault.Problem(err, func(f fault.Field) string { return string(f) }))
	}
	if err := t.Enter(f.root, capital.Qualified(c.Item, c.Currency), c); err != nil {
		return err
	}
	if (c.Item == "adj_tp" || c.Item == "adj_dt") && c.Gross > 0 {
		return fail("gross", "%s is %v: want 0 or less, as it lowers the SCR", c.Item, c.Gross)
	}
	if f.basic.Path(capital.Qualified(c.Item, c.Currency)) == nil && c.Net != nil && *c.Net != c.Gross {
		return fail("net", "%s has no net form: want it empty or equal to gross", c.Item)
	}
	return nil
}

// checkAdjustments refuses given adjustments that would make an SCR negative.
func (in Figures) checkAdjustments(q *Requirement) error {
	funds := q.Funds
	if len(funds) == 0 {
		funds = []Notional{{Components: q.Components}}
	}
	for i, c := range slices.Backward(in.Charges) {
		for _, n := range funds {
			loss := n.BSCR + n.Operational
			own := n.Fund == "" || n.Fund == fundName(c.Fund)
			if own && strings.HasPrefix(c.Item, "adj_") && -(n.ProvisionsAdjustment+n.TaxAdjustment) > loss*(1+1e-12) {
				reason := fmt.Sprintf("the adjustments come to %.7g: want no more than the %.7g of basic SCR and operational risk", n.ProvisionsAdjustment+n.TaxAdjustment, loss)
				return &risk.ChargeError{Index: i, Item: c.Item, Field: "gross", Reason: reason}
			}
		}
	}
	return nil
}

// warnings names what the figures leave out or what looks like a slip. What one fund
// gives does not make up for another.
func warnings(f formula, whole part, parts []part, q *Requirement) []string {
	counted := []part{whole}
	if q.RingFencing == RingFenced {
		counted = parts
	}
	var list, gains []string
	for m := range f.basic.All() {
		path := f.basic.Path(m.Item)
		rival := slices.ContainsFunc(path[:len(path)-1], func(p *module) bool { return p.Rule == capital.Worst })
		if !rival && slices.ContainsFunc(counted, func(p part) bool { return p.table[m.Item].Gross < 0 }) {
			gains = append(gains, m.Item)
		}
	}
	if gains != nil {
		list = append(list, "a negative charge is a gain and counts 0: "+strings.Join(gains, ", "))
	}
	warn := func(text string, faulty func(p part) bool) {
		var funds []string
		for _, p := range parts {
			if faulty(p) {
				funds = append(funds, p.name)
			}
		}
		switch len(funds) {
		case 0:
		case len(parts):
			list = append(list, text)
		default:
			list = append(list, "fund "+strings.Join(funds, ", ")+": "+text)
		}
	}
	covers := func(p part, item string) bool { return p.table.Covers(f.module(item)) }
	warn("one interest scenario is not given: its loss counts 0", func(p part) bool { return covers(p, "interest_up") != covers(p, "interest_down") })
	warn("no operational charge is given: the SCR leaves it out", func(p part) bool { return !covers(p, "operational") && p.volumes == nil })
	warn(noPremiums, func(p part) bool { return p.volumes != nil && p.volumes.Premiums == nil })
	warn("net charges are given without fdb: the adjustment for technical provisions is 0", func(p part) bool {
		absorbs := func(e capital.Entry) bool { return max(0, e.Net) < e.Gross }
		return !covers(p, "adj_tp") && slices.ContainsFunc(slices.Collect(maps.Values(p.table)), absorbs)
	})
	return list
}

// pool returns the whole insurer as one part.
func pool(parts []part) part {
	if len(parts) == 1 {
		return parts[0]
	}
	whole := part{name: risk.GeneralFund}
	var tables []capital.Table
	for _, p := range parts {
		tables = append(tables, p.table)
		whole.volumes = whole.volumes.add(p.volumes)
	}
	whole.table = capital.Pool(tables...)
	return whole
}
