package alm

// A product is the policies of one kind that a fund projects in each scenario. It is built once,
// registers its groups with the fund in order, and never changes.
type product interface {
	size() int // number of groups

	// start returns the memory in which one projection follows the policies.
	// first is the position of the product's first group in the projection.
	start(p *projection, first int) inForce

	// advance adds the policies to next year's fund, given their state at the close of year 1.
	advance(next *rolling, closed []PointYear)
}

// policies are some of a fund's, in the lanes of a block. They read the
// projection's conditions and add to its flows and its pool.
type policies interface {
	// open returns to date 0 and applies the shock.
	open(o *opening)

	// exits runs the part of the year that comes before profit sharing.
	exits() error

	// credit serves the common rate.
	credit()

	// close makes the moves that follow the crediting of all products.
	close()

	// depart pays out the policies that leave at the book's horizon, if the fund outlasts it.
	depart(d *departure)
}

// inForce is the policies of a product, which are projected group by group.
type inForce interface {
	policies

	// liquidate ends the projection. It adds each group's best estimate, summed
	// over the scenarios, to values.
	liquidate(l *liquidation, values []float64)

	// observe reports each group's state in one lane, for a trace.
	observe(lane int, points []PointYear)
}

// opening sums what the products hold and pay at date 0, the same in every lane.
type opening struct {
	euro, units float64 // after any mass surrender
	keys        float64 // allocation keys
	surrendered bool

	annuityReserves, atRisk float64

	benefits, unitBenefits       float64 // paid at once, and the part taken from units
	euroPenalties, unitPenalties float64
}

// A departure is the payment of the savings at the book's horizon, in a fund whose annuities go on.
type departure struct {
	deflator lanes
	extra    lanes // PPB and bonus per unit of euro reserves

	// The products add up those who leave, and those who stay.
	euro, units, shadow lanes
	euroKept, unitsKept lanes
}

func (d *departure) keep(euro, units *lanes) {
	for j := range width {
		d.euroKept[j] += euro[j]
		d.unitsKept[j] += units[j]
	}
}

// liquidation is the end of the projection as the products see it.
type liquidation struct {
	count    int // scenarios in the block
	deflator lanes
	reserves lanes // euro reserves at the close
	perKey   lanes // present value of the last PPB and bonus, per unit of allocation key

	shadow lanes // out: the reserves had they only earned their guarantees
}
