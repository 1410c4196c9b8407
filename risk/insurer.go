package risk

// An Insurer is what a capital regime needs to know of the undertaking, beyond its
// balances. Shocks refer to holdings and groups by their position here.
type Insurer struct {
	Currency string  // reporting currency, as an ISO 4217 code
	TaxRate  float64 // corporate tax

	Funds    []Fund // at least one
	Holdings []Holding
	Groups   []Group

	_ struct{}
}

// A Fund is a pool of assets with its own accounts and profit sharing: the general
// fund (actif général) or a canton.
type Fund struct {
	Name string

	// BookEquity is the shareholders' equity in the statutory accounts, capitalisation
	// reserve included. With TaxLosses, the losses carried forward, it is the base of deferred tax.
	BookEquity float64
	TaxLosses  float64

	// ProfitReserve is the profit sharing granted and not yet credited (PPB, provision
	// pour participation aux bénéfices), and ProfitReserveDue the part of it that must
	// be credited within a year.
	ProfitReserve    float64
	ProfitReserveDue float64

	// BondGains is the market value of the bonds less their book value: negative for an
	// unrealised loss (moins-value latente).
	BondGains float64

	_ [0]func()
}

// A Group is a homogeneous group of policies, such as a model point.
type Group struct {
	ID     string
	Fund   int // position in Insurer.Funds
	Line   Line
	Region Region

	// Product, if set, names the homogeneous risk group within its fund, by which the expected profit in future
	// premiums is measured (Art. 260). The valuer must then read PolicyChange.NoPremiums.
	Product string

	// NonRetail says that an institution holds the policies, not individuals. It gives the
	// larger mass lapse of the ICS. Solvency II keeps its own for GroupPension: the management
	// of a group pension fund (gestion de fonds collectifs de retraite),
	// under Art. 142(6)(a). A GroupPension is non-retail whatever NonRetail says.
	NonRetail    bool
	GroupPension bool

	Disability bool // a life policy that also covers disability or sickness; the health lines always do
	Revisable  bool // annuities that the law or the insured's health can raise
	Floored    bool // its units have a guaranteed floor (garantie plancher)

	// Block, if set, ties the group to those of its fund with the same Block. They take a
	// shock on mortality all together or not at all, as it moves the fund's best estimate when
	// they alone are shocked. Annuities need this: profit sharing passes their mortality
	// results to other groups, so a group's own best estimate does not tell whether it loses.
	// A block also takes a shock whose whole cost comes off the discretionary benefits.
	Block string

	SurrenderValue float64 // due if every policy surrendered today
	CapitalAtRisk  float64 // due on immediate death or disability, less the reserve; net of reinsurance
	Premiums       float64 // of one year

	// UnitSurrenderValue is the part of SurrenderValue that is in units. With Floored, it serves the templates alone.
	UnitSurrenderValue float64

	_ [0]func()
}

// A Line is a line of business.
type Line string

// The lines of business.
const (
	WithProfit    Line = "with_profit"    // savings and annuities with profit sharing, and their unit-linked part
	UnitLinked    Line = "unit_linked"    // unit-linked alone
	OtherLife     Line = "other_life"     // death covers and annuities without profit sharing
	HealthIncome  Line = "health_income"  // disability income, run like life insurance
	HealthMedical Line = "health_medical" // medical expenses, run like life insurance
)

// A Region is where policies are written.
type Region string

// The regions.
const (
	Europe         Region = "" // EEA, Switzerland and the United Kingdom
	NorthAmerica   Region = "north_america"
	China          Region = "china"
	Japan          Region = "japan"
	OtherDeveloped Region = "other_developed"
	OtherEmerging  Region = "other_emerging"
)
