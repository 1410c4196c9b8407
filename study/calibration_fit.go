package study

import (
	"fmt"

	"github.com/solvency/solvency/esg"
)

// A Fit is one calibrated model, and how well it matches its quotes.
type Fit struct {
	Model      string      `json:"model"`
	Parameters []Parameter `json:"parameters"`

	// AbsoluteErrors is set for spreads, whose errors are gaps and not ratios.
	AbsoluteErrors bool `json:"absolute_errors"`
	esg.Fit
}

// A Parameter is named as the field of its model in package esg.
type Parameter struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// The errors of a fit beyond which a result warns. Both are model-chosen.
const (
	poorRelativeFit = 0.1
	poorSpreadFit   = 0.001
)

func (f Fit) doubts() (all []string) {
	for i, name := range f.AtBound {
		all = append(all, fmt.Sprintf("the calibration of %s ended on the bound of %s: %s", f.Model, name, f.Consequences[i]))
	}
	if !f.Converged {
		all = append(all, fmt.Sprintf("the calibration of %s stopped before it converged", f.Model))
	}
	if f.RMS > poorRelativeFit || f.AbsoluteErrors && f.RMS > poorSpreadFit {
		all = append(all, fmt.Sprintf("the calibration of %s fits its quotes poorly: their root mean square error is %.3g%%", f.Model, 100*f.RMS))
	}
	return all
}

func describeRates(model esg.RateModel) (name string, parameters []Parameter) {
	switch m := model.(type) {
	case esg.HullWhite:
		return "Hull-White", []Parameter{{"Reversion", m.Reversion}, {"Volatility", m.Volatility}}
	case esg.G2:
		return "G2++", []Parameter{{"A", m.A}, {"Sigma", m.Sigma}, {"B", m.B}, {"Eta", m.Eta}, {"Rho", m.Rho}}
	case esg.LMM:
		return "LMM", []Parameter{{"Shift", m.Shift}, {"A", m.A}, {"B", m.B}, {"C", m.C}, {"D", m.D}, {"Beta", m.Beta}}
	}
	return "", nil
}

func describeIndex(x esg.Index) (parameters []Parameter) {
	if len(x.Volatilities) == 0 {
		return []Parameter{{"Volatility", x.Volatility}}
	}
	for i, v := range x.Volatilities {
		if i == 0 || v != x.Volatilities[i-1] {
			parameters = append(parameters, Parameter{fmt.Sprintf("Volatility from year %d", i+1), v})
		}
	}
	return parameters
}
