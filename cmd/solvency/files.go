package main

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/solvency/solvency/study"
)

// folderOf is [filepath.Dir] without its cleaning, which would misread link/.. as the link's folder.
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return cmp.Or(folder, ".")
}

// samePlace reports whether two paths lead to one file, through any link or spelling, or would
// once it is written. New names are compared without their letter case, as Windows and macOS do.
func samePlace(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	if errFirst == nil || errSecond == nil {
		return os.SameFile(first, second)
	}
	a, b = linkTarget(a), linkTarget(b)
	first, _ = os.Stat(folderOf(a))
	second, _ = os.Stat(folderOf(b))
	if second == nil { // its folders are yet to be made, and may lead back through ".."
		second, _ = os.Stat(filepath.Dir(b))
	}
	return os.SameFile(first, second) && strings.EqualFold(filepath.Base(a), filepath.Base(b))
}

// linkTarget follows symbolic links, up to a name that need not exist.
func linkTarget(path string) string {
	const most = 40 // links, which may form a loop
	path = strings.TrimRightFunc(path, func(r rune) bool { return r == '/' || r == filepath.Separator })
	for range most {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = folderOf(path) + string(filepath.Separator) + target
		}
		path = target
	}
	return path
}

// sourcePaths returns the files of the book at path: they are in its folder, or beside its workbook.
func sourcePaths(path string, sources []study.Source) (paths []string) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		path = filepath.Dir(path)
	}
	for _, s := range sources {
		paths = append(paths, path+string(filepath.Separator)+filepath.FromSlash(s.Name))
	}
	return paths
}

// isWorkbook reports whether a file starts as a zip archive does, or as an .xls or encrypted workbook.
func isWorkbook(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return true // for all that can be known
	}
	defer file.Close()
	var start [4]byte
	_, err = io.ReadFull(file, start[:])
	return err == nil && slices.Contains([]string{"PK\x03\x04", "\xd0\xcf\x11\xe0"}, string(start[:]))
}

// isReport reports whether a workbook has the sheets of every report, and not that of every book.
func isReport(path string) bool {
	has := sheetsOf(path)
	return has["summary"] && has["run"] && !has["parameters"]
}

// isBook reports whether a path is a folder, or a workbook with the sheets of every book.
func isBook(path string) bool {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return true
	}
	if !isWorkbook(path) {
		return false
	}
	has := sheetsOf(path)
	return has["parameters"] && (has["bonds"] || has["inventory"])
}

// sheetsOf returns the names of a workbook's sheets, in lower case. It returns nil for any other file.
func sheetsOf(path string) map[string]bool {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil
	}
	defer archive.Close()
	part, err := archive.Open("xl/workbook.xml")
	if err != nil {
		return nil
	}
	defer part.Close()
	var workbook struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
		} `xml:"sheets>sheet"`
	}
	if xml.NewDecoder(io.LimitReader(part, 1<<20)).Decode(&workbook) != nil {
		return nil
	}
	has := make(map[string]bool)
	for _, sheet := range workbook.Sheets {
		has[strings.TrimSuffix(strings.ToLower(strings.TrimSpace(sheet.Name)), ".csv")] = true
	}
	return has
}
