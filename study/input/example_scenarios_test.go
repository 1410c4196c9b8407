package input_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/solvency/solvency/study/input"
)

func ExampleReadScenariosFrom() {
	const wide = `scenario,variable,term,0,1,2
1,price,1,0.97,0.96,0.95
1,return:equity,,,1.08,0.96
2,price,1,0.97,0.98,0.99
`
	_, err := input.ReadScenariosFrom(context.Background(), "vendor.csv", strings.NewReader(wide), input.ScenarioOptions{})
	fmt.Println(err)
	// Output: vendor.csv: scenario 2 has no return of "equity" at year 1
}
