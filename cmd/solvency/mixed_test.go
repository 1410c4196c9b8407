package main

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func TestMixedSampleByFundAndModelPoint(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "book")
	succeed(t, "init", "-sample", "mixed", folder)
	status, text, warnings := solvency(t.Context(), "value", "-sample", "mixed", "-scenarios", "0")
	for _, want := range []string{"Synthetic", "Makeham", "FUND: PER", "Term death", "an approximation"} {
		if status != 0 || !strings.Contains(text+warnings, want) {
			t.Errorf("no %q in:\n%s%s", want, text, warnings)
		}
	}
	if saved := succeed(t, "value", "-scenarios", "0", folder); !strings.HasPrefix(saved, text) {
		t.Errorf("the written sample gives another result:\n%s", saved)
	}

	var v struct {
		Funds []struct {
			Name         string
			BestEstimate risk.Estimate `json:"best_estimate"`
		}
		Points []study.ModelPointValue `json:"model_points"`
	}
	if err := json.Unmarshal([]byte(succeed(t, "value", "-json", "-scenarios", "16", folder)), &v); err != nil || len(v.Funds) != 2 {
		t.Fatal(err, v.Funds)
	}
	products := map[string]string{"MP": "savings", "PER": "retirement", "A": "annuities", "PA": "annuities", "TD": "term_death", "F": "funeral", "D": "disability"}
	sums := make(map[string]float64)
	for _, p := range v.Points {
		if sums[p.Fund] += p.BestEstimate.Value; products[strings.TrimRight(p.ID, "0123456789")] != p.Product {
			t.Errorf("%s is under %s", p.ID, p.Product)
		}
	}
	for _, f := range v.Funds {
		if math.Abs(sums[f.Name]/f.BestEstimate.Value-1) > 1e-12 {
			t.Errorf("the model points of %s add up to %v, want %v", f.Name, sums[f.Name], f.BestEstimate)
		}
	}
	for _, args := range [][]string{{"run", "-sample", "other"}, {"value", "-sample", "mixed", folder}} {
		if status, _, message := solvency(t.Context(), args...); status != 2 || !strings.Contains(message, "-sample") {
			t.Errorf("%q: got status %d: %s", args, status, message)
		}
	}
}

// grossCharge returns the figure of the first node of a tree with a name.
func grossCharge(n risk.Node, name string) (float64, bool) {
	if n.Name == name {
		return n.Value, true
	}
	for _, child := range n.Children {
		if x, ok := grossCharge(child, name); ok {
			return x, true
		}
	}
	return 0, false
}

// Articles 137 and 138 shock only the policies whose provisions rise. So a product's charge
// is the same whether or not the book also holds the product that gains.
func TestLongevityAndMortalityFallOnTheirOwnPolicies(t *testing.T) {
	charges := func(without ...string) (mortality, longevity float64) {
		b, err := sample.Mixed(100, 10)
		if err != nil {
			t.Fatal(err)
		}
		b.ALM.Funds = b.ALM.Funds[:1]
		f := &b.ALM.Funds[0]
		f.Savings, f.Disability, f.Funeral, f.PPB = nil, nil, nil, nil
		// With no profit sharing and no expense of the fund's own, what one product costs does not depend on the other.
		f.Rules.FinancialShare, f.Rules.TechnicalShare, f.Rules.MarginLimit = 0, 0, 0
		f.Rules.InvestmentExpense, f.FixedExpenses, f.Rules.ProtectionUnshared = 0, 0, true
		for i := range f.Annuities {
			f.Annuities[i].ProfitShare = 0
		}
		folder := t.TempDir()
		err = input.Write(folder, b)
		for _, table := range without {
			if err == nil {
				err = os.Remove(filepath.Join(folder, table+".csv"))
			}
		}
		var closing struct{ Explain risk.Node }
		if err == nil {
			err = json.Unmarshal([]byte(succeed(t, "run", "-json", "-scenarios", "0", folder)), &closing)
		}
		if err != nil {
			t.Fatal(err)
		}
		mortality, _ = grossCharge(closing.Explain, "mortality")
		longevity, _ = grossCharge(closing.Explain, "longevity")
		return mortality, longevity
	}
	mortality, longevity := charges()
	onDeathCovers, noLongevity := charges("annuities")
	noMortality, onAnnuities := charges("term_death")
	if mortality <= 0 || math.Abs(mortality/onDeathCovers-1) > 1e-6 || noMortality != 0 {
		t.Errorf("mortality costs %v in all, %v on death covers and %v on annuities", mortality, onDeathCovers, noMortality)
	}
	if longevity <= 0 || math.Abs(longevity/onAnnuities-1) > 1e-6 || noLongevity != 0 {
		t.Errorf("longevity costs %v in all, %v on annuities and %v on death covers", longevity, onAnnuities, noLongevity)
	}
}
