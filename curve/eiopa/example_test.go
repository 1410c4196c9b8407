package eiopa_test

import (
	"fmt"
	"log"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/curve/eiopa"
)

// EIOPA's files are not distributed with the module: download one from its website.
func ExampleLoad() {
	euro, err := eiopa.Load("EIOPA_RFR_20251231.zip", "EUR")
	if err != nil {
		log.Fatal(err)
	}
	set, err := euro.Recipe().Build()
	if err != nil {
		log.Fatal(err)
	}
	for name, c := range set.All() {
		fmt.Printf("%-8s %.5f\n", name, curve.Spot(c, 10))
	}
}

func ExampleOpen() {
	month, err := eiopa.Open("EIOPA_RFR_20251231_Term_Structures.xlsx", "EIOPA_RFR_20251231_Qb_SW.xlsx")
	if err != nil {
		log.Fatal(err)
	}
	for _, code := range month.Codes() {
		c, err := month.Find(code)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(c.Name, c.VA, curve.Spot(c.Exact, 10.5))
	}
}
