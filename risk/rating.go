package risk

import (
	"fmt"
	"strings"
)

// A Rating is a credit rating without its notch. The zero value is "not stated",
// which is not the same as [Unrated].
type Rating string

// The ratings, best first. AAA to CCC are credit quality steps 0 to 6.
const (
	AAA       Rating = "AAA"
	AA        Rating = "AA"
	A         Rating = "A"
	BBB       Rating = "BBB"
	BB        Rating = "BB"
	B         Rating = "B"
	CCC       Rating = "CCC" // and lower
	Defaulted Rating = "D"
	Unrated   Rating = "NR"
)

// Step returns the credit quality step, 0 to 6, and false if r has none.
func (r Rating) Step() (int, bool) {
	switch r {
	case AAA:
		return 0, true
	case AA:
		return 1, true
	case A:
		return 2, true
	case BBB:
		return 3, true
	case BB:
		return 4, true
	case B:
		return 5, true
	case CCC, Defaulted:
		return 6, true
	}
	return 0, false
}

// ParseRating reads a rating on the scale of S&P and Fitch ("AA-") or Moody's ("Aa3"),
// in any letter case, or "NR". Empty text is the zero Rating.
func ParseRating(text string) (Rating, error) {
	grade := strings.ToUpper(strings.TrimSpace(text))
	if grade == "" {
		return "", nil
	}
	for _, notch := range []string{"+", "-", "−", "–", "1", "2", "3"} {
		if rest, ok := strings.CutSuffix(grade, notch); ok {
			grade = strings.TrimSpace(rest)
			break
		}
	}
	switch grade {
	case "AAA", "AA", "A", "BBB", "BB", "B":
		return Rating(grade), nil
	case "BAA":
		return BBB, nil
	case "BA":
		return BB, nil
	case "CCC", "CAA", "CC", "CA", "C":
		return CCC, nil
	case "D", "SD", "RD":
		return Defaulted, nil
	case "NR", "U", "UNRATED", "NON NOTÉ":
		return Unrated, nil
	}
	return "", fmt.Errorf("unknown rating %q: want AAA to CCC, Aaa to Caa, D, or NR for unrated", text)
}
