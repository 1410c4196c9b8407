package input

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/internal/table"
)

// A lifeLayout says where the header of a file or a sheet puts its life tables.
// Places count from 0, and are -1 for a column that is absent.
type lifeLayout struct {
	header   table.Line
	headings []heading
	labels   []table.Line // the rows above the header that are part of it
	series   []lifeSeries

	table, sex, generation, calendar int

	across bool     // the ages run across the header, and each row is a year
	usual  bool     // the figures are under lx, qx or years
	unread []string // the headings that mean nothing here
	fault  *Error   // the header is one, but cannot be read
}

// A lifeSeries is one column of survivors or of death rates.
type lifeSeries struct {
	place int
	role  role   // survivors, death rates, or a label alone
	field string // as messages name it
	ages  int    // the place of its ages; in a layout across, its age
	rates int    // the place of death rates beside its survivors

	name string  // of its table, if a label gives one
	sex  alm.Sex // likewise
	born int     // likewise
	part string  // all that its labels say
}

// findLayout returns the layout whose header names the most columns, or nil.
func findLayout(head []table.Line) (best *lifeLayout) {
	var rows [][]heading
	most := 0
	for i, line := range head {
		row := make([]heading, len(line.Cells))
		for k, text := range line.Cells {
			row[k] = parseHeading(text)
		}
		rows = append(rows, row)
		if l, score := layoutAt(head[:i+1], rows); score > most {
			best, most = l, score
		}
	}
	for i := 0; i < len(head) && (best == nil || best.fault != nil); i++ {
		if l := layoutAcross(head[i], rows[i]); l != nil {
			return l
		}
	}
	return best
}

func newLayout(header table.Line, headings []heading) *lifeLayout {
	return &lifeLayout{header: header, headings: headings, table: -1, sex: -1, generation: -1, calendar: -1}
}

// layoutAt takes the last row for the header, and says how much it looks like one.
func layoutAt(lines []table.Line, rows [][]heading) (l *lifeLayout, score int) {
	last := len(rows) - 1
	l = newLayout(lines[last], slices.Clone(rows[last]))
	if last > 0 && !slices.ContainsFunc(l.header.Cells, isSmallFigure) {
		l.inherit(rows[last-1], lines[last-1])
	}
	first := 0 // in the order of precedence
	for _, h := range l.headings {
		if p := h.precedence(); p > 0 && (first == 0 || p < first) {
			first = p
		}
	}
	if l.isYearsAlone() {
		l.headings[0] = heading{role: ageRole, text: "age"}
	}
	age := l.place(ageRole)
	for k, h := range l.headings {
		if first > 0 && h.precedence() == first {
			l.series = append(l.series, lifeSeries{place: k, role: h.role, ages: l.agesOf(k, age), rates: -1})
			l.usual = h.exact || h.role == labelRole && yearOf(h.label) != 0
		}
	}
	switch {
	case age >= 0 && first == 0 && l.headings[age].exact:
		l.refuse("lx", "the column is missing: want lx, qx, or a column for each year of birth")
		return l, 1
	case age < 0 && first > 0 && l.headings[l.series[0].place].exact:
		l.refuse("age", "the column is missing")
		return l, 2
	case age < 0 || first == 0:
		return nil, 0
	}
	l.table, l.sex, l.calendar = l.place(tableRole), l.place(sexRole), l.place(calendarRole)
	if l.series[0].role != labelRole {
		l.generation = l.place(generationRole)
	}
	l.label(lines[:last], rows[:last])
	l.review()
	score = 2 + len(l.series)
	if l.series[0].role != labelRole { // a row of lx and qx, under one of labels
		score += 1 + len(l.headings) - len(l.unread)
	}
	return l, score
}

// isSmallFigure reports whether a cell starts as a number does, and is no year.
func isSmallFigure(text string) bool { return isFigure(text) && yearOf(text) == 0 }

func isFigure(text string) bool {
	text = strings.TrimLeft(text, " \t\u00a0+-.,")
	return text != "" && text[0] >= '0' && text[0] <= '9'
}

// inherit completes a header with the row above: the age may be there, or the lx over "H" and "F".
func (l *lifeLayout) inherit(above []heading, line table.Line) {
	over, used := heading{}, false
	for k := range l.headings {
		if k < len(above) && above[k].text != "" {
			over = above[k]
		}
		switch h := &l.headings[k]; {
		case h.text == "" && over.role == ageRole && k < len(above) && above[k].text != "":
			*h, used = over, true
		case h.role == labelRole && yearOf(h.label) == 0 && over.role.isFigure() && over.label == "":
			h.role, used = over.role, true
		}
	}
	if used {
		l.labels = append(l.labels, line)
	}
}

