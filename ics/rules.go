package ics

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/solvency/solvency/internal/amount"
	"github.com/solvency/solvency/risk"
)

// Rules are the parameters of the standard method. Start from [Adopted2024] or [FieldTest2019].
type Rules struct {
	Name string
	// Unverified lists the parameters that were not read in the IAIS's own texts.
	Unverified []string

	Confidence float64 // of the one-year value at risk

	Curve         CurveRules
	Margin        MarginRules
	Life          LifeRules
	NonLife       NonLifeRules
	Catastrophe   CatastropheRules
	Interest      InterestRules
	Spread        SpreadRules
	Equity        EquityRules
	Property      float64 // fall in real estate prices (L2-229)
	Currency      CurrencyRules
	Concentration ConcentrationRules
	Credit        CreditRules
	Operational   OperationalRules
	Tax           TaxRules
	Tiers         TierRules
	Correlations  Correlations

	_ struct{}
}

// CurveRules build the base and the adjusted curves (L2-53 to L2-106).
type CurveRules struct {
	CRA float64 // credit risk adjustment

	// The curve converges ConvergenceYears after the last observed term and no sooner than
	// EarliestConvergence, where its forward rate must be within Tolerance of the LTFR.
	ConvergenceYears, EarliestConvergence, Tolerance float64

	Areas    []Area  // the last one takes every currency not listed
	LTFRStep float64 // most that the LTFR moves in a year

	// The share of the corrected spread that each bucket takes.
	General, Middle, Top float64
	Modulated            bool // modulation factors apply

	Carry      float64 // most cash carried forward in the cash test, over the liability flows
	LapseLimit float64 // most lapse charge in the Middle Bucket, over the best estimate

	_ struct{}
}

// An Area is a set of currencies with one expected real rate.
type Area struct {
	Currencies []string
	RealRate   float64
	Spread     float64 // over the LTFR, in adjusted curves
}

// MarginRules give the margin over current estimate (MOCE).
type MarginRules struct {
	Life, NonLife float64 // percentiles (L2-107)
	// CostOfCapital, if above 0, replaces the percentiles by that yearly rate on the
	// projected requirement.
	CostOfCapital float64

	_ [0]func()
}

// LifeRules are the stresses on life business and on health run like it (L2-140 to L2-167).
type LifeRules struct {
	Regions                       map[risk.Region]LifeStresses
	MassLapse, NonRetailMassLapse float64

	_ struct{}
}

// LifeStresses are those of one region, as relative changes.
type LifeStresses struct {
	Mortality, Longevity float64
	Lapse                float64 // up and down
	Expense              float64
	ExpenseInflation     []float64 // added by year; the last holds for later years

	// ShortTerm and LongTerm are the rises in claims of morbidity categories 1 to 4.
	// Recovery is the rival stress of category 4.
	ShortTerm, LongTerm [4]float64
	Recovery            float64

	_ struct{}
}

// NonLifeRules give premium and claims reserve risk (L2-173 to L2-180).
type NonLifeRules struct {
	// Segments holds the factors by region. Only Europe's are built in.
	Segments map[risk.Region]map[risk.Segment]SegmentFactors

	// Correlations: of premium with reserve, of segments within each category, of
	// categories within a region, and of regions.
	PremiumReserve      float64
	Within              map[Category]float64
	Categories, Regions float64

	_ struct{}
}

// SegmentFactors are those of one non-life segment.
type SegmentFactors struct {
	Category         Category
	Premium, Reserve float64
}

// A Category is a family of non-life segments.
type Category string

// The categories. The last two join the credit and the real estate charges.
const (
	LiabilityLike Category = "liability"
	MotorLike     Category = "motor"
	PropertyLike  Category = "property"
	OtherNonLife  Category = "other"
	CreditLike    Category = "credit"
	MortgageLike  Category = "mortgage"
)

// CatastropheRules give the scenarios that are not inputs (L2-181 to L2-199).
type CatastropheRules struct {
	Pandemic float64 // extra deaths for each life insured
	Blast    Blast   // the share of each exposure that is lost

	_ [0]func()
}

