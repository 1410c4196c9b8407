package table

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// A cellKind is what a workbook knows of a cell beyond its text. Those of a text file are all typedCell.
type cellKind uint8

const (
	typedCell    cellKind = iota // text, which may spell a number in any notation
	numberCell                   // a stored number, with a decimal point
	percentCell                  // one shown in percent
	dateCell                     // one shown as a date or a time: days since 1900
	date1904Cell                 // the same since 1904
	booleanCell                  // TRUE or FALSE, stored as 1 or 0
	failedCell                   // a formula's error
)

// loadStyles finds the kind of number that each style of cell shows (ECMA-376, part 1, 18.8.30 and 18.8.31).
func (w *Workbook) loadStyles(part string) error {
	const most = 1 << 20
	custom, section := make(map[string]cellKind), ""
	return w.archive.elements(part, func(p *xmlPart, e xml.StartElement) error {
		switch id := attribute(e, "numFmtId"); {
		case len(custom)+len(w.styles) > most:
			return errDamaged
		case p.depth == 2:
			section = e.Name.Local
		case section == "numFmts" && e.Name.Local == "numFmt":
			custom[id] = customFormat(attribute(e, "formatCode"))
		case section == "cellXfs" && e.Name.Local == "xf":
			kind, ok := custom[id]
			if !ok {
				kind = builtInFormat(id)
			}
			w.styles = append(w.styles, kind)
		}
		return nil
	})
}

// numberKind returns the kind of a number that has a style.
func (w *Workbook) numberKind(style string) cellKind {
	if style == "" {
		style = "0"
	}
	switch i, err := strconv.Atoi(style); {
	case err != nil || i < 0 || i >= len(w.styles):
		return numberCell
	case w.styles[i] == dateCell && w.since1904:
		return date1904Cell
	default:
		return w.styles[i]
	}
}

func builtInFormat(id string) cellKind {
	switch n, _ := strconv.Atoi(id); {
	case n == 9 || n == 10:
		return percentCell
	case n >= 14 && n <= 22, n >= 27 && n <= 36, n >= 45 && n <= 47, n >= 50 && n <= 58:
		return dateCell
	}
	return numberCell
}

// decoration is the part of a format that shows no figure: text, padding, colours and locales.
// It also takes fractions of a second, which would pass for the digits of a number.
var decoration = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|s\.0+|general|standard`)

func customFormat(code string) cellKind {
	code = decoration.ReplaceAllString(strings.ToLower(code), "")
	switch {
	case strings.Contains(code, "%"):
		return percentCell
	case strings.ContainsAny(code, "ymdhs") && !strings.ContainsAny(code, "0#?"):
		return dateCell
	}
	return numberCell
}
