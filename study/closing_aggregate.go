package study

import (
	"github.com/solvency/solvency/ics"
	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/scr"
)

// An Aggregation is a capital requirement from charges computed elsewhere.
type Aggregation struct {
	Basis // its Rules, Unverified and Warnings

	// One of these is the result under its regime, and the other is nil.
	SolvencyII *scr.Requirement
	ICS        *ics.Requirement
}

// Aggregate returns the requirement that a regime draws from charges. A nil regime is today's
// Solvency II. A fault in one charge is a [*risk.ChargeError].
func Aggregate(regime Regime, charges []risk.Charge) (*Aggregation, error) {
	s := Settings{Regime: regime}
	if err := s.resolve(); err != nil {
		return nil, err
	}
	a := &Aggregation{Basis: Basis{Rules: s.Regime.title(), Unverified: s.Regime.unverified()}}
	if err := s.Regime.aggregate(charges, a); err != nil {
		return nil, err
	}
	return a, nil
}
