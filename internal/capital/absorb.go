package capital

import "github.com/solvency/solvency/risk"

// Writes reports whether the insurer may have policies of a line. One that describes no group may have any.
func Writes(in risk.Insurer, line risk.Line) bool {
	for i := range in.Groups {
		if in.Groups[i].Line == line {
			return true
		}
	}
	return len(in.Groups) == 0
}

// AppendLoss appends the change that takes a loss off holding i, as far as its value allows.
// A run on such changes tells how much of a factor-based charge profit sharing absorbs.
func AppendLoss(changes []risk.ValueChange, holdings []risk.Holding, i int, loss float64) []risk.ValueChange {
	if value := holdings[i].Value; value > 0 && loss > 0 {
		return append(changes, risk.ValueChange{Holding: i, Change: -min(1, loss/value)})
	}
	return changes
}
