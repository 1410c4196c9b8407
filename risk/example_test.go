package risk_test

import (
	"context"
	"fmt"
	"log"

	"github.com/solvency/solvency/risk"
)

// A deterministic model: one holding worth 100 backs a guarantee of 80, and
// policyholders get half of the surplus.
func ExampleValuerFunc() {
	model := risk.ValuerFunc(func(_ context.Context, s risk.Shock) (risk.Balance, error) {
		assets := 100.0
		for _, v := range s.Values {
			assets *= 1 + v.Change
		}
		shared := max(0, assets-80) / 2
		return risk.Balance{Funds: []risk.FundBalance{{
			Assets:        risk.Estimate{Value: assets},
			BestEstimate:  risk.Estimate{Value: 80 + shared},
			Discretionary: risk.Estimate{Value: shared},
		}}}, nil
	})
	b, err := model.Value(context.Background(), []risk.Shock{{}, {Values: []risk.ValueChange{{Holding: 0, Change: -0.125}}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("net loss", b[0].Total().NetAssets().Sub(b[1].Total().NetAssets()))
	// Output: net loss 6.25
}

// Two figures on the same four batches move together, so their ratio is known better than either.
func ExampleJackknife() {
	counts := []int{100, 100, 100, 100}
	ownFunds := risk.Mean([]float64{18000, 19000, 21000, 22000}, counts)
	capital := risk.Mean([]float64{9100, 9400, 10500, 11000}, counts)
	ratio := risk.Jackknife(ownFunds.Batches(), func(k int) float64 { return ownFunds.Sample(k) / capital.Sample(k) })
	fmt.Println(ownFunds, "over", capital, "is", ratio)
	// Output: 200 ± 9.1 over 100 ± 4.5 is 2 ± 0.008
}

func ExampleNode_Find() {
	tree := risk.Node{Name: "life", Children: []risk.Node{{Name: "lapse", Children: []risk.Node{
		{Name: "lapse_mass", Label: "Mass lapse", Estimate: risk.Estimate{Value: 260}},
	}}}}
	fmt.Println(tree.Find("lapse_mass"))
	// Output: Mass lapse: 260 true
}

func ExampleCorrelation() {
	c := risk.Correlation{{0.25}}
	fmt.Printf("%.1f %.1f\n", c.Aggregate(300, 200), c.Allocate(300, 200))
	// Output: 400.0 [262.5 137.5]
}

func ExampleParseRating() {
	rating, err := risk.ParseRating("Baa2")
	step, _ := rating.Step()
	fmt.Println(rating, step, err)
	// Output: BBB 3 <nil>
}

func ExampleParseKind() {
	fmt.Println(risk.ParseKind(risk.Equity, "Type 1"))
	fmt.Println(risk.Covered.Fits(risk.Equity))
	// Output:
	// listed <nil>
	// false
}

func ExampleInsurer_Check() {
	insurer := risk.Insurer{
		Funds:    []risk.Fund{{Name: "general"}},
		Holdings: []risk.Holding{{ID: "OAT 2035", Class: risk.Debt, Value: -5}},
	}
	fmt.Println(insurer.Check())
	// Output: holding 0 ("OAT 2035"): field Value is -5: want 0 or more for debt
}

// A bond that is likely to be called in a year gains little when spreads fall.
// When they rise by enough, it runs to maturity and loses like a long one.
func ExampleHolding_SpreadEffect() {
	h := risk.Holding{Class: risk.Debt, Value: 100, Duration: 10, Call: risk.Call{ToMaturity: 1.05, Called: 1, Duration: 1}}
	fmt.Printf("%+.4f %+.4f\n", h.SpreadEffect(-0.02), h.SpreadEffect(0.02)) // exp(0.02) - 1 and 1.05·exp(-0.2) - 1
	// Output: +0.0202 -0.1403
}
