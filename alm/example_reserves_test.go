package alm_test

import (
	"fmt"

	"github.com/solvency/solvency/alm"
)

// At a technical rate of 0, an annuity's reserve is its amount times the curtate expectation
// of life: 20.9 years for a woman of 65 in TF 00-02.
func ExampleBook_ComputedReserves() {
	fund := alm.Fund{Annuities: []alm.Annuity{{Count: 1, Life: alm.Life{Age: 65}, Amount: 100}}}
	book := alm.Book{Horizon: 50, Mortality: []alm.MortalityTable{alm.TF0002()}, Funds: []alm.Fund{fund}}
	reserves, err := book.ComputedReserves(&fund)
	fmt.Printf("%.3g %v\n", reserves/100, err)
	// Output: 20.9 <nil>
}
