package alm

import (
	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/risk"
)

// Weights are shares of market value. Cash is the rest.
type Weights struct {
	Bonds, Equity, Property, BondFunds float64

	_ struct{}
}

func (w Weights) byBucket() [asset.Buckets]float64 {
	return [...]float64{asset.Equity: w.Equity, asset.Property: w.Property, asset.BondFunds: w.BondFunds, asset.Bonds: w.Bonds}
}

func weightsOf(b [asset.Buckets]float64) Weights {
	return Weights{Bonds: b[asset.Bonds], Equity: b[asset.Equity], Property: b[asset.Property], BondFunds: b[asset.BondFunds]}
}

// MarketWeights returns today's allocation. If cash is negative, the weights are
// those of the invested assets alone. Derivatives stay outside it.
func (f *Fund) MarketWeights() Weights {
	total := f.Cash
	for row := range f.AssetRows() {
		if row.bucket < asset.Buckets {
			total += row.Market
		}
	}
	total -= min(f.Cash, 0)
	var shares [asset.Buckets]float64
	for row := range f.AssetRows() {
		if row.bucket < asset.Buckets {
			shares[row.bucket] += ratio(row.Market, total)
		}
	}
	return weightsOf(shares)
}

// A UnitMix is what unit-linked savings are invested in. The shares are restored
// every year, and cash is the rest.
type UnitMix struct {
	Equity, Property, BondFunds float64

	EquityKind     risk.Kind
	BondFundRating risk.Rating

	// ForeignShare of the equity is in ForeignCurrency.
	ForeignShare    float64
	ForeignCurrency string

	_ struct{}
}

func (u UnitMix) cash() float64 { return 1 - u.Equity - u.Property - u.BondFunds }
