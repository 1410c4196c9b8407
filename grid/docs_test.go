package grid

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The examples are compiled, so the page's code is too if each of its paragraphs is part of one.
func TestCodeInTheDocsIsThatOfTheExamples(t *testing.T) {
	read := func(path string) string {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	words := func(code string) string { return " " + strings.Join(strings.Fields(code), " ") + " " }
	examples := words(read("example_test.go"))
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("../docs/grid.md"), -1)
	if len(blocks) == 0 {
		t.Error("found no block of Go")
	}
	for _, block := range blocks {
		for paragraph := range strings.SplitSeq(block[1], "\n\n") {
			if !strings.Contains(examples, words(paragraph)) {
				t.Errorf("no example holds:\n%s", paragraph)
			}
		}
	}
}
