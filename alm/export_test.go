package alm

// VectorForms is the number of vector forms of the kernels that this processor runs:
// AVX2, then AVX-512.
func VectorForms() int { return len(vectorKernels()) }

// UseVectorForm makes the model run one of them.
func (m *Model) UseVectorForm(i int) { m.kernels = vectorKernels()[i] }

// BondFactors returns the actuarial yield and the survival factor of a bond of the first fund.
func (m *Model) BondFactors(i int) (yield, survival float64) {
	return 1/m.funds[0].bonds[i].discount - 1, m.funds[0].bonds[i].survival
}
