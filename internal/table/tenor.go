package table

import (
	"regexp"
	"strings"
)

// tenor splits a term as dealers write it, in English or French, into its figure and its unit.
var tenor = regexp.MustCompile(`(?i)^([0-9][0-9.,]*)\s*(?:(y|yrs?|years?|a|ans?)|(m|mo|mths?|months?|mois))$`)

// Years returns the cell as a number of years. It may bear its unit: 5Y, 5Yr and "5 ans"
// are 5, and 6M is 0.5.
func (c Cell) Years() (float64, error) {
	perYear := 1.0
	if c.text != "" && c.text[len(c.text)-1] >= 'A' {
		if parts := tenor.FindStringSubmatch(strings.Map(plainRune, c.text)); parts != nil {
			c.text = parts[1]
			if parts[3] != "" {
				perYear = 12
			}
		}
	}
	x, err := c.number()
	return x / perYear, err
}

// WholeYears is [Cell.Years] for a term that must be a whole number of years, such as 24M.
func (c Cell) WholeYears() (int, error) { return c.whole(c.Years()) }
