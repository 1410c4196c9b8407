package capital

import (
	"testing"

	"github.com/solvency/solvency/risk"
)

func TestNamesThatLookAlikeAreOneIssuer(t *testing.T) {
	var holdings []risk.Holding
	var positions []int
	for i, name := range []string{"Société Témoin", " SOCIÉTÉ  TÉMOIN", "Société\u200b Témoin", "Socie\u0301te\u0301\u00a0Témoin", "Société\tTémoin\u00ad", "Société Témoin 2"} {
		holdings, positions = append(holdings, risk.Holding{Security: risk.Security{Issuer: name}}), append(positions, i)
	}
	if names := ByIssuer(holdings, positions, nil); len(names) != 2 || len(names[0].Holdings) != 5 {
		t.Errorf("got %+v, want the first five as one", names)
	}
}