// InterestRules give the rate scenarios and their aggregation (L2-204 to L2-215).
type InterestRules struct {
	Twists bool // two twist scenarios are added, and the level one is rotated

	// The level scenarios move the LTFR by the share LTFRShock, and by LTFRCap at most.
	LTFRShock, LTFRCap float64

	Correlation float64 // between currencies
	Draws       int     // of the simulated quantile
	ClosedForm  bool    // one currency takes mean reversion + sqrt(level² + twist²)

	_ [0]func()
}

// SpreadRules give the stress of non-default spread risk (L2-216 to L2-219). A spread s
// moves either way by Relative·|s|, kept within the bounds of that direction.
type SpreadRules struct {
	Relative            float64
	LeastRise, MostRise float64
	LeastFall, MostFall float64
	Liabilities         bool // the spread adjustment is stressed too

	_ [0]func()
}

// EquityRules give the falls in price (L2-220 to L2-228).
type EquityRules struct {
	Developed, Emerging, Other                      float64
	DevelopedInfrastructure, EmergingInfrastructure float64
	Hybrid                                          [7]float64 // by rating category; unrated takes the last

	// The dampener is Slope·(index / its three-year average - 1 - Drift), within ±Corridor.
	Slope, Drift, Corridor float64

	// Volatility is the rise in implied volatility at Months to expiry; linear in between.
	Months, Volatility []float64

	_ struct{}
}

// CurrencyRules give the stress on exchange rates (L2-230 to L2-236).
type CurrencyRules struct {
	// Factors are by reporting currency, then by foreign one. Unlisted is for a foreign
	// currency that a reporting one does not list.
	Factors  map[string]map[string]float64
	Unlisted float64

	Correlation float64
	Summed      bool    // long and short losses all add up
	LocalShare  float64 // most that local capital takes off a long position, over local liabilities

	_ struct{}
}

// ConcentrationRules give the charge on large exposures (L2-238 to L2-244).
type ConcentrationRules struct {
	Scale, EquityWeight float64
	Fewest, Most        int // groups that must exceed the threshold

	// ByRating, if set, replaces that formula by a factor on the excess of each name.
	// It holds rating categories 1 to 7, then unrated.
	ByRating []Excess
	Property Excess

	_ struct{}
}

// An Excess is a factor on what an exposure has above a share of all investments.
type Excess struct{ Threshold, Factor float64 }

// CreditRules give the factors on each exposure (L2-245 to L2-295).
type CreditRules struct {
	Corporate, PublicSector, Infrastructure, Securitisation, Resecuritisation CreditTable

	Deposit, OtherAssets, NonPerforming float64
	DepositTerm                         float64 // years below which Deposit applies

	// AddOns give the future exposure of a derivative, as a share of its notional, by the class of its
	// notional holding. AddOnTerms are the years left up to which the first and the second apply.
	AddOns     map[risk.Class][3]float64
	AddOnTerms [2]float64

	// Mortgages, by loan-to-value: residential ones, repaid from the property's income
	// (Rental) or not, and the cap on the borrower's factor for a commercial one.
	Residential, Rental []Band
	CommercialCap       Band

	// A commercial mortgage repaid from its income takes one of the Classes. Its class is
	// ClassOf[i][j], with i the Covers that its debt service cover reaches and j the
	// Ratios that its loan-to-value reaches; or, with no cover, 1 + the PlainRatios reached.
	Classes                     []float64
	Covers, Ratios, PlainRatios []float64
	ClassOf                     [][]int

	_ struct{}
}

// A CreditTable holds factors by rating (categories 1 to 7, unrated, in default), then by
// maturity (0-1, 1-2, ... years; the last holds for longer ones).
type CreditTable [9][]float64

// A Band is the factor of loan-to-value ratios up to a limit. The last of a list has no limit.
type Band struct{ UpTo, Factor float64 }

// OperationalRules are the factors of L2-329 to L2-334.
type OperationalRules struct {
	LifePremiums, LifeProvisions, UnitLinkedProvisions float64
	NonLifePremiums, NonLifeProvisions                 float64
	Growth                                             float64 // premiums above this multiple of last year's count again

	_ [0]func()
}

// TaxRules give the tax effect and its optional limit (L2-348 to L2-353).
type TaxRules struct {
	Effect                        float64 // share of the notional effect
	CarryBack, Earnings, NetAsset float64

	_ [0]func()
}

