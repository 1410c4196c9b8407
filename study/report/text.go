package report

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Widths, in characters.
const (
	labelWidth  = 46
	figureWidth = 15
	errorWidth  = 8
	pageWidth   = labelWidth + 2*(figureWidth+errorWidth)
	noteWidth   = 120
)

// WriteText writes the report for a terminal, without its charts, long tables and warnings.
func (r *Report) WriteText(w io.Writer) error {
	if err := r.check(); err != nil {
		return err
	}
	_, err := io.WriteString(w, r.String())
	return err
}

// String returns what [Report.WriteText] writes.
func (r *Report) String() string {
	if err := r.check(); err != nil {
		return err.Error()
	}
	var t text
	for _, line := range r.titled() {
		t.line(line)
	}
	for _, s := range r.sections {
		if s.sheet == "" && len(s.rows) > 0 {
			t.section(s)
		}
	}
	t.assumptions(r.assumptions())
	if names := r.basis.Unverified; len(names) > 0 {
		t.section(&section{title: unverifiedTitle})
		t.list(names)
	}
	if defaults := r.basis.Defaults; len(defaults) > 0 {
		t.section(&section{title: defaultsTitle})
		t.list(defaults)
	}
	return t.String()
}

type text struct{ strings.Builder }

func (t *text) line(line string) { t.WriteString(strings.TrimRight(printable(line), " ") + "\n") }

func (t *text) section(s *section) {
	header := row{label: strings.ToUpper(s.title)}
	if s.minor {
		header.depth = 1
	}
	for _, c := range s.columns {
		header.cells = append(header.cells, cell{figure: c})
	}
	t.line("")
	t.row(header)
	for _, r := range s.rows {
		if !r.note {
			t.row(r)
		}
	}
	for _, r := range s.rows {
		if r.note {
			t.wrap(" ", r.label, noteWidth, 3)
		}
	}
}

// wrap writes the words of a text after the start of a line, and indents the lines that follow.
func (t *text) wrap(line, text string, width, indent int) {
	for word := range strings.FieldsSeq(text) {
		if used := utf8.RuneCountInString(line); used > indent+1 && used+1+utf8.RuneCountInString(word) > width {
			t.line(line)
			line = strings.Repeat(" ", indent)
		}
		line += " " + word
	}
	t.line(line)
}

// row gives a label that is too long a line of its own.
func (t *text) row(r row) {
	line := strings.Repeat("  ", r.depth) + r.label
	if len(r.cells) > 0 && utf8.RuneCountInString(line) > labelWidth {
		t.line(line)
		line = ""
	}
	line = fmt.Sprintf("%-*s", labelWidth, line)
	for _, c := range r.cells {
		if c.err != "" {
			c.err = " ± " + c.err
		}
		if !strings.HasSuffix(line, " ") && utf8.RuneCountInString(c.figure) >= figureWidth {
			line += " "
		}
		line += fmt.Sprintf("%*s%-*s", figureWidth, c.figure, errorWidth, c.err)
	}
	t.line(line)
}

// assumptions puts each value beside its name, and wraps it there.
func (t *text) assumptions(lists []factList) {
	const nameWidth = 28
	for i, list := range lists {
		if i == 0 {
			t.section(&section{title: assumptionsTitle})
		}
		if list.Title != "" {
			t.line("  " + strings.ToUpper(list.Title))
		}
		for _, f := range list.Facts {
			t.wrap(fmt.Sprintf("  %-*s", nameWidth-3, f.Name), f.Value, pageWidth, nameWidth-1)
		}
	}
}

// list writes several items to a line.
func (t *text) list(items []string) {
	line := "  " + items[0]
	for _, item := range items[1:] {
		if utf8.RuneCountInString(line+item)+2 > pageWidth {
			t.line(line)
			line = "  " + item
		} else {
			line += "; " + item
		}
	}
	t.line(line)
}
