package scr

import (
	"fmt"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/internal/capital"
	"github.com/solvency/solvency/risk"
)

// Volumes are what operational risk rests on (Art. 204). They are gross of reinsurance,
// and "life" leaves out unit-linked business.
type Volumes struct {
	Fund string // empty means the general fund

	// Premiums may be nil if they are not known: the charge then takes its cap.
	Premiums *Premiums

	LifeProvisions, NonLifeProvisions float64 // best estimates
	UnitLinkedExpenses                float64 // of the last 12 months

	_ [0]func()
}

// Premiums are those earned in the last 12 months and in the 12 before, gross of
// reinsurance. Life leaves out unit-linked premiums.
type Premiums struct {
	Life, LifeBefore       float64
	NonLife, NonLifeBefore float64

	_ struct{}
}

const noPremiums = "earned premiums are not stated: operational risk takes its cap"

// add returns the sum of two volumes, either of which may be nil.
func (v *Volumes) add(w *Volumes) *Volumes {
	switch {
	case v == nil:
		return w
	case w == nil:
		return v
	}
	sum := &Volumes{
		LifeProvisions:     v.LifeProvisions + w.LifeProvisions,
		NonLifeProvisions:  v.NonLifeProvisions + w.NonLifeProvisions,
		UnitLinkedExpenses: v.UnitLinkedExpenses + w.UnitLinkedExpenses,
	}
	if p, q := v.Premiums, w.Premiums; p != nil && q != nil {
		sum.Premiums = &Premiums{Life: p.Life + q.Life, LifeBefore: p.LifeBefore + q.LifeBefore, NonLife: p.NonLife + q.NonLife, NonLifeBefore: p.NonLifeBefore + q.NonLifeBefore}
	}
	return sum
}

func (r *Rules) operational(p part, bscr float64) risk.Node {
	n := given(p.table, "operational", "Operational risk", "Art. 204")
	v, o := p.volumes, r.Operational
	if v == nil {
		return n
	}
	charge := o.Cap * bscr
	n.Formula = "cap + unit_linked"
	n.Children = []risk.Node{capital.Cite(capital.Figure("cap", "Cap", charge), fmt.Sprintf("%g of the basic SCR", o.Cap), "Art. 204(1)")}
	if e := v.Premiums; e != nil {
		premiums, provisions := o.onPremiums(e), o.onProvisions(v)
		charge = min(charge, max(premiums, provisions))
		n.Formula = "min(cap, max(on_premiums, on_provisions)) + unit_linked"
		n.Children = append(n.Children,
			capital.Cite(capital.Figure("on_premiums", "On earned premiums", premiums), "", "Art. 204(3)"),
			capital.Cite(capital.Figure("on_provisions", "On technical provisions", provisions), "", "Art. 204(4)"))
	}
	linked := capital.Figure("unit_linked", "On unit-linked expenses", o.UnitLinkedExpenses*v.UnitLinkedExpenses)
	n.Children = append(n.Children, linked)
	if n.Value > 0 { // pooled with a fund that gave its charge
		n.Formula += " + given"
		n.Children = append(n.Children, capital.Figure("given", "Given for other funds", n.Value))
	}
	n.Value += charge + linked.Value
	return n
}

// onPremiums follows Art. 204(3).
func (o OperationalRules) onPremiums(e *Premiums) float64 {
	return o.LifePremiums*(e.Life+max(0, e.Life-o.Growth*e.LifeBefore)) +
		o.NonLifePremiums*(e.NonLife+max(0, e.NonLife-o.Growth*e.NonLifeBefore))
}

// onProvisions follows Art. 204(4).
func (o OperationalRules) onProvisions(v *Volumes) float64 {
	return o.LifeProvisions*max(0, v.LifeProvisions) + o.NonLifeProvisions*max(0, v.NonLifeProvisions)
}

// given returns the node of an item that the table may hold.
func given(t capital.Table, item, label, source string) risk.Node {
	e, ok := t[item]
	formula := "given"
	if !ok {
		formula = "not given"
	}
	return capital.Cite(capital.Figure(item, label, e.Gross), formula, source)
}

func provisionsAdjustment(t capital.Table, bscr, net float64) risk.Node {
	n := given(t, "adj_tp", "Adjustment for technical provisions", "Art. 206")
	if fdb, ok := t["fdb"]; ok {
		n.Value -= max(0, min(bscr-net, fdb.Gross))
		n.Formula = "-max(0, min(absorbed, fdb))"
		n.Children = []risk.Node{
			capital.Figure("absorbed", "Basic SCR, gross less net", bscr-net),
			capital.Figure("fdb", "Future discretionary benefits", fdb.Gross),
		}
	}
	return n
}

// Tax is what the adjustment for deferred taxes rests on (Art. 207), for the whole insurer.
type Tax struct {
	Rate         float64
	NetLiability float64 // deferred tax on the balance sheet; a net asset counts 0
	// FutureProfits is the tax on the future profits that are shown to be probable after the loss.
	FutureProfits float64

	_ [0]func()
}

func (t *Tax) check() error {
	if t != nil && t.Rate >= 1 {
		return fmt.Errorf("tax: field Rate is %v: want a decimal below 1", t.Rate)
	}
	if err := amount.Check(t, "NetLiability"); err != nil {
		return fmt.Errorf("tax: %w", err)
	}
	return nil
}

// taxAdjustment is for a part that bears loss out of total. The parts share the
// insurer's capacity in proportion to their losses.
func taxAdjustment(t capital.Table, tax *Tax, loss, total float64) risk.Node {
	n := given(t, "adj_dt", "Adjustment for deferred taxes", "Art. 207")
	if tax == nil {
		return n
	}
	loss = max(0, loss)
	share := 1.0
	if loss != total {
		share = capital.Share(loss, total)
	}
	liability, profits := share*max(0, tax.NetLiability), share*tax.FutureProfits
	n.Value -= min(tax.Rate*loss, liability+profits)
	n.Formula = "-min(tax_rate * loss, tax_liability + future_profits)"
	n.Children = []risk.Node{
		capital.Rate("tax_rate", "Tax rate", tax.Rate),
		capital.Figure("loss", "SCR before tax", loss),
		capital.Figure("tax_liability", "Net deferred tax liability", liability),
		capital.Figure("future_profits", "Tax on probable future profits", profits),
	}
	return n
}