// isYearsAlone reports whether the header is years in a row, after a cell that can only be over the ages.
func (l *lifeLayout) isYearsAlone() bool {
	h := l.headings
	if len(h) < 3 || l.place(ageRole) >= 0 || isFigure(h[0].text) || h[0].exact && h[0].role != generationRole {
		return false
	}
	return yearOf(h[1].text) != 0 && yearOf(h[2].text) == yearOf(h[1].text)+1
}

// place returns that of the first column in a role, under its usual name if one has it.
func (l *lifeLayout) place(r role) int {
	if k := slices.IndexFunc(l.headings, func(h heading) bool { return h.role == r && h.exact }); k >= 0 {
		return k
	}
	return slices.IndexFunc(l.headings, func(h heading) bool { return h.role == r })
}

// agesOf returns the place of the ages of a column. Tables side by side may each have their own.
func (l *lifeLayout) agesOf(place, first int) int {
	for k := place - 1; k > first && first >= 0; k-- {
		if l.headings[k].text == l.headings[first].text {
			return k
		}
	}
	return first
}

func (l *lifeLayout) refuse(field, format string, args ...any) {
	if l.fault == nil {
		l.fault = &Error{Row: l.header.Number, Field: field, Problem: fmt.Sprintf(format, args...)}
	}
}

// over returns the place of the label that stands over a column: the nearest to its left, as when
// cells are merged. It is -1 if there is none.
func over(row []heading, place int) int {
	for k := min(place, len(row)-1); k >= 0; k-- {
		if h := row[k]; h.text != "" && h.role != ageRole {
			return k
		}
	}
	return -1
}

func textOver(row []heading, place int) string {
	if k := over(row, place); k >= 0 {
		return row[k].text
	}
	return ""
}

// dropPersonYears leaves out Lx, the years lived at an age, where it stands beside lx.
func (l *lifeLayout) dropPersonYears(above []heading) {
	var lower []int
	for _, s := range l.series {
		if s.role == survivorsRole && strings.HasPrefix(l.headings[s.place].text, "l") {
			lower = append(lower, s.place)
		}
	}
	l.series = slices.DeleteFunc(l.series, func(s lifeSeries) bool {
		h, label := &l.headings[s.place], textOver(above, s.place)
		if strings.HasPrefix(h.text, "L") && slices.ContainsFunc(lower, func(k int) bool {
			return l.headings[k].label == h.label && (textOver(above, k) == label || parseHeading(label).role != labelRole)
		}) {
			h.role = derivedRole
		}
		return h.role == derivedRole
	})
}

// label tells the series apart: by their own headings, or else by the two rows above them.
func (l *lifeLayout) label(lines []table.Line, rows [][]heading) {
	var above []heading
	if len(rows) > 0 {
		above = rows[len(rows)-1]
	}
	l.dropPersonYears(above)
	labels := make([][]string, len(l.series))
	for i, s := range l.series {
		if h := l.headings[s.place]; h.label != "" && (len(l.series) > 1 || yearOf(h.text) != 0) {
			labels[i] = []string{h.label}
		}
	}
	for up := len(rows) - 1; up >= max(0, len(rows)-2) && l.twins(labels) != nil; up-- {
		if l.labelBy(rows[up], labels) {
			l.labels = append(l.labels, lines[up])
		}
	}
	if places := l.twins(labels); places != nil {
		l.refuse(table.Key(l.headings[places[0]].text), "columns %d and %d have the same name: "+
			"keep one, or put a label such as Femmes over the first column of each table", places[0]+1, places[1]+1)
	}
	for i := range l.series {
		l.series[i].take(labels[i])
	}
}

// twins returns the places of two series that have the same labels, if any do.
func (l *lifeLayout) twins(labels [][]string) []int {
	seen := make(map[string]int)
	for i, s := range l.series {
		key := plainWords(strings.Join(labels[i], " "))
		if earlier, again := seen[key]; again {
			return []int{earlier, s.place}
		}
		seen[key] = s.place
	}
	return nil
}

