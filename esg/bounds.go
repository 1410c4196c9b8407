package esg

import "fmt"

// A Bound replaces the default range of a parameter, named as the model's field.
// Equal ends fix the parameter.
type Bound struct {
	Parameter string
	Min, Max  float64
}

// A usualBound is the default range of a parameter, and what a fit on either end of it means.
type usualBound struct {
	Bound
	atMin, atMax string
}

// consequence says what follows when the parameter ends at x, the upper or lower end of its range.
func (b usualBound) consequence(x float64, upper bool) string {
	end, usual, meaning := "lowest", b.Min, b.atMin
	if upper {
		end, usual, meaning = "highest", b.Max, b.atMax
	}
	if x != usual || meaning == "" {
		meaning = "the stated bound sets it and the quotes do not: widen the bound for a closer fit"
	}
	return fmt.Sprintf("at its %s, %v, %s", end, x, meaning)
}

const checkTheQuotes = ": check the unit and the convention of the quotes"

func hullWhiteBounds() []usualBound {
	return []usualBound{
		{Bound{"Reversion", 1e-4, 3},
			"rates do not revert: the curve moves in parallel, and volatility cannot rise with the expiry as the quotes do",
			"only the shortest rates move, so options on long rates are worth next to nothing"},
		{Bound{"Volatility", 1e-5, 0.1},
			"rates hardly move, so guarantees get no time value from them" + checkTheQuotes,
			"the short rate moves by 10 points a year" + checkTheQuotes},
	}
}

// g2Bounds words the two factors alike, since a calibration may swap them.
func g2Bounds() []usualBound {
	speed := func(name string) usualBound {
		return usualBound{Bound{name, 1e-4, 3},
			"that factor does not revert: it moves the curve in parallel, and distant rates spread without limit",
			"that factor only moves the shortest rates, so long rates follow a one-factor model"}
	}
	volatility := func(name string) usualBound {
		return usualBound{Bound{name, 1e-5, 0.1},
			"that factor does not move, which leaves a one-factor model: the curve cannot twist",
			"that factor moves the short rate by 10 points a year, unless the other offsets it: the quotes do not settle the two"}
	}
	return []usualBound{speed("A"), volatility("Sigma"), speed("B"), volatility("Eta"),
		{Bound{"Rho", -0.99, 0.99},
			"one shock drives both factors in opposite ways: it is nearly a one-factor model, with a hump in its volatility",
			"one shock drives both factors: it is nearly a one-factor model, in which all rates move together"},
	}
}

func lmmBounds() []usualBound {
	const explodes = " have a volatility of 100%, and rates may explode: take a larger shift"
	return []usualBound{
		{Bound{"A + D", 1e-4, 1},
			"a forward stops moving as it nears its fixing, so short options on short rates are too cheap",
			"forwards near their fixing" + explodes},
		{Bound{"B", 0, 1},
			"volatility has no hump: it goes steadily from A + D at the fixing to D far from it",
			"the hump in volatility is as steep as it can be, so forwards between the quotes may be far too volatile"},
		{Bound{"C", 0.01, 3},
			"volatility is about linear in the time to fixing, and keeps that trend beyond the longest quote",
			"A and B only act in the last year or two before a fixing, and all other forwards have the volatility D"},
		{Bound{"D", 1e-4, 1},
			"volatility dies out far from the fixing, so forwards beyond the longest quote hardly move",
			"distant forwards" + explodes},
		{Bound{"Beta", 0, 0.5},
			"all forwards are perfectly correlated: it is a one-factor model, in which the curve cannot twist",
			"forwards a few years apart are almost independent, so the curves of the scenarios are jagged"},
	}
}

func indexBounds() []usualBound {
	return []usualBound{{Bound{"Volatility", 0, maxIndexVolatility},
		"the index has no risk of its own: rates alone give it the quoted volatility",
		"the index loses nearly all its value in most scenarios" + checkTheQuotes}}
}

// creditBounds fixes the volatility, of which spreads say next to nothing.
func creditBounds(volatility float64) []usualBound {
	return []usualBound{
		{Bound{"Reversion", 1e-4, 3},
			"the intensity does not revert, so Level means nothing and long spreads rest on today's intensity",
			"the intensity returns to Level within months, so spreads hardly vary between scenarios"},
		{Bound{"Level", 0, 1},
			"the intensity decays to nothing, so defaults die out beyond the longest quote",
			"the intensity keeps rising, so spreads beyond the longest quote may be far too high"},
		{Bound: Bound{"Volatility", volatility, volatility}},
		{Bound{"Intensity", 0, 1},
			"next to no issuer defaults in the first months, and the shortest spreads are above their quotes",
			"most issuers default within a year: check the spreads and the loss given default"},
	}
}