// TierRules are limits on own funds, as shares of the requirement (L2-122 to L2-129).
type TierRules struct {
	Limited, LossAbsorbing, Tier2         float64
	MutualLimited, MutualTotal, NonPaidUp float64

	// Basket caps what tier 2 takes back of the deductions, each at its share.
	Basket, Pension, TaxAssets, Software float64

	_ [0]func()
}

// Correlations are the matrices of the aggregation.
type Correlations struct {
	Top    risk.Correlation // life, non-life, catastrophe, market, credit (L2-335)
	Life   risk.Correlation // mortality, longevity, morbidity, lapse, expense
	Equity risk.Correlation // developed, emerging, hybrid, other
	// Market is over interest, spread up, spread down, equity, real estate, currency and
	// concentration (L2-203). As published it is not positive semi-definite. Only one
	// direction of spread risk ever enters it, and both such parts of it are.
	Market risk.Correlation

	Emerging float64 // of listed and infrastructure equity

	_ struct{}
}

// Check returns an error if a parameter cannot be used. Every other method calls it.
func (r Rules) Check() error {
	if err := r.check(); err != nil {
		return fmt.Errorf("ics: rules %q: %w", r.Name, err)
	}
	return nil
}

func (r *Rules) check() error {
	inside := func(p float64) bool { return p >= 0.5 && p < 1 }
	switch {
	case !inside(r.Confidence) || r.Confidence == 0.5 || !inside(r.Margin.Life) || !inside(r.Margin.NonLife):
		return errors.New("want a confidence level and percentiles from 0.5 to below 1: start from Adopted2024()")
	case len(r.Curve.Areas) == 0:
		return errors.New("field Curve.Areas is empty")
	case r.Interest.Correlation > 1 || float64(r.Interest.Draws)*(1-r.Confidence) < 10 || r.Interest.Draws > 1e9:
		return errors.New("field Interest: want a correlation of at most 1, and up to 1e9 draws, ten or more of them beyond the quantile")
	case len(r.Equity.Months) != len(r.Equity.Volatility) || !increasing(r.Equity.Months):
		return errors.New("field Equity: want increasing Months, and one Volatility for each")
	case len(r.Concentration.ByRating) != 0 && len(r.Concentration.ByRating) != unrated+1:
		return fmt.Errorf("field Concentration.ByRating: want %d entries or none", unrated+1)
	case r.Concentration.Fewest < 0:
		return errors.New("field Concentration.Fewest is negative")
	}
	for _, m := range []struct {
		name   string
		matrix risk.Correlation
		risks  int
	}{{"Top", r.Correlations.Top, 5}, {"Life", r.Correlations.Life, 5}, {"Equity", r.Correlations.Equity, 4}, {"Market", r.Correlations.Market, 7}} {
		if err := m.matrix.Check(m.risks); err != nil {
			return fmt.Errorf("field Correlations.%s: %w", m.name, err)
		}
	}
	return cmp.Or(r.Credit.check(), amount.Check(*r, "Correlations", "Longevity", "Recovery", "RealRate"))
}

func (c *CreditRules) check() error {
	for _, t := range []*CreditTable{&c.Corporate, &c.PublicSector, &c.Infrastructure, &c.Securitisation, &c.Resecuritisation} {
		if slices.ContainsFunc(t[:], func(row []float64) bool { return len(row) == 0 }) {
			return errors.New("field Credit: a table has a rating with no factor")
		}
	}
	bad := func(row []int) bool {
		return len(row) != len(c.Ratios)+1 || slices.Min(row) < 1 || slices.Max(row) > len(c.Classes)
	}
	if len(c.Residential) == 0 || len(c.Rental) == 0 || len(c.PlainRatios) >= len(c.Classes) ||
		len(c.ClassOf) != len(c.Covers)+1 || slices.ContainsFunc(c.ClassOf, bad) {
		return errors.New("field Credit: the tables of mortgages do not fit each other")
	}
	return nil
}

func increasing(x []float64) bool {
	for i := 1; i < len(x); i++ {
		if !(x[i] > x[i-1]) {
			return false
		}
	}
	return true
}
