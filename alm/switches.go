package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/kernel"
)

// switched is what the accounts of a list have switched so far in the year (arbitrages).
type switched []kernel.SwitchState

// move makes the switches of the chunk of accounts that has just had its exits, and that ends before hi.
func (s *switched) move(p *projection, accounts *accountsInForce, state []kernel.AccountState, hi int) {
	all, done := accounts.table.switches, len(*s)
	if done == len(all) {
		return
	}
	n := leading(all[done:], hi, func(t *kernel.SwitchTerms) int32 { return t.Account })
	*s = slices.Grow(*s, n)[:done+n]
	p.kernels.Switch(&p.conditions, &p.flows, all[done:], (*s)[done:], accounts.terms, state, p.surrenders[:], p.pool.Tiers)
}

// invest adds the units sold to the euro savings, once they are credited.
func (s switched) invest(p *projection, accounts *accountsInForce, state []kernel.AccountState) {
	p.kernels.InvestSwitches(accounts.table.switches, s, state)
}

// leading returns how many terms of a list, in the order of the accounts, are for the current chunk, which ends before hi.
func leading[T any](list []T, hi int, account func(*T) int32) int {
	n := min(len(list), kernel.Chunk)
	for n > 0 && int(account(&list[n-1])) >= hi {
		n--
	}
	return n
}

// bookSwitches sets aside the cash that the year's switches take or bring.
func (p *projection) bookSwitches() {
	out := &p.flows
	for j := range width {
		net := out.SwitchedToEuro[j] - out.SwitchedToUnits[j]
		out.Switched[j] += net
		out.DueAtClose[j] -= net
		out.ClosingUnits[j] -= net
		out.ClosingEuro[j] += out.SwitchedToEuro[j]
	}
}
