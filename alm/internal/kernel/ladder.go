package kernel

// SumProducts adds Σ flows[i]·prices[i] to value.
//
//kernel:kernel
func SumProducts(value *Lanes, flows, prices []Lanes) {
	for i := range flows {
		flow, price := &flows[i], &prices[i]
		for j := range Width {
			value[j] += float64(flow[j] * price[j])
		}
	}
}

// SumRiskyProducts adds Σ flows[i]·prices[i]·survival[i] to value.
//
//kernel:kernel
func SumRiskyProducts(value *Lanes, flows, prices, survival []Lanes) {
	for i := range flows {
		flow, price, paid := &flows[i], &prices[i], &survival[i]
		for j := range Width {
			value[j] += float64(flow[j] * price[j] * paid[j])
		}
	}
}

// Scale multiplies every amount by factor.
//
//kernel:kernel
func Scale(factor *Lanes, amounts []Lanes) {
	for i := range amounts {
		amount := &amounts[i]
		for j := range Width {
			amount[j] *= factor[j]
		}
	}
}

// A Purchase is par bonds of one kind, bought in each lane.
type Purchase struct {
	Nominal, Coupon Lanes
	Annuity         Lanes   // Σ d^k·P(k)
	Left            Lanes   // d^k
	Survival        float64 // d
}

// SumAnnuity takes Left through the years of the prices, and adds to Annuity.
//
//kernel:kernel
func SumAnnuity(p *Purchase, prices []Lanes) {
	for i := range prices {
		price := &prices[i]
		for j := range Width {
			left := float64(p.Left[j] * p.Survival)
			p.Left[j] = left
			p.Annuity[j] += float64(left * price[j])
		}
	}
}

// AddCoupons adds a purchase to the book values of its years, and its coupons to the flows at their ends.
// It leaves in Nominal what is redeemed.
//
//kernel:kernel
func AddCoupons(p *Purchase, books, flows []Lanes) {
	for i := range books {
		book, flow := &books[i], &flows[i]
		for j := range Width {
			book[j] += p.Nominal[j]
			nominal := float64(p.Nominal[j] * p.Survival)
			p.Nominal[j] = nominal
			flow[j] += float64(nominal * p.Coupon[j])
		}
	}
}
