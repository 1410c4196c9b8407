package label

import "testing"

func TestAKindIsSaidOnce(t *testing.T) {
	for id, want := range map[string]string{
		"equity euro equity":         "euro equity",
		"canton equity US Equities":  "canton US Equities",
		"fund credit fund BBB":       "credit fund BBB",
		"equity private equity fund": "private equity fund",
		"cash cash at Lyon":          "cash at Lyon",
		"bond green bonds, 2031":     "green bonds, 2031",
		"fx_forward sale of dollars": "FX forward sale of dollars",
		"bond B0008":                 "bond B0008",
		"property offices":           "property offices",
		"fund of funds":              "fund of funds",
		"fund fund of funds":         "fund of funds",
		"cash":                       "cash",
		"":                           "",
	} {
		if got := Holding(id); got != want {
			t.Errorf("%q: got %q, want %q", id, got, want)
		}
	}
}
