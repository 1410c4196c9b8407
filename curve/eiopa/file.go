package eiopa

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"github.com/solvency/solvency/internal/table"
)

// A Publication is the curves of one month. It is safe for concurrent use.
type Publication struct {
	rates, qb *pair // qb is nil without the Qb workbook
}

const menuName = "Main_Menu"

// A pair is the two sheets that matter in either workbook.
type pair struct {
	basic, withVA sheet
	menu          sheet // of the Term_Structures workbook, which dates some months; empty if it has none
}

// A File is a workbook or an archive that is not on disk, such as an upload.
type File struct {
	Name string // for error messages
	Data io.Reader
}

// Load returns one curve of a workbook or an archive. See [Publication.Find] for the codes.
func Load(path, code string) (TermStructure, error) {
	p, err := Open(path)
	if err != nil {
		return TermStructure{}, err
	}
	return p.Find(code)
}

// Open reads the monthly zip archive, or the Term_Structures workbook with or
// without the Qb_SW one, in any order. Workbooks are known by their sheets.
func Open(paths ...string) (*Publication, error) {
	var files []File
	for _, name := range paths {
		f, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		files = append(files, File{name, f})
	}
	return Read(files...)
}

// Read is [Open] for files that are already open.
func Read(files ...File) (*Publication, error) {
	p := new(Publication)
	for _, f := range files {
		if err := p.add(f, true); err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
	}
	switch {
	case p.rates != nil:
		return p, nil
	case p.qb != nil:
		return nil, fmt.Errorf("%s: a Qb workbook holds neither the UFR nor alpha: give the Term_Structures workbook too", p.qb.basic.file)
	}
	return nil, errors.New("no file given, expected EIOPA's Term_Structures workbook or its zip archive")
}

func (p *Publication) add(f File, mayBeArchive bool) error {
	if f.Data == nil {
		return errors.New("no data to read")
	}
	archive, err := table.ReadArchive(f.Data)
	if err != nil {
		return err
	}
	if mayBeArchive && !archive.IsWorkbook() {
		return p.addArchive(f.Name, archive)
	}
	book, err := archive.Workbook(f.Name)
	if err != nil {
		return err
	}
	return p.addWorkbook(f.Name, book)
}

// addArchive picks the two workbooks by name, to leave the archive's others unopened.
func (p *Publication) addArchive(name string, archive table.Archive) error {
	found := false
	for _, member := range archive.File {
		base := fold(path.Base(strings.ReplaceAll(member.Name, `\`, "/")))
		isRates := strings.Contains(base, "term_structure")
		leftover := strings.HasPrefix(base, ".") || strings.HasPrefix(base, "~$") // of macOS or Excel
		if leftover || path.Ext(base) != ".xlsx" || !(isRates || strings.Contains(base, "qb_sw")) {
			continue
		}
		data, err := member.Open()
		if err == nil {
			err = errors.Join(p.add(File{name + ": " + member.Name, data}, false), data.Close())
		}
		if err != nil {
			return fmt.Errorf("%s: %w", member.Name, err)
		}
		found = found || isRates
	}
	if !found {
		return errors.New("the archive holds no workbook named like EIOPA_RFR_20251231_Term_Structures.xlsx")
	}
	return nil
}

func (p *Publication) addWorkbook(name string, book *table.Workbook) (err error) {
	slot, prefix := &p.rates, "RFR_spot"
	if findSheet(book, "RFR_spot_no_VA") == "" && findSheet(book, "SW_Qb_no_VA") != "" {
		slot, prefix = &p.qb, "SW_Qb"
	}
	var sheets pair
	if sheets.basic, err = readSheet(book, name, prefix+"_no_VA"); err != nil {
		return err
	}
	if sheets.withVA, err = readSheet(book, name, prefix+"_with_VA"); err != nil {
		return err
	}
	if *slot != nil {
		return fmt.Errorf("a second workbook of the same kind as %s, expected one month at a time", (*slot).basic.file)
	}
	*slot = &sheets
	if slot == &p.rates {
		// Most months do not need the menu: one that cannot be read is found empty by those that do.
		p.rates.menu, _ = readSheet(book, name, menuName)
		p.rates.menu.name = menuName
	}
	return nil
}
