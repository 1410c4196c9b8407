package solvency

import (
	"cmp"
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
	"slices"
	"strings"
	"testing"
)

// pages returns the text of each page of the manual, by its path.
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

var (
	goBlock     = regexp.MustCompile("(?s)```go\n(.*?)```")
	fencedBlock = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
)

// A fragment of the docs may use every package of the library, and these names without declaring them.
const surroundings = `
var (
	ctx     context.Context
	err     error
	book    study.Book
	closing *study.Closing
	bridge  *study.Comparison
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
	t.Parallel()
	imports := strings.Fields("context fmt log os")
	for name := range sources(t) {
		if name != "." && isPublic(name) {
			imports = append(imports, module+name)
		}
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

var (
	link        = regexp.MustCompile(`\]\(([^):]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// brokenLinks returns the relative links of a page that lead to no file, or to no heading in it.
func brokenLinks(name, text string) (broken []string) {
	for _, match := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(text, ""), -1) {
		target, anchor, _ := strings.Cut(match[1], "#")
		path := filepath.Join(filepath.Dir(name), cmp.Or(target, filepath.Base(name)))
		_, err := os.Stat(path)
		if err != nil || anchor != "" && !slices.Contains(anchors(path), anchor) {
			broken = append(broken, match[1])
		}
	}
	return broken
}

// anchors returns those that GitHub gives to the headings of a page.
func anchors(path string) (all []string) {
	data, _ := os.ReadFile(path) // a folder has none
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	for _, h := range heading.FindAllStringSubmatch(fencedBlock.ReplaceAllString(text, ""), -1) {
		all = append(all, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-"))
	}
	return all
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	t.Parallel()
	for name, text := range pages(t) {
		for _, target := range brokenLinks(name, text) {
			t.Errorf("%s: nothing at %s", name, target)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	t.Parallel()
	const sound = "[a](closing.md#the-steps) [b](#our-own-words) [c](../examples) [d](https://go.dev/none)"
	want := []string{"closings.md", "closing.md#the-step", "#the-steps", "../examples#top"}
	text := sound + " [e](" + strings.Join(want, ") [e](") + ")"
	if got := brokenLinks("docs/glossary.md", text); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryPageIsInTheContents(t *testing.T) {
	t.Parallel()
	all := pages(t)
	for name := range all {
		page, inDocs := strings.CutPrefix(name, "docs/")
		if inDocs && page != "README.md" && !strings.Contains(all["docs/README.md"], "]("+page+")") {
			t.Errorf("docs/README.md has no link to %s", page)
		}
	}
}

// The manual must stay short enough to be read. inputs.md is a reference to look things up in, and does not count.
func TestManualStaysShort(t *testing.T) {
	t.Parallel()
	const limit = 30_000
	var words int
	for name, text := range pages(t) {
		if name != "docs/inputs.md" {
			words += len(strings.Fields(text))
		}
	}
	if words >= limit {
		t.Errorf("the manual has %d words outside inputs.md, want under %d", words, limit)
	}
}
