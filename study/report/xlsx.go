package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/solvency/solvency/risk"
)

// WriteXLSX writes the report as a workbook. Its figures are numbers of 15 digits in the unit
// of the book, each with its standard error in the next column. Only the totals and checks of flows
// and accounts are formulas.
func (r *Report) WriteXLSX(w io.Writer) error {
	if err := r.check(); err != nil {
		return err
	}
	b := &workbook{file: excelize.NewFile(), styles: make(map[style]int)}
	defer b.file.Close()
	b.start("Summary", 52, 25)
	b.describe("The main figures, and any warnings")
	for i, line := range r.titled() {
		if !strings.HasPrefix(line, "Amounts in") {
			b.add(b.text(line, style{bold: i == 0}))
		}
	}
	b.add(b.text("Amounts are in the unit of the input; ± is one standard error", style{}))
	b.list("Warnings", r.basis.Warnings)
	if short := (&section{title: "In short"}); len(r.headlines) > 0 {
		for _, h := range r.headlines {
			short.rows = append(short.rows, row{label: h.label, cells: []cell{h.cell}})
		}
		b.add()
		b.table(short)
	}
	for _, s := range r.sections {
		if s.sheet == "" && len(s.rows) > 0 {
			b.add()
			b.table(s)
		}
	}
	for _, s := range r.sections {
		switch {
		case s.tree != nil:
			b.start("Explain", 52, 24, 20, 16, 20, 16, 60, 24)
			b.describe(s.title)
			b.header("Figure", "name", "value, or gross", "±", "net", "±", "formula", "source")
			b.tree(r, *s.tree, 0)
		case s.filed:
			b.start(s.sheet, 64, 8)
			b.describe(s.title)
			b.table(s)
			b.add()
			for _, line := range r.filing("Amounts in the unit of the input") {
				b.add(b.text(line, style{}))
			}
		case s.sheet != "":
			b.pagesWide = s.width()/12 + 1
			b.start(s.sheet, 52)
			b.describe(s.title)
			b.pagesWide = 1
			if b.err == nil {
				b.keep(b.sheet.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"}))
			}
			b.table(s)
		}
	}
	b.assumptions(r.assumptions())
	b.start("Run", 40, 70)
	b.describe(provenanceTitle + ": version, seed, input files and defaults used")
	for _, f := range r.provenance() {
		b.add(b.text(f.Name, style{}), b.text(f.Value, style{}))
	}
	b.list(defaultsTitle, r.basis.Defaults)
	b.list(unverifiedTitle, r.basis.Unverified)
	b.listContents()
	if b.err != nil {
		return fmt.Errorf("report: workbook: %w", b.err)
	}
	return b.file.Write(w)
}

// A workbook writes sheets row by row, and keeps its first error for the end.
type workbook struct {
	file      *excelize.File
	styles    map[style]int
	sheet     *excelize.StreamWriter
	name      string
	head      []excelize.Cell // the last header
	widths    []float64       // of the sheet's first columns
	rows      int
	contents  []fact // each sheet's name, and what it holds
	pagesWide int    // of the next sheet, in print
	err       error
}

type style struct {
	format       string
	bold, header bool
	right, wrap  bool
	link         bool
	indent       int
}

func (b *workbook) keep(err error) { b.err = cmp.Or(b.err, err) }

func (b *workbook) flush() {
	if b.sheet != nil {
		b.keep(b.sheet.Flush())
	}
}

// describe says what the sheet that was just opened holds.
func (b *workbook) describe(what string) {
	sheets := b.file.GetSheetList()
	b.contents = append(b.contents, fact{sheets[len(sheets)-1], what})
}

// listContents ends the workbook with a sheet that leads to the others, and puts it second.
func (b *workbook) listContents() {
	const name = "Contents"
	b.start(name, 30, 100)
	b.add(b.text("Sheet", style{header: true}), b.text("What it holds", style{header: true}))
	for _, sheet := range b.contents {
		b.add(b.text(sheet.Name, style{link: true}), b.text(sheet.Value, style{}))
		b.keep(b.file.SetCellHyperLink(name, fmt.Sprint("A", b.rows), "'"+sheet.Name+"'!A1", "Location"))
	}
	b.flush()
	b.keep(b.file.MoveSheet(name, b.contents[1].Name))
}

const paperA4 = 9

// longestLine is the length past which a text wraps: a longer line would shrink the printed sheet.
const longestLine = 130

// start opens a sheet, with the widths of its first columns. A name in use gets a number.
func (b *workbook) start(name string, widths ...float64) {
	b.flush()
	unique := name
	for n := 2; slices.Contains(b.file.GetSheetList(), unique); n++ {
		unique = fmt.Sprint(name, " ", n)
	}
	var err error
	if b.name == "" {
		err = b.file.SetSheetName(b.file.GetSheetName(0), unique)
	} else {
		_, err = b.file.NewSheet(unique)
	}
	b.keep(err)
	// Both before the stream, which writes the sheet's properties as it opens.
	b.keep(b.file.SetSheetProps(unique, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.keep(b.file.SetPageLayout(unique, &excelize.PageLayoutOptions{Size: new(paperA4), Orientation: new("landscape"), FitToWidth: new(max(b.pagesWide, 1)), FitToHeight: new(0)}))
	b.name, b.widths, b.rows = name, widths, 0
	if b.sheet, err = b.file.NewStreamWriter(unique); err != nil {
		b.keep(err)
		return
	}
	const columns, usual = 256, 20
	b.keep(b.sheet.SetColWidth(len(widths)+1, columns, usual))
	for i, width := range slices.Backward(widths) {
		b.keep(b.sheet.SetColWidth(i+1, i+1, width))
	}
}

// add writes a row. A full sheet goes on in the next, under the same header.
func (b *workbook) add(cells ...excelize.Cell) {
	if b.rows == excelize.TotalRows {
		b.start(b.name, 52)
		b.add(b.head...)
	}
	if b.rows++; b.err != nil {
		return
	}
	values := make([]any, len(cells))
	var lines float64 // of a text that wraps: not every spreadsheet fits the row to it
	for i, c := range cells {
		values[i] = c
		if text, _ := c.Value.(string); len(text) > longestLine && i < len(b.widths) {
			lines = max(lines, math.Ceil(float64(len(text))/b.widths[i])+1)
		}
	}
	const lineHeight = 15 // points
	b.keep(b.sheet.SetRow(fmt.Sprint("A", b.rows), values, excelize.RowOpts{Height: min(lines*lineHeight, excelize.MaxRowHeight)}))
}

func (b *workbook) styleID(s style) int {
	id, ok := b.styles[s]
	if !ok {
		full := &excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: s.bold || s.header}, Alignment: &excelize.Alignment{Indent: s.indent, WrapText: s.wrap || s.header}}
		if s.format != "" {
			full.CustomNumFmt = &s.format
		}
		if full.Alignment.Horizontal = "left"; s.right {
			full.Alignment.Horizontal = "right"
		}
		if s.link {
			full.Font.Color, full.Font.Underline = "1F5F99", "single"
		}
		if s.header {
			full.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DCE6F1"}}
		}
		var err error
		id, err = b.file.NewStyle(full)
		b.keep(err)
		b.styles[s] = id
	}
	return id
}

// text returns a cell of type string, in the text format, so that editing it makes no formula either.
func (b *workbook) text(text string, s style) excelize.Cell {
	s.format, s.wrap = "@", len(text) > longestLine
	return excelize.Cell{StyleID: b.styleID(s), Value: printable(text)}
}

// figure returns a cell's value, and its error if asked.
func (b *workbook) figure(c cell, withError bool) []excelize.Cell {
	pair := make([]excelize.Cell, 2)
	if c.format != "" {
		id := b.styleID(style{format: c.format, right: true})
		pair[0] = excelize.Cell{StyleID: id, Value: c.number.Value}
		if c.number.StdErr > 0 {
			pair[1] = excelize.Cell{StyleID: id, Value: c.number.StdErr}
		}
	} else if c.figure != "" {
		pair[0] = b.text(c.figure, style{right: true})
	}
	if withError {
		return pair
	}
	return pair[:1]
}

// header writes the name of the labels, then those of the figures.
func (b *workbook) header(names ...string) {
	b.head = nil
	for i, name := range names {
		isText := i == 0 || slices.Contains([]string{"name", "formula", "source"}, name)
		b.head = append(b.head, b.text(name, style{header: true, right: !isText}))
	}
	b.add(b.head...)
}

func (b *workbook) list(title string, items []string) {
	if len(items) > 0 {
		b.add()
		b.header(title)
	}
	for _, item := range items {
		b.add(b.text(item, style{}))
	}
}

func (b *workbook) assumptions(lists []factList) {
	for i, list := range lists {
		if i == 0 {
			b.start("Assumptions", 36, 120)
			b.describe(assumptionsTitle)
		} else {
			b.add()
		}
		b.add(b.text(cmp.Or(list.Title, assumptionsTitle), style{header: true}), b.text("", style{header: true}))
		for _, f := range list.Facts {
			b.add(b.text(f.Name, style{}), b.text(f.Value, style{}))
		}
	}
}

// table gives errors a column wherever some cell has one.
func (b *workbook) table(s *section) {
	simulated, names := make([]bool, s.width()), []string{s.title}
	for _, row := range s.all {
		for k, c := range row.cells {
			simulated[k] = simulated[k] || c.number.StdErr > 0
		}
	}
	columns := make([]int, len(simulated)) // of the figures, from 1
	for k := range simulated {
		columns[k] = len(names) + 1
		if names = append(names, "value"); k < len(s.columns) {
			names[len(names)-1] = s.columns[k]
		}
		if simulated[k] {
			names = append(names, "±")
		}
	}
	b.header(names...)
	top := b.rows + 1
	at := func(row, column int) string {
		name, err := excelize.CoordinatesToCellName(columns[column], top+row)
		b.keep(err)
		return name
	}
	for _, row := range s.all {
		cells := []excelize.Cell{b.text(row.label, style{indent: max(0, row.depth-1), bold: row.stressed()})}
		if year, err := strconv.Atoi(row.label); row.year && err == nil {
			cells[0] = excelize.Cell{StyleID: b.styleID(style{}), Value: year}
		}
		for k, c := range row.cells {
			figure := b.figure(c, simulated[k])
			if c.formula != nil {
				figure[0].Formula = c.formula(at)
			}
			cells = append(cells, figure...)
		}
		b.add(cells...)
	}
}

func (b *workbook) tree(r *Report, n risk.Node, depth int) {
	var net cell
	if n.Net != nil {
		net = r.inUnit(*n.Net, n.Unit)
	}
	b.add(slices.Concat([]excelize.Cell{b.text(n.Label, style{indent: depth}), b.text(n.Name, style{})},
		b.figure(r.node(n), true), b.figure(net, true), []excelize.Cell{b.text(n.Formula, style{}), b.text(n.Source, style{})})...)
	for _, child := range n.Children {
		b.tree(r, child, depth+1)
	}
}
