package risk

// A Holding is one asset, at market value.
type Holding struct {
	ID    string
	Fund  int // position in Insurer.Funds
	Class Class
	Security

	Value      float64
	UnitLinked bool // backs unit-linked liabilities

	// For debt.
	Duration float64 // modified duration, years
	MeanTerm float64 // mean date of the undiscounted contractual flows, years
	Spread   float64 // yield over the valuation curve
}

// A Security holds the facts about an asset that set its capital charge and that a
// projection does not need. Where one is not stated, a regime takes its prudent case
// and says so.
type Security struct {
	Kind     Kind
	Issuer   string // the corporate group, the state or the building
	Rating   Rating
	Currency string // ISO 4217; empty for the reporting currency

	// Diversified marks a line that stands for many small names, such as an index
	// fund. It takes no concentration charge.
	Diversified bool
}

// A Class is the broad nature of an asset.
type Class string

// The classes. A bond fund is Debt.
const (
	Debt        Class = "debt"
	Equity      Class = "equity"
	Property    Class = "property"
	Cash        Class = "cash"
	Reinsurance Class = "reinsurance" // a recoverable
)

// A Kind refines a class. The zero value is "not stated".
type Kind string

// The kinds of debt.
const (
	Government      Kind = "government"       // an EEA state in its own currency, the ECB, a listed development bank
	OtherGovernment Kind = "other_government" // any other state, in its own currency
	Corporate       Kind = "corporate"
	Covered         Kind = "covered" // obligation sécurisée
)

// The kinds of equity.
const (
	ListedEquity   Kind = "listed"   // listed in the EEA or the OECD: type 1 under Solvency II
	EmergingEquity Kind = "emerging" // listed elsewhere
	OtherEquity    Kind = "unlisted" // unlisted, hedge funds, commodities
)
