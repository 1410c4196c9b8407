package fuzzy

// Forms is the number of forms of the kernels that this processor runs. Form 0 is the Go one.
func Forms() int { return len(forms) }

// RatesInForm is Rates with one form of the kernels.
func (l *LapseLaw) RatesInForm(form int, dst []float64, age, seniority float64, gap, rate10, savings []float64) error {
	return l.rates(forms[form], 1, dst, age, seniority, &[varying][]float64{gap, rate10, savings})
}

// HasTable reports whether the law runs on the kernels.
func (l *LapseLaw) HasTable() bool { return l.table != nil }

// HasClosedForm reports whether the engine's centroid is in closed form.
func (e *Engine) HasClosedForm() bool { return e.tiles != nil }

// General returns the engine without its shortcuts: it tries every rule, and integrates piece by piece.
func (e *Engine) General() *Engine {
	general := *e
	general.tiles, general.needing = nil, make([]uint64, len(e.needing))
	return &general
}
