package alm

// A product is the policies of one kind that a fund projects in each scenario. It is built once, registers its
// groups with the fund in order, and never changes.
type product interface {
	size() int // number of groups

	// start returns the memory in which one projection follows the policies.
	// first is the position of the product's first group among the fund's.
	start(p *projection, first int) cohorts

	// advance adds the policies to next year's fund, given their state at the close of year 1.
	advance(next *rolling, closed []PointYear)
}

// cohorts are the policies of a product in the lanes of a block. They read the
// projection's conditions and add to its flows and its pool.
type cohorts interface {
	// open returns to date 0 and applies the plan's shock.
	open(o *opening)

	// exits runs the part of the year that comes before profit sharing.
	exits() error

	// credit serves the common rate.
	credit()

	// close makes the moves that follow the crediting of all products.
	close()

	// depart pays out the policies that leave at the book's horizon, if the fund outlasts it.
	depart(d *departure)

	// liquidate ends the projection. It adds each group's best estimate, summed
	// over the scenarios, to values.
	liquidate(l *liquidation, values []float64)

	// observe reports each group's state in one lane, for a trace.
	observe(lane int, points []PointYear)
}

// opening sums what the products hold and pay at date 0, the same in every lane.
type opening struct {
	euro, units float64 // after any mass surrender
	keys        float64
	surrendered bool

	annuityReserves, atRisk float64

	benefits, unitBenefits       float64 // paid at once, and the part taken from units
	euroPenalties, unitPenalties float64
}

// conditions are what the products read of the fund and the economy in a year.
type conditions struct {
	deflator   lanes
	priceIndex lanes
	unitGrowth lanes // total-return factor of units
	cashGrowth lanes
	cover      lanes // market value of the assets over their book value, at the opening
	unitDrift  lanes // gain in deflated value of 1 held in units; 0 if the leak is not used as a control
	expected   lanes // savers' expected rate at the opening
	target     lanes // insurer's target rate at the opening
	reserves   lanes // euro reserves at the opening

	// Known only after profit sharing.
	commonRate lanes
	pooled     lanes // present value of the fund's own flows, per unit of key
	ppbShare   lanes // PPB per unit of reserves, once they are credited

	elapsed, exitShare float64
}

// flows sum the products' movements in a year.
type flows struct {
	euroPremiums, unitPremiums       lanes
	euroBenefits, unitBenefits       lanes
	euroExpenses, unitExpenses       lanes
	euroCommissions, unitCommissions lanes

	euroLoadings, premiumLoadings, euroPenalties lanes
	unitIncome                                   lanes // loadings and penalties on units, less the cost of floors
	annuityResult                                lanes // reserve released beyond the annuities paid
	due                                          lanes // estimate of the cash that closing moves will take

	guaranteedInterest lanes // gross of loadings
	creditedLoadings   lanes // loadings on net guarantees that profit sharing pays
	exitSharing        lanes // profit sharing paid to leavers
	guaranteed         lanes // euro benefits, levies and change in costs had only the floors been served

	interest, levies lanes // on the savings that stay

	// Closing moves.
	switched    lanes // from units to the euro fund
	retireesPPB lanes // taken along at retirement
	lumpSums    lanes // paid at retirement

	// At the close.
	euro, units     lanes
	annuityReserves lanes // part of euro
	atRisk          lanes

	// Only in a real year.
	protectionPaid, newReserves lanes
}

// liquidation is the end of the projection as the products see it.
type liquidation struct {
	count    int // scenarios in the block
	deflator lanes
	reserves lanes // euro reserves at the close
	pooled   lanes // present value of the last PPB and bonus, per unit of key

	guaranteed lanes // out: sum of the guaranteed reserves
}
