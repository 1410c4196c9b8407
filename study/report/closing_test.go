package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
	"github.com/solvency/solvency/study"
)

// wantLines wants each line in a text, whatever its spacing.
func wantLines(t *testing.T, text string, lines ...string) {
	t.Helper()
	var got []string
	for line := range strings.Lines(text) {
		got = append(got, strings.Join(strings.Fields(line), " "))
	}
	for _, line := range lines {
		if !slices.Contains(got, line) {
			t.Errorf("no line %q in:\n%s", line, text)
		}
	}
}

func TestAssetsAfterLookThrough(t *testing.T) {
	listed := risk.Security{Kind: risk.ListedEquity}
	c := &study.Closing{Assets: exactly(166), OtherLiabilities: exactly(12), Holdings: []risk.Holding{
		{Class: risk.Equity, Security: listed, Value: 100},
		{Class: risk.Equity, Security: listed, Value: 40, Within: "A"},
		{Class: risk.Equity, Security: listed, Value: 30, Within: "B", UnitLinked: true},
		{Class: risk.Equity, Security: listed, Value: -25, Notional: true},
		{Class: risk.Equity, Security: listed, Value: 9, Notional: true, UnitLinked: true},
		{Class: risk.Cash, Value: -4, Within: "A"},
		{Class: risk.Cash, Security: risk.Security{Currency: "USD"}, Value: -7, Notional: true},
		{Class: risk.Cash, Value: 7, Notional: true},
		{Class: risk.Reinsurance, Value: 50},
		{Class: risk.Liability, Security: risk.Security{Kind: risk.ReinsurerDeposit}, Value: -12},
	}}
	wantLines(t, Closing(c).String(), "Other liabilities 12.00", "Reinsurer deposit 12.00",
		"Listed 100.00 40.00 30.00 -25.00", "Forwards on USD -7.00", "All assets 100.00 36.00 30.00")

	c.OtherLiabilities, c.Holdings = exactly(0), c.Holdings[:1]
	for _, title := range []string{"liabilities", "look-through", "hedge"} {
		if strings.Contains(strings.ToLower(Closing(c).String()), title) {
			t.Errorf("a plain book shows %q", title)
		}
	}
}

func TestHedges(t *testing.T) {
	var hedges []risk.Hedge
	for i := range 20 {
		gains := []risk.ScenarioGain{{Scenario: "interest_down", Amount: -3}, {Scenario: "interest_up", Amount: float64(i)}}
		hedges = append(hedges, risk.Hedge{ID: fmt.Sprint("cap ", i), Value: 2, Gains: gains, Relief: float64(i) / 2})
	}
	for _, c := range []*study.Closing{
		{Assets: exactly(100), SolvencyII: &scr.Result{Hedges: hedges, HedgeRelief: 80}},
		{Assets: exactly(100), ICS: &ics.Result{Hedges: hedges, HedgeRelief: 80}},
	} {
		r := Closing(c)
		wantLines(t, r.String(), "cap 19 2.00 9.50 19.00 interest up", "All together 40.00 80.00",
			"These are the 15 of 20 that move the requirement most.")

		var file, object bytes.Buffer
		must(0, r.WriteXLSX(&file))(t)
		rows := must(must(excelize.OpenReader(&file))(t).GetRows("Hedges"))(t)
		if want := []string{"cap 1", "2.00", "0.50", "-3.00", "1.00"}; len(rows) != 21 || !slices.Equal(rows[2], want) {
			t.Errorf("got the sheet %q", rows)
		}
		var keys struct {
			Hedges []risk.Hedge `json:"hedges"`
			Relief float64      `json:"hedge_relief"`
		}
		must(0, r.WriteJSON(&object))(t)
		if err := json.Unmarshal(object.Bytes(), &keys); err != nil || len(keys.Hedges) != 20 || keys.Relief != 80 {
			t.Errorf("got %+v and the error %v", keys, err)
		}
	}
	v := new(study.Valuation)
	v.Assets, v.HedgeGap = exactly(100), exactly(1.5)
	wantLines(t, Valuation(v).String(), "Hedges: their value less their payoffs 1.50")
}
