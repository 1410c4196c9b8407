// Package input reads and writes a book as a folder of CSV tables or as one .xlsx workbook.
//
//	book, err := input.Read(ctx, "mybook")
//
// The tables may be saved as French or English spreadsheets save them: commas,
// semicolons or tabs, decimal commas, "2,5 %", UTF-8, UTF-16 or Windows-1252. What could
// be read two ways is refused. Every fault is an [*Error] that names the file, the row and
// the field, and a book's faults come all at once.
//
// A function takes a path, unless its name ends in From or To: it then takes a stream.
// So [ReadWorkbookFrom] loads a workbook that is not on disk, such as an upload.
//
// [ReadMortality] and [ReadAgeShifts] load mortality tables on their own, as they are published.
//
// [ReadCurve] loads quotes or EIOPA's workbook on their own. [WriteScenarios] and
// [ReadScenarios] write and read files of economic scenarios.
//
// [Tables] and [Parameters] describe the format, as does docs/inputs.md.
package input
