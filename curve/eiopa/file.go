package eiopa

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A Publication is the curves of one month. It is safe for concurrent use.
type Publication struct {
	rates, qb *pair // qb is nil without the Qb workbook
}

// A pair is the two sheets that matter in either workbook.
type pair struct{ basic, withVA sheet }

// A File is a workbook or an archive that is not on disk, such as an upload.
type File struct {
	Name string // for error messages
	Data io.Reader
}

// maxBytes bounds a file, and a workbook once unpacked. That of 2025 unpacks to 15 MB.
const maxBytes = 128 << 20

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
	data, err := io.ReadAll(io.LimitReader(f.Data, maxBytes+1))
	if err != nil {
		return err
	}
	if len(data) > maxBytes {
		return fmt.Errorf("larger than %d MB, far more than any of EIOPA's files", maxBytes>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("expected an .xlsx workbook or a .zip archive, whole and with no password: %w", err)
	}
	isWorkbook := slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.EqualFold(part.Name, "[Content_Types].xml") })
	if mayBeArchive && !isWorkbook {
		return p.addArchive(f.Name, archive)
	}
	left := uint64(maxBytes)
	for _, part := range archive.File { // package zip refuses a part longer than it declares
		if part.UncompressedSize64 > left {
			return fmt.Errorf("unpacks to more than %d MB, far more than any of EIOPA's workbooks", maxBytes>>20)
		}
		left -= part.UncompressedSize64
	}
	return p.addWorkbook(f.Name, data)
}

// addArchive picks the two workbooks by name, to leave the archive's others unopened.
func (p *Publication) addArchive(name string, archive *zip.Reader) error {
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

func (p *Publication) addWorkbook(name string, data []byte) error {
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return fmt.Errorf("not a readable .xlsx workbook: %w", err)
	}
	defer book.Close()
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
	return nil
}
