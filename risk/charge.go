package risk

import "fmt"

// A Charge is one figure computed elsewhere and handed to a regime: the loss under
// a scenario (negative for a gain), the charge of a whole module, or an adjustment.
type Charge struct {
	Item string `json:"item"` // the regime's name for it, such as "lapse_mass"

	// Fund is the fund that bears it. Empty means [GeneralFund].
	Fund string `json:"fund,omitempty"`
	// Currency is for the items that a regime takes currency by currency.
	Currency string `json:"currency,omitempty"`

	// Gross is the figure with future discretionary benefits unchanged, and Net the
	// figure once they have reacted. A nil Net means the same as Gross.
	Gross float64  `json:"gross"`
	Net   *float64 `json:"net,omitempty"`

	_ struct{}
}

// GeneralFund names the part of an insurer that lies outside every ring-fenced fund
// (actif général).
const GeneralFund = "general"

// A ChargeError locates a fault in a list of charges, so that the reader of a file
// can name its row and column.
type ChargeError struct {
	Index  int    // position in the list
	Item   string // as given
	Field  string // "item", "fund", "currency", "gross" or "net"
	Reason string // what is wrong and what was expected
}

func (e *ChargeError) Error() string {
	return fmt.Sprintf("charge %d (%q), %s: %s", e.Index, e.Item, e.Field, e.Reason)
}
