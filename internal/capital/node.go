package capital

import "github.com/solvency/solvency/risk"

// Figure returns the node of an amount.
func Figure(name, label string, value float64, children ...risk.Node) risk.Node {
	return risk.Node{Name: name, Label: label, Estimate: risk.Estimate{Value: value}, Children: children}
}

// Charge returns the node of a figure that has a gross and a net form.
func Charge(name, label string, gross, net float64) risk.Node {
	n := Figure(name, label, gross)
	n.Net = &risk.Estimate{Value: net}
	return n
}

// Rate returns the node of a decimal.
func Rate(name, label string, value float64, children ...risk.Node) risk.Node {
	n := Figure(name, label, value, children...)
	n.Unit = risk.Rate
	return n
}

// Total returns the node that adds up its children.
func Total(name, label string, children ...risk.Node) risk.Node {
	n := Figure(name, label, 0, children...)
	n.Formula = "sum"
	for _, c := range children {
		n.Value += c.Value
	}
	return n
}

// Cite returns n with its source, and with its formula unless that is empty.
func Cite(n risk.Node, formula, source string) risk.Node {
	if formula != "" {
		n.Formula = formula
	}
	n.Source = source
	return n
}

// LessOtherLiabilities returns the node of assets less liabilities with one more term, which its value already counts.
func LessOtherLiabilities(excess risk.Node, owed float64) risk.Node {
	excess.Children = append(excess.Children, Figure("other_liabilities", "Other liabilities", owed))
	excess.Formula += " - other_liabilities"
	return excess
}

// Share returns part / whole, or 0 if the whole is not above 0.
func Share(part, whole float64) float64 {
	if !(whole > 0) {
		return 0
	}
	return part / whole
}

// Keys returns shares that add up to 1, in proportion to the positive weights.
// If there is none, the first takes all.
func Keys(weights []float64) []float64 {
	var sum float64
	for _, w := range weights {
		sum += max(0, w)
	}
	keys := make([]float64, len(weights))
	for i, w := range weights {
		keys[i] = Share(max(0, w), sum)
	}
	if sum == 0 {
		keys[0] = 1
	}
	return keys
}
