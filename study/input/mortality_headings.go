package input

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// This file says what one cell of a life table's header means, in French or in English.

// A role is what a column of a life table holds.
type role int

const (
	unknownRole role = iota
	survivorsRole
	deathRatesRole
	labelRole   // the heading says whose figures they are, and not which: "Femmes", "TH 00-02", "1950"
	derivedRole // deaths, life expectancy and the like, which follow from the survivors
	ageRole
	tableRole
	sexRole
	generationRole
	calendarRole
)

// A heading is a cell of a header.
type heading struct {
	role  role
	text  string // as written
	label string // the part of it that says whose figures they are
	exact bool   // it is the column's usual name, which prevails over its other spellings
}

var usualNames = map[string]role{
	"age": ageRole, "âge": ageRole, "lx": survivorsRole, "qx": deathRatesRole, "table": tableRole, "cd_table": tableRole,
	"sex": sexRole, "sexe": sexRole, "generation": generationRole, "génération": generationRole,
}

// otherNames match headings as [plainWords] gives them. The first that does gives the role.
var otherNames = []struct {
	role   role
	syntax *regexp.Regexp
}{
	{survivorsRole, regexp.MustCompile(
		`^(l ?x|s x|(nombre de |number of )?(survivants|survivors)\b.*|number (of lives|surviving)\b.*)$`)},
	{deathRatesRole, regexp.MustCompile(
		`^(q ?x( x 1)?|(quotients? de mortalite|probabilite de deces|death probability|probability of dying)\b.*)$`)},
	{derivedRole, regexp.MustCompile(
		`^([ademnpt] ?x( x 1)?|sx|(esperance|life expectancy|expectation of life|deces|deaths)\b.*)$`)},
	{ageRole, regexp.MustCompile(`^(x|((exact|attained) )?ages?\b.*)$`)},
	{generationRole, regexp.MustCompile(`^(generations?|cohorte?|annee de naissance|year of birth|birth year)( ages?)?$`)},
	{calendarRole, regexp.MustCompile(`^(annees?|years?)( ages?)?$`)},
}

const (
	maleWords   = `h|m|hommes?|(?:sexe )?masculin|males?|men`
	femaleWords = `f|femmes?|(?:sexe )?feminin|females?|women`
	eitherWords = `ensemble|(?:les )?deux sexes|both(?: sexes)?|unisexe?|mixte|total`

	// A label is a sex, the name of a regulatory table such as TH 00-02 or TGF05, or a year.
	labelWords = `(?:` + maleWords + `|` + femaleWords + `|` + eitherWords +
		`|t(?:g?[hf]|d|v|prv|pg)(?: \d\d| \d{4}){0,2}|\d{4})`
)

var (
	sexSyntax    = regexp.MustCompile(`^(?:(` + maleWords + `)|(` + femaleWords + `)|` + eitherWords + `)$`)
	labelSyntax  = regexp.MustCompile(`^` + labelWords + `(?: ` + labelWords + `)*$`)
	yearSyntax   = regexp.MustCompile(`^(?:(?:x|g|gen|generation) )?(\d{4})(?: 0)?$`) // R writes X1950
	labelAtStart = regexp.MustCompile(`^(` + labelWords + `(?: ` + labelWords + `)*) (.+)$`)
	labelAtEnd   = regexp.MustCompile(`^(.+?) (` + labelWords + `(?: ` + labelWords + `)*)$`)
)

// sexOf returns the sex that a label names, if that is all it does. "Ensemble" names either.
func sexOf(label string) (sex alm.Sex, ok bool) {
	switch parts := sexSyntax.FindStringSubmatch(plainWords(label)); {
	case parts == nil:
		return "", false
	case parts[1] != "":
		return alm.Male, true
	case parts[2] != "":
		return alm.Female, true
	}
	return "", true
}

// yearOf returns the year that a label names, or 0.
func yearOf(label string) int {
	if parts := yearSyntax.FindStringSubmatch(plainWords(label)); parts != nil {
		if year, _ := strconv.Atoi(parts[1]); year >= firstBirthYear && year <= lastBirthYear {
			return year
		}
	}
	return 0
}

func roleOf(words string) role {
	for _, name := range otherNames {
		if name.syntax.MatchString(words) {
			return name.role
		}
	}
	return unknownRole
}

func parseHeading(text string) heading {
	const longest = 200 // bytes: more is a note
	h := heading{text: strings.TrimSpace(text)}
	if h.role, h.exact = usualNames[table.Key(text)]; h.exact || h.text == "" || len(text) > longest {
		return h
	}
	words := plainWords(text)
	if yearOf(text) != 0 || labelSyntax.MatchString(words) && words[0] > '9' {
		h.role, h.label = labelRole, h.text
		return h
	}
	// "lx_H" and "Female survivors" hold a label and a role.
	if parts := labelAtEnd.FindStringSubmatch(words); parts != nil && roleOf(parts[1]).isFigure() {
		h.role, h.label = roleOf(parts[1]), parts[2]
	} else if parts := labelAtStart.FindStringSubmatch(words); parts != nil && roleOf(parts[2]).isFigure() {
		h.role, h.label = roleOf(parts[2]), parts[1]
	} else {
		h.role = roleOf(words)
	}
	return h
}

func (r role) isFigure() bool { return r >= survivorsRole && r <= derivedRole }

// precedence orders the headings that may hold a file's tables, from 1; it is 0 for the others.
// A file is read from the columns that come first in that order.
func (h heading) precedence() int {
	const exact, year, spelled, labelled, labelAlone = 1, 3, 4, 6, 8
	switch second := int(h.role - survivorsRole); { // death rates come after survivors
	case h.role == labelRole && yearOf(h.label) != 0:
		return year
	case h.role == labelRole:
		return labelAlone
	case h.role != survivorsRole && h.role != deathRatesRole:
		return 0
	case h.exact:
		return exact + second
	case h.label == "":
		return spelled + second
	default:
		return labelled + second
	}
}

// mortalityColumns are the commonest headings, by which the separator of a text file is found.
func mortalityColumns() []table.Column {
	var columns []table.Column
	for name := range usualNames {
		columns = append(columns, table.Column{Name: name})
	}
	for year := firstBirthYear; year <= lastBirthYear; year++ {
		columns = append(columns, table.Column{Name: strconv.Itoa(year)})
	}
	for _, name := range []string{"x", "l(x)", "q(x)", "survivants", "survivors", "année", "year"} {
		columns = append(columns, table.Column{Name: name})
	}
	return columns
}
