package sample_test

import (
	"fmt"
	"log"
	"time"

	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/sample"
)

func ExampleSavings() {
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if err != nil {
		log.Fatal(err)
	}
	fund := book.ALM.Funds[0]
	fmt.Printf("%s: %d model points, %d bonds\n", book.Name, len(fund.Savings), len(fund.Bonds))
	// Output: Synthetic French savings insurer at 2025-12-31: 750 model points, 500 bonds
}

func ExampleMixed() {
	book, err := sample.Mixed(100, 50)
	if err != nil {
		log.Fatal(err)
	}
	for _, fund := range book.ALM.Funds {
		fmt.Printf("%s: %d savings, %d retirement plans, %d annuities\n", fund.Name, len(fund.Savings), len(fund.Retirement), len(fund.Annuities))
	}
	// Output:
	// general: 100 savings, 0 retirement plans, 4 annuities
	// PER: 0 savings, 8 retirement plans, 2 annuities
}

func ExampleFull() {
	book, err := sample.Full(100, 50)
	if err != nil {
		log.Fatal(err)
	}
	fund := book.ALM.Funds[0]
	fmt.Printf("at %s: %d bonds, %d hedges, %d portfolios looked through, %d other liabilities\n",
		book.ALM.Date.Format(time.DateOnly), len(fund.Bonds), len(fund.Derivatives), len(book.ALM.Portfolios), len(book.OtherLiabilities))
	// Output: at 2025-12-31: 50 bonds, 10 hedges, 4 portfolios looked through, 5 other liabilities
}

func ExampleThesis() {
	book, err := sample.Thesis("chen-2021", 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %.0f million\n", book.Name, book.ALM.Funds[0].MarketValue()/1e6)
	// Output: Synthetic insurer on the assets of Chen (2024), at 2021-12-31: 981 million
}

// Three insurers follow the descriptions in actuarial theses.
func Example_theses() {
	chen, err := sample.Chen(2022, sample.ChenPoints)
	if err != nil {
		log.Fatal(err)
	}
	for _, book := range []study.Book{sample.Carrot(), chen, sample.Jonglez()} {
		fmt.Println(book.Name)
	}
	// Output:
	// Synthetic insurer after Carrot (2022), at 2020-12-31
	// Synthetic insurer after Chen (2024), at 2022-12-31
	// Synthetic insurer after Jonglez (2022), at 2020-12-31
}

func ExamplePolicies() {
	book, err := sample.Policies(10_000)
	if err != nil {
		log.Fatal(err)
	}
	policies := book.ALM.Funds[0].Savings
	fmt.Printf("%d rows; the first, %s, is %v contract\n", len(policies), policies[0].ID, policies[0].Count)
	// Output: 10000 rows; the first, P0000001, is 1 contract
}
