package alm

import (
	"slices"

	"github.com/solvency/solvency/alm/internal/asset"
	"github.com/solvency/solvency/alm/internal/kernel"
)

// VectorForms is the number of vector forms of the kernels that this processor runs:
// AVX2, then AVX-512.
func VectorForms() int { return len(kernel.Vector()) }

// UseVectorForm makes the model run one of them.
func (m *Model) UseVectorForm(i int) { m.kernels = kernel.Vector()[i] }

// HedgeFit returns the strike and the volatility that give a derivative of the first fund its market value.
func (m *Model) HedgeFit(i int) (strike, volatility float64) {
	classes := m.funds[0].classes
	strike, volatility, _ = classes[len(classes)-1].Class.(*asset.HedgeClass).Fit(i)
	return strike, volatility
}

// BondFactors returns the actuarial yield and the survival factor of a bond of the first fund.
func (m *Model) BondFactors(i int) (yield, survival float64) {
	bonds := slices.Index(assetTables(), assetTable(bondTable{}))
	return m.funds[0].classes[bonds].Class.(*asset.BondClass).Factors(i)
}
