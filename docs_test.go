package solvency

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func pages(t *testing.T) map[string]string {
	names, _ := filepath.Glob("docs/*.md")
	texts := make(map[string]string)
	for _, name := range append(names, "README.md", "CONTRIBUTING.md") {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		texts[filepath.ToSlash(name)] = strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	return texts
}

var goBlock = regexp.MustCompile("(?s)```go\n(.*?)```")

// A fragment of the docs may use every package of the library, and these names without declaring them.
const surroundings = `
var (
	ctx     context.Context
	err     error
	book    study.Book
	closing *study.Closing
	recipe  curve.Recipe
	today   curve.Curve
	quotes  []curve.Quote
	swaptions []esg.SwaptionQuote
	insurer risk.Insurer
	model   risk.Valuer
	lines   []ringfence.Line
	file    *os.File
)
`

// TestCodeInTheDocsCompiles type-checks each block of Go. The module grid checks its own page.
func TestCodeInTheDocsCompiles(t *testing.T) {
	imports := strings.Fields("context fmt log os")
	for _, name := range strings.Fields("alm curve curve/eiopa esg fuzzy ics ringfence risk scr study study/input study/report study/sample study/templates") {
		imports = append(imports, module+name)
	}
	listing, err := exec.Command("go", append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}}\t{{.Export}}"}, imports...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := make(map[string]string)
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), "\t")
		exports[path] = file
	}
	files := token.NewFileSet()
	packages := importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })

	var checked int
	for name, text := range pages(t) {
		for _, block := range goBlock.FindAllStringSubmatch(text, -1) {
			if name == "docs/grid.md" {
				continue
			}
			source, whole := block[1], strings.HasPrefix(block[1], "package ")
			if !whole {
				source = "package p\nimport (\"" + strings.Join(imports, "\"; \"") + "\")" + surroundings + "func _() {\n" + source + "}"
			}
			file, err := parser.ParseFile(files, name, source, 0)
			if err != nil {
				t.Errorf("%v, in:\n%s", err, block[1])
				continue
			}
			config := types.Config{Importer: packages, Error: func(err error) {
				if unused := strings.Contains(err.Error(), "and not used"); whole || !unused {
					t.Errorf("%v, in:\n%s", err, block[1])
				}
			}}
			config.Check("p", files, []*ast.File{file}, nil)
			checked++
		}
	}
	if checked == 0 {
		t.Error("found no block of Go")
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	link, heading, punctuation := regexp.MustCompile(`\]\(([^):]+)\)`), regexp.MustCompile(`(?m)^#+ (.*)$`), regexp.MustCompile(`[^\pL\pN _-]`)
	all := pages(t)
	for name, text := range all {
		for _, match := range link.FindAllStringSubmatch(goBlock.ReplaceAllString(text, ""), -1) {
			target, anchor, _ := strings.Cut(match[1], "#")
			if target == "" {
				target = filepath.Base(name)
			}
			target = filepath.ToSlash(filepath.Join(filepath.Dir(name), target))
			_, err := os.Stat(target)
			found := anchor == ""
			for _, h := range heading.FindAllStringSubmatch(all[target], -1) {
				found = found || anchor == strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")
			}
			if err != nil || !found {
				t.Errorf("%s: nothing at %s", name, match[1])
			}
		}
	}
}
