package solvency

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

var (
	tutorialSheet = regexp.MustCompile("(?s)The sheet `(\\w+)`.*?\n\n(\\|.*?)\n\n")
	tutorialStep  = regexp.MustCompile("(?ms)^    (solvency [^\n]*|go run main.go)$|^```text\n(.*?)^```")
)

// typeWorkbook does what the tutorial asks of its reader, in a spreadsheet that turns 2.5% into a number.
func typeWorkbook(text, path string) error {
	workbook := excelize.NewFile()
	percent, err := workbook.NewStyle(&excelize.Style{NumFmt: 10})
	if err != nil {
		return err
	}
	for i, sheet := range tutorialSheet.FindAllStringSubmatch(text, -1) {
		name, lines := sheet[1], strings.Split(sheet[2], "\n")
		if i == 0 {
			err = workbook.SetSheetName("Sheet1", name)
		} else {
			_, err = workbook.NewSheet(name)
		}
		for row, line := range append(lines[:1], lines[2:]...) {
			for column, typed := range strings.Split(strings.Trim(line, "|"), "|") {
				cell := fmt.Sprintf("%c%d", 'A'+column, row+1)
				digits, inPercent := strings.CutSuffix(strings.TrimSpace(typed), "%")
				switch x, isText := strconv.ParseFloat(digits, 64); {
				case isText != nil:
					err = errors.Join(err, workbook.SetCellValue(name, cell, digits))
				case inPercent:
					err = errors.Join(err, workbook.SetCellValue(name, cell, x/100), workbook.SetCellStyle(name, cell, cell, percent))
				default:
					err = errors.Join(err, workbook.SetCellValue(name, cell, x))
				}
			}
		}
		if err != nil {
			return err
		}
	}
	return workbook.SaveAs(path)
}

// TestTutorial types the workbook, runs each command and the program, and finds each line that the page quotes.
func TestTutorial(t *testing.T) {
	t.Parallel()
	text, folder := pages(t)["docs/tutorial.md"], t.TempDir()
	program := filepath.Join(folder, "main.go")
	if err := errors.Join(typeWorkbook(text, filepath.Join(folder, "book.xlsx")),
		os.WriteFile(program, []byte(goBlock.FindStringSubmatch(text)[1]), 0o666)); err != nil {
		t.Fatal(err)
	}
	_, err := builtCommand()
	if _, failure := compile("go", program); err != nil || failure != nil {
		t.Fatal(err, failure)
	}
	var printed string
	steps := tutorialStep.FindAllStringSubmatch(text, -1)
	for _, step := range steps {
		for line := range strings.Lines(step[2]) {
			if !holdsLine(printed, line) {
				t.Errorf("the page quotes %q, and the last step printed:\n%s", line, printed)
			}
		}
		if words := strings.Fields(step[1]); len(words) > 0 {
			var warnings strings.Builder
			run := exec.Command(filepath.Join(programs, words[0]+".exe"), words[1:]...)
			run.Dir, run.Stderr = folder, &warnings
			output, err := run.Output()
			if printed = string(output); err != nil || warnings.Len() > 0 {
				t.Fatalf("%s: %v: %s", step[1], err, &warnings)
			}
		}
	}
	byHand := 800_000 * 94_851.0 / 95_180 * (1 - 0.04) * (1 + 0.023*(1-0.172))
	if len(steps) != 7 || !strings.Contains(printed, fmt.Sprintf("savings %.0f\n", byHand)) || !strings.Contains(text, "= 779,921") {
		t.Errorf("%d steps end on %s, and the reader finds %v", len(steps), printed, byHand)
	}
}

// holdsLine reports whether a line of the output has the words of a quoted one. An ellipsis stands for any.
func holdsLine(output, quoted string) bool {
	words := regexp.QuoteMeta(strings.Join(strings.Fields(quoted), " "))
	pattern := regexp.MustCompile("^" + strings.ReplaceAll(words, "…", ".*") + "$")
	for line := range strings.Lines(output) {
		if pattern.MatchString(strings.Join(strings.Fields(line), " ")) {
			return true
		}
	}
	return false
}
