package fuzzy_test

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
)

// surrenders is a small lapse law.
const surrenders = `Engine: surrenders
InputVariable: spread   # rate served less rate expected, in percent
  range: -6 4
  term: poor Ramp -1 -3
  term: fair Ramp -3 -1
InputVariable: seniority
  range: 0 40
  term: taxed Ramp 8 7
OutputVariable: lapse   # in percent
  range: -2 30
  aggregation: Maximum
  defuzzifier: Centroid
  term: nil Triangle -2 0 2
  term: some Triangle 0 2 10
  term: many Trapezoid 2 10 30 30
RuleBlock:
  conjunction: Minimum
  implication: Minimum
  rule: if spread is fair then lapse is nil
  rule: if spread is poor and seniority is taxed then lapse is some
  rule: if spread is poor and seniority is not taxed then lapse is many
`

func ExampleReadFLL() {
	engine, err := fuzzy.ReadFLL(strings.NewReader(surrenders))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(engine.Evaluate(-4, 3))

	_, err = fuzzy.ReadFLL(strings.NewReader(strings.Replace(surrenders, "is fair", "is good", 1)))
	fmt.Println(err)
	// Output:
	// 4 <nil>
	// fuzzy: line 19: rule 1 of block 1: got "good", want a term of spread: poor, fair
}

