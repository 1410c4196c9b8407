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