// labelBy adds the labels of a row, if each series is under one and they are not all the same.
// A label after the last series shows that they are centred, and so over the wrong columns.
func (l *lifeLayout) labelBy(row []heading, labels [][]string) bool {
	first, last := over(row, l.series[0].place), over(row, l.series[len(l.series)-1].place)
	if first < 0 || first == last || slices.ContainsFunc(row[last+1:], func(h heading) bool { return h.role == labelRole }) {
		return false
	}
	if slices.ContainsFunc(row, func(h heading) bool { return isSmallFigure(h.text) && !strings.Contains(h.text[1:], "-") }) {
		return false
	}
	for i, s := range l.series {
		labels[i] = slices.Insert(labels[i], 0, textOver(row, s.place))
	}
	return true
}

// take gives a series what its labels say, and its name in messages.
func (s *lifeSeries) take(labels []string) {
	var names, others []string
	for _, label := range labels {
		if year := yearOf(label); year != 0 && s.born == 0 {
			s.born = year
			continue
		}
		others = append(others, label)
		if sex, ok := sexOf(label); ok {
			s.sex = sex
		} else {
			names = append(names, label)
		}
	}
	s.name, s.part = strings.Join(names, " "), strings.Join(others, " ")
	switch s.field = strings.Join(labels, " "); s.role {
	case survivorsRole:
		s.field = joinWords("lx", s.field)
	case deathRatesRole:
		s.field = joinWords("qx", s.field)
	}
}

// review sorts the columns that hold no series: death rates to check, and headings to warn of.
func (l *lifeLayout) review() {
	read := map[int]bool{l.table: true, l.sex: true, l.generation: true, l.calendar: true}
	for _, s := range l.series {
		read[s.place], read[s.ages] = true, true
	}
	var rates []int
	for k, h := range l.headings {
		sameName := func(o heading) bool { return table.Key(o.text) == table.Key(h.text) }
		switch {
		case read[k] || h.text == "" || h.text == "!" || h.role == derivedRole:
		case h.role == deathRatesRole && l.series[0].role == survivorsRole:
			rates = append(rates, k)
		case h.exact && slices.ContainsFunc(l.headings[:k], sameName):
			l.refuse(table.Key(h.text), "column %d has the same name as an earlier one", k+1)
		default:
			l.unread = append(l.unread, h.text)
		}
	}
	for i, k := range rates {
		if len(rates) == len(l.series) {
			l.series[i].rates = k
		} else {
			l.unread = append(l.unread, l.headings[k].text)
		}
	}
}

// layoutAcross returns the layout of a header such as "Année, 0 an, 1 an, 2 ans", or nil.
func layoutAcross(line table.Line, headings []heading) *lifeLayout {
	l := newLayout(line, headings)
	l.across = true
	if l.generation = l.place(generationRole); l.generation < 0 {
		l.calendar = l.place(calendarRole)
	}
	for k, h := range headings {
		if age, err := parseAge(table.Literal(h.text)); err == nil && isFigure(h.text) {
			field := "age " + strconv.Itoa(age)
			l.series = append(l.series, lifeSeries{place: k, role: labelRole, field: field, ages: age, rates: -1})
		} else if h.text != "" && k != l.generation && k != l.calendar {
			l.unread = append(l.unread, h.text)
		}
	}
	if len(l.series) < 2 || max(l.generation, l.calendar) < 0 {
		return nil
	}
	return l
}

// columns names those that are read, with no two alike, and returns the header that has those
// names. The others get names that nothing reads.
func (l *lifeLayout) columns() (columns []table.Column, header []string, index map[int]int) {
	header, index = make([]string, len(l.headings)), map[int]int{-1: -1}
	taken := make(map[string]bool)
	add := func(place int, name string, numeric bool) {
		if _, done := index[place]; done {
			return
		}
		if name = table.Key(name); taken[name] || name == "" {
			name = fmt.Sprintf("%s(column_%d)", name, place+1)
		}
		taken[name], header[place], index[place] = true, name, len(columns)
		columns = append(columns, table.Column{Name: name, Numeric: numeric})
	}
	for _, s := range l.series {
		if !l.across {
			add(s.ages, "age", true)
		}
		add(s.place, s.field, true)
	}
	for _, s := range l.series {
		add(s.rates, "qx", true)
	}
	for _, place := range []int{l.table, l.sex, l.generation, l.calendar} {
		if place >= 0 {
			add(place, l.headings[place].text, place == l.generation || l.across)
		}
	}
	for place, h := range l.headings {
		if plainWords(h.text) != "" {
			header[place] = cmp.Or(header[place], fmt.Sprintf("(unread column %d)", place+1))
		}
		header[place] = cmp.Or(header[place], h.text) // a blank, or Prophet's "!"
	}
	return columns, header, index
}