// A rule base with a hole, built in Go.
func ExampleNew() {
	engine, err := fuzzy.New(fuzzy.Definition{
		Inputs: []fuzzy.Variable{{Name: "x", Min: 0, Max: 10, Terms: []fuzzy.Term{
			{Name: "low", Shape: fuzzy.Ramp, Parameters: []float64{4, 2}},
			{Name: "high", Shape: fuzzy.Ramp, Parameters: []float64{6, 8}},
		}}},
		Output: fuzzy.Output{Variable: fuzzy.Variable{Name: "y", Min: 0, Max: 10, Terms: []fuzzy.Term{
			{Name: "small", Shape: fuzzy.Triangle, Parameters: []float64{0, 1, 2}},
			{Name: "large", Shape: fuzzy.Trapezoid, Parameters: []float64{4, 5, 8, 9}},
		}}},
		Blocks: []fuzzy.RuleBlock{{Rules: []string{"if x is low then y is small", "if x is high then y is large"}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(engine.Evaluate(9))
	_, err = engine.Evaluate(5)
	fmt.Println(errors.Is(err, fuzzy.ErrNoRule), err)
	// Output:
	// 6.5 <nil>
	// true fuzzy: no rule fires at x = 5
}

func ExampleEngine_Gaps() {
	forgotten := "rule: if spread is poor and seniority is taxed then lapse is some"
	engine, err := fuzzy.ReadFLL(strings.NewReader(strings.Replace(surrenders, forgotten, "", 1)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(engine.Gaps())
	// Output: [spread in [-6, -3] and seniority in [0, 7]] <nil>
}

// FuzzyLite gives 12.908213 at a resolution of 64,000.
func ExampleEngine_Explain() {
	engine, err := fuzzy.ReadFLL(strings.NewReader(surrenders))
	if err != nil {
		log.Fatal(err)
	}
	why, err := engine.Explain(-1.5, 12)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(why)
	// Output:
	// 0.75   spread is fair
	// 0.25   spread is poor
	// 1      seniority is not taxed
	// 0.75   if spread is fair then lapse is nil
	// 0.25   if spread is poor and seniority is not taxed then lapse is many
	// output 12.9082
}

func ExampleNewLapseLaw() {
	engine, err := fuzzy.ReadFLL(strings.NewReader(surrenders))
	if err != nil {
		log.Fatal(err)
	}
	var book alm.Book
	if book.LapseLaw, err = fuzzy.NewLapseLaw(engine); err != nil {
		log.Fatal(err)
	}
	// What a projection asks, here for a saver of 50 with 3 years of seniority, in two scenarios.
	rates, gap, rate10, savings := make([]float64, 2), []float64{0, -0.04}, []float64{0.02, 0.06}, []float64{3e4, 3e4}
	err = book.LapseLaw.Rates(rates, 50, 3, gap, rate10, savings)
	fmt.Printf("%.4f %v\n", rates, err)
	// Output: [0.0000 0.0400] <nil>
}

// The scenario's 10-year rate of 6% is not read: the law sees 2.2%.
func ExampleLapseLaw_AtRate10() {
	engine, err := fuzzy.Chen{Transferable: true, MedianWealth: 300_000}.Engine()
	if err != nil {
		log.Fatal(err)
	}
	law, err := fuzzy.NewLapseLaw(engine)
	if err != nil {
		log.Fatal(err)
	}
	if law, err = law.AtRate10(0.022); err != nil {
		log.Fatal(err)
	}
	rate := make([]float64, 1)
	err = law.Rates(rate, 58, 12, []float64{-0.04}, []float64{0.06}, []float64{3e5})
	fmt.Printf("%.4f %v\n", rate[0], err)
	// Output: 0.1250 <nil>
}

// The first example of Chen (2024): spread and 10-year rate in percent, seniority, age, wealth.
func ExampleEngine_Evaluate() {
	engine, err := fuzzy.Chen{Transferable: true, MedianWealth: 300_000}.Engine()
	if err != nil {
		log.Fatal(err)
	}
	lapse, err := engine.Evaluate(-2, 2.5, 12, 50, 1e6)
	fmt.Printf("%.1f%% %v\n", lapse, err)
	// Output: 12.5% <nil>
}

func ExampleChen() {
	var law alm.LapseLaw = fuzzy.Chen{Transferable: true, MedianWealth: 300_000}
	rate := make([]float64, 1)
	err := law.Rates(rate, 50, 12, []float64{-0.02}, []float64{0.025}, []float64{1e6})
	fmt.Printf("%.4f %v\n", rate[0], err)
	// Output: 0.1250 <nil>
}

// Move a knot and change a cell of her law.
func ExampleChen_Engine() {
	hers, err := fuzzy.Chen{Transferable: true, MedianWealth: 300_000}.Engine()
	if err != nil {
		log.Fatal(err)
	}
	d := hers.Definition()
	spread := d.Inputs[0].Terms
	spread[1].Parameters[2], spread[2].Parameters[0] = -1.4, -1.4 // the edge that weak_neg and negligible share
	if err := d.Blocks[0].Replace("if spread is weak_neg and oat is medium and seniority is over8 and age is adult and wealth is large then lapse is pos"); err != nil {
		log.Fatal(err)
	}
	mine, err := fuzzy.New(d)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range []*fuzzy.Engine{hers, mine} {
		lapse, err := e.Evaluate(-2, 2.5, 12, 50, 1e6)
		fmt.Printf("%.2f%% %v\n", lapse, err)
	}
	// Output:
	// 12.50% <nil>
	// 4.67% <nil>
}

func ExampleEngine_WriteFLL() {
	x := fuzzy.Variable{Name: "x", Max: 1, Terms: []fuzzy.Term{{Name: "high", Shape: fuzzy.Ramp, Parameters: []float64{1.0 / 3, 1}}}}
	y := fuzzy.Output{Variable: fuzzy.Variable{Name: "y", Max: 1, Terms: x.Terms}, Default: new(0.0)}
	engine, err := fuzzy.New(fuzzy.Definition{Name: "echo", Inputs: []fuzzy.Variable{x}, Output: y,
		Blocks: []fuzzy.RuleBlock{{Rules: []string{"if x is very high then y is high"}}}})
	if err != nil {
		log.Fatal(err)
	}
	if err := engine.WriteFLL(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Engine: echo
	// InputVariable: x
	//   enabled: true
	//   range: 0 1
	//   lock-range: false
	//   term: high Ramp 0.3333333333333333 1
	// OutputVariable: y
	//   enabled: true
	//   range: 0 1
	//   lock-range: false
	//   aggregation: Maximum
	//   defuzzifier: Centroid
	//   default: 0
	//   lock-previous: false
	//   term: high Ramp 0.3333333333333333 1
	// RuleBlock:
	//   enabled: true
	//   conjunction: Minimum
	//   disjunction: Maximum
	//   implication: Minimum
	//   activation: General
	//   rule: if x is very high then y is high
}
