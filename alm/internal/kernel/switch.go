package kernel

// SwitchTerms are the yearly shares of its savings that a group moves from one side to the other (arbitrages).
type SwitchTerms struct {
	ToUnits, ToEuro  float64
	Dynamic          float64 // share of a positive dynamic surrender rate that adds to ToUnits
	Account, InChunk int32   // position of the group's state, and its position within its chunk
}

// SwitchState is what a group has switched in the year.
type SwitchState struct{ ToUnits, ToEuro Lanes }

// Switch moves savings of those who stay, after [AccountExits]. Euro savings leave with the leavers' interest, and
// what that has above the guarantee stays discretionary. No levy is due, so the shadow reserve gets its own back.
//
//kernel:kernel
func Switch(y *Conditions, out *Flows, switches []SwitchTerms, moved []SwitchState, terms []AccountTerms, state []AccountState,
	rates []Surrenders, tiers []Tier) {
	for i := range moved {
		w, to := &switches[i], &moved[i]
		m, s, rate := &terms[w.Account], &state[w.Account], &rates[w.InChunk]
		tier := &tiers[m.Tier]
		for j := range Width {
			share := lesser(w.ToUnits+float64(w.Dynamic*greater(rate.Dynamic[j], 0)), 1)
			euro := s.Euro[j]
			leaving := float64(euro * share)
			s.Euro[j] = euro - leaving
			tier.Staying[j] -= leaving

			earned := exitRate(m.Guarantee, y.ExitShare, s.Served[j], y.TargetRate[j]+m.Bonus)
			out.ExitSharing[j] += float64(leaving * (earned - m.Guarantee))
			bought := float64(leaving * (1 + earned))
			units := s.Units[j]
			sold := float64(units * w.ToEuro)
			s.Units[j] = units - sold + bought
			to.ToUnits[j] = bought
			to.ToEuro[j] = sold
			out.SwitchedToUnits[j] += bought
			out.SwitchedToEuro[j] += sold

			shadow := s.Shadow[j]
			guaranteed := float64(shadow * share)
			s.Shadow[j] = shadow - guaranteed + sold
			out.GuaranteedFlow[j] += guaranteed - bought
		}
	}
}

// InvestSwitches adds the units sold to the euro savings, once the year's interest is credited.
//
//kernel:kernel
func InvestSwitches(switches []SwitchTerms, moved []SwitchState, state []AccountState) {
	for i := range moved {
		w, from := &switches[i], &moved[i]
		s := &state[w.Account]
		for j := range Width {
			s.Euro[j] += from.ToEuro[j]
		}
	}
}

// FeeTerms are the fees inside the unit funds of a group that the insurer does not get back.
type FeeTerms struct {
	Kept    float64 // by the funds' managers, as a share of the units
	Account int32   // position of the group's state
}

// PayFees counts those fees as a flow of the best estimate. It comes before [AccountExits], which
// takes the whole fees off the units as if they were the insurer's.
//
//kernel:kernel
func PayFees(y *Conditions, out *Flows, fees []FeeTerms, state []AccountState) {
	for i := range fees {
		m := &fees[i]
		s := &state[m.Account]
		for j := range Width {
			fee := float64(s.Units[j] * y.UnitGrowth[j] * m.Kept)
			out.UnitFees[j] += fee
			s.Value[j] += float64(y.Deflator[j] * fee)
		}
	}
}
