package risk

// A Hedge is what one derivative does to a closing.
type Hedge struct {
	Holding int     `json:"holding"` // position in Insurer.Holdings
	ID      string  `json:"id"`
	Value   float64 `json:"value"`

	// Gains are those of the market scenarios that change its value, after any pro rata.
	Gains []ScenarioGain `json:"gains,omitempty"`

	// Relief is what it takes off the capital requirement: negative if it adds to it. It is an
	// approximation. The charges are aggregated again without its gains and its own default
	// charge, and nothing is projected again. The reliefs of several hedges do not add up.
	Relief float64 `json:"relief"`
}

// A ScenarioGain is the change in a value under one market scenario. A loss is negative.
type ScenarioGain struct {
	Scenario string  `json:"scenario"` // as the regime's explanation names it
	Amount   float64 `json:"amount"`
}
