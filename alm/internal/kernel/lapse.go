package kernel

// Surrenders are the surrender rates of one account in a year.
type Surrenders struct {
	OnEuro   Lanes // before AddStructuralLapses: the dynamic rate
	OnUnits  Lanes
	OnCounts Lanes
	Dynamic  Lanes // before any shock
}

// A Corridor is the supervisor's dynamic law as two ramps, with their divisions done.
type Corridor struct {
	Beta, Fall, Max  float64 // start, slope and height of the ramp for a rate served too low
	Gamma, Rise, Min float64 // and for one above expectations
}

// Rate returns the dynamic surrender rate at a gap between the rates served and expected.
func (c *Corridor) Rate(gap float64) float64 {
	return ramp(gap, c.Beta, c.Fall, c.Max) + ramp(gap, c.Gamma, c.Rise, c.Min)
}

// ramp goes from 0 at start to height at start + 1/slope.
func ramp(x, start, slope, height float64) float64 {
	return float64(height * Clamp((x-start)*slope, 0, 1))
}

// AddStructuralLapses turns dynamic surrender rates into whole ones, within 0 and 1.
// Contracts without euro savings have no dynamic rate.
//
//kernel:kernel
func AddStructuralLapses(rows []Rows, state []AccountState, rates []Surrenders, lapses []LapseRow) {
	for i := range state {
		s, row, rate := &state[i], &rows[i], &rates[i]
		lapse := &lapses[row.Lapse]
		for j := range Width {
			dynamic := IfPositive(s.Euro[j], rate.OnEuro[j], 0)
			rate.Dynamic[j] = dynamic
			onEuro := Clamp(lapse.OnAmounts+dynamic, 0, 1)
			rate.OnEuro[j] = onEuro
			rate.OnCounts[j] = Clamp(lapse.OnCounts+dynamic, 0, onEuro)
			rate.OnUnits[j] = Clamp(lapse.OnAmounts+float64(lapse.DynamicOnUnits*dynamic), 0, 1)
		}
	}
}

// CorridorLapses is [Corridor.Rate] and [AddStructuralLapses] in one pass.
//
//kernel:kernel
func CorridorLapses(y *Conditions, law *Corridor, rows []Rows, state []AccountState, rates []Surrenders, lapses []LapseRow) {
	for i := range state {
		s, row, rate := &state[i], &rows[i], &rates[i]
		lapse := &lapses[row.Lapse]
		for j := range Width {
			gap := s.Served[j] - y.ExpectedRate[j]
			byLaw := ramp(gap, law.Beta, law.Fall, law.Max) + ramp(gap, law.Gamma, law.Rise, law.Min)
			dynamic := IfPositive(s.Euro[j], byLaw, 0)
			rate.Dynamic[j] = dynamic
			onEuro := Clamp(lapse.OnAmounts+dynamic, 0, 1)
			rate.OnEuro[j] = onEuro
			rate.OnCounts[j] = Clamp(lapse.OnCounts+dynamic, 0, onEuro)
			rate.OnUnits[j] = Clamp(lapse.OnAmounts+float64(lapse.DynamicOnUnits*dynamic), 0, 1)
		}
	}
}

// ShockedLapse multiplies a rate by factor, but lets it fall by fallLimit at most, and stops at 1.
func ShockedLapse(rate, factor, fallLimit float64) float64 {
	return lesser(greater(rate*factor, rate-fallLimit), 1)
}

// ShockLapses applies the shock to whole surrender rates.
//
//kernel:kernel
func ShockLapses(rows []Rows, rates []Surrenders, lapses []LapseRow) {
	for i := range rates {
		row, rate := &rows[i], &rates[i]
		lapse := &lapses[row.Lapse]
		for j := range Width {
			onEuro := ShockedLapse(rate.OnEuro[j], lapse.Factor, lapse.FallLimit)
			rate.OnEuro[j] = onEuro
			rate.OnCounts[j] = lesser(ShockedLapse(rate.OnCounts[j], lapse.Factor, lapse.FallLimit), onEuro)
			rate.OnUnits[j] = ShockedLapse(rate.OnUnits[j], lapse.Factor, lapse.FallLimit)
		}
	}
}
