package table

import (
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"
)

// offer gives some cells a drop-down list. It refuses no entry, since the reader also takes other spellings.
func (b *bookWriter) offer(sheet, cells string, choices []string) {
	if len(choices) == 0 {
		return
	}
	list := excelize.NewDataValidation(true)
	list.Sqref = cells
	if list.SetDropList(choices) != nil { // too long
		list.SetSqrefDropList(b.storeList(choices))
	}
	b.check(b.file.AddDataValidation(sheet, list))
}

// storeList returns the range of a hidden column that holds the choices.
func (b *bookWriter) storeList(choices []string) string {
	key := strings.Join(choices, ",")
	if b.lists[key] == "" {
		b.listColumn++
		column, _ := excelize.ColumnNumberToName(b.listColumn)
		b.check(b.file.SetSheetCol(b.listSheet, column+"2", &choices))
		b.check(b.file.SetColVisible(b.listSheet, column, false))
		b.lists[key] = fmt.Sprintf("'%s'!$%s$2:$%[2]s$%d", b.listSheet, column, 1+len(choices))
	}
	return b.lists[key]
}

// explain has a cell show some help when it is selected.
func (b *bookWriter) explain(sheet, cell, help string) {
	if help == "" {
		return
	}
	if runes := []rune(help); len(runes) > excelize.MaxFieldLength {
		help = string(runes[:excelize.MaxFieldLength-1]) + "…"
	}
	prompt := &excelize.DataValidation{Sqref: cell, AllowBlank: true, ShowInputMessage: true, Prompt: &help}
	b.check(b.file.AddDataValidation(sheet, prompt))
}
