package input

import (
	"cmp"
	"errors"
	"strings"

	"github.com/solvency/solvency/alm"
)

// validate runs the checks of the calculation packages, and places their faults in the files.
func (l *loader) validate() {
	l.checkPortfolios()
	for _, e := range fieldErrors(l.book.ALM.Validate()) {
		if e.Table != tptName { // those are already placed
			l.place(e)
		}
	}
	l.validateCurve()
	l.checkSolvency()
	l.checkParticipations()
	l.validateEconomy()
	l.validateUnprojected()
	l.validateStudies()
}

// validateUnprojected has package study check the rows that only a closing reads. It stops at its first fault.
func (l *loader) validateUnprojected() {
	b := l.book
	if len(l.faults) > 0 || len(b.Revaluations)+len(b.OtherLiabilities)+len(b.Subordinated)+len(b.Lending) == 0 {
		return
	}
	b.ALM.Funds = nil
	for _, f := range l.book.ALM.Funds { // their contents are checked, and would take as long again
		b.ALM.Funds = append(b.ALM.Funds, alm.Fund{Name: f.Name, Rules: alm.DefaultRules()})
	}
	if err := b.Validate(); err != nil {
		l.faults = append(l.faults, cmp.Or(l.locate(err), &Error{File: l.fileName(parametersName), Problem: l.problem(err)}))
	}
}

func (l *loader) place(e *alm.FieldError) {
	if name, line, column, problem := l.placeOf(e); !l.followsFromUnread(e, line) {
		l.report(name, line, column, problem)
	}
}

func (l *loader) placeOf(e *alm.FieldError) (name string, line int, column, problem string) {
	name, line = e.Table, l.line(e.Table, e.Fund, e.Row)
	if name == parametersName {
		name, line = l.parameterPlace(e)
	}
	column, problem = e.Field, e.Problem
	switch {
	case name == lapseName || name == "lapse_bands":
		band, seniority := e.Row, e.Column
		if name == lapseName {
			band, seniority = 0, e.Row
		}
		name, line = lapseName, l.line(lapseName, band, seniority)
	case column == "lapse_table":
		problem += l.nearestLapseTable(e.Fund, e.Row)
	case name == otherBusinessName && column == "central":
		column, problem = "id", problem+" in "+l.fileName(otherFlowsName)
	}
	if cause := e.Unwrap(); cause != nil {
		column, problem = l.rowFault(name, cause)
	}
	if funds := l.book.ALM.Funds; len(funds) > 1 && e.Fund >= 0 && e.Fund < len(funds) && (e.Row < 0 || e.Table == reinvestmentName) {
		problem += " (fund " + funds[e.Fund].Name + ")"
	}
	return name, line, column, problem
}

// followsFromUnread reports whether a fault may only be the echo of a row that could not
// be read. A value out of range on a line that was read is a fault in its own right.
func (l *loader) followsFromUnread(e *alm.FieldError, line int) bool {
	if len(l.unread) == 0 {
		return false
	}
	if e.Field == "contents" && (l.unread[lookThroughName] || l.unread[tptName]) {
		return true
	}
	if line != 0 && e.OutOfRange {
		return false
	}
	if e.Table == "lapse_bands" || e.Field == "lapse_table" {
		return l.unread[lapseName]
	}
	switch e.Table {
	case otherBusinessName:
		return l.unread[e.Table] || l.unread[otherFlowsName] && e.Field == "central"
	case parametersName:
		return true
	case reinvestmentName:
		return l.unread[e.Table] || l.unread[parametersName] || l.unread[fundsName] || l.unread[inventoryName]
	}
	if e.Table == "disability" && e.Field == "entry_age" {
		return l.unread[continuanceName]
	}
	onLife := strings.HasSuffix(e.Field, "age") || strings.HasSuffix(e.Field, "table")
	return l.unread[e.Table] || l.unread[mortalityName] && onLife
}

// fieldErrors takes apart the result of [alm.Book.Validate].
func fieldErrors(err error) (all []*alm.FieldError) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			all = append(all, fieldErrors(err)...)
		}
	} else if e, ok := errors.AsType[*alm.FieldError](err); ok {
		all = append(all, e)
	} else if err != nil {
		all = append(all, &alm.FieldError{Fund: shared, Table: parametersName, Row: -1, Problem: err.Error()})
	}
	return all
}
