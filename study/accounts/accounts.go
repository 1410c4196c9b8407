// Package accounts gives what an auditor needs to tie out a best estimate: its flows by cause and by
// year, and the French accounts (comptes sociaux) that the projection keeps in each scenario.
//
// The scenarios are risk-neutral. They value the book, and are no forecast of it.
package accounts

import (
	"cmp"
	"context"
	"fmt"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A Result holds the flows and accounts of a book, and of each of its funds. Every series follows Years.
type Result struct {
	Years []int `json:"years"` // from 0 to the last year projected
	Statement
	Funds []Fund `json:"funds"`

	Basis study.Basis `json:"-"`
}

// A Fund is the statement of one fund.
type Fund struct {
	Name string `json:"name"`
	Statement
}

// A Statement holds flows, their tie to the best estimate, and accounts.
type Statement struct {
	Flows Flows `json:"flows"`
	Lines Lines `json:"lines"`

	// Discount is P(0, t) on the valuation curve. If funds have curves of their own, the book's is the first fund's.
	Discount []float64 `json:"discount"`

	study.Tie
	Accounts Views `json:"accounts"`
}

// Options say what to add to the usual views.
type Options struct {
	Scenario int // whose accounts to give, counted from 1; 0 for none

	_ [0]func()
}

// mostYears bounds the memory, to about 4 GB: the quantiles need every year of every scenario of every fund.
const mostYears = 12_000_000

// Project values a book as its closing does, and keeps the accounts of every scenario. Its
// memory follows scenarios times years. It stops soon after ctx is cancelled.
func Project(ctx context.Context, b study.Book, s study.Settings, o Options) (*Result, error) {
	central, err := study.PrepareCentral(ctx, b, s)
	if err != nil {
		return nil, err
	}
	if o.Scenario < 0 || o.Scenario > central.Scenarios {
		return nil, fmt.Errorf("there is no scenario %d: want 1 to %d", o.Scenario, central.Scenarios)
	}
	funds := len(central.Curves)
	certain := newPaths(1, make([]int, funds))
	if err := central.FollowCertain(ctx, certain.record); err != nil {
		return nil, err
	}
	lengths, kept := certain.lengths(), 0
	for _, n := range lengths {
		kept += n
	}
	if most := mostYears / kept; central.Scenarios > most {
		return nil, fmt.Errorf("the accounts of %d scenarios would take too much memory: want at most %d", central.Scenarios, most)
	}
	simulated := newPaths(central.Scenarios, lengths)
	followed, err := central.Follow(ctx, simulated.record)
	if err != nil {
		return nil, err
	}

	r := &Result{Basis: followed.Basis, Funds: make([]Fund, funds)}
	for t := range dates(&followed.Valuation) {
		r.Years = append(r.Years, t)
	}
	for i, f := range followed.Valuation.Funds {
		fund := &r.Funds[i]
		fund.Name, fund.Tie = cmp.Or(f.Name, risk.GeneralFund), followed.FundTies[i]
		for _, t := range r.Years {
			fund.Discount = append(fund.Discount, central.Curves[i].Discount(float64(t)))
		}
		fund.addFlows(f.Flows, fund.Discount)
		r.addFlows(f.Flows, fund.Discount)
		certain[i].complete(f.Assets.Value, fund.Discount)
		simulated[i].complete(f.Assets.Value, fund.Discount)
		if fund.Accounts, err = views(ctx, simulated[i:i+1], certain[i:i+1], o, s.Workers); err != nil {
			return nil, err
		}
	}
	r.Tie, r.Discount, r.Accounts = followed.Tie, r.Funds[0].Discount, r.Funds[0].Accounts
	if funds > 1 {
		if r.Accounts, err = views(ctx, simulated, certain, o, s.Workers); err != nil {
			return nil, err
		}
	}
	r.dropIdleSwitches()
	return r, nil
}

// dates returns how many have a flow or a stock, from 0.
func dates(v *alm.Valuation) (n int) {
	for _, f := range v.Funds {
		n = max(n, len(f.RunOff))
	}
	return n
}
