// Package standard runs each study of package study from a book alone, as the command does.
//
// A study reads its settings from [study.Book.Studies], which the optional sheets of a workbook fill.
// For whatever the book does not state it makes a standard choice, which is model-chosen, and lists that
// choice among the Defaults of its result. [Fill] writes those choices into a book, for a user to edit.
//
// A faulty setting is refused before any closing. BookFile.Place, in package input, tells such an error with its sheet and row.
package standard
