package solvency

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/solvency/solvency/"

// mayImport lists, for each calculation package, those of ours that it may link besides internal ones.
var mayImport = map[string][]string{
	"curve":       nil,
	"fuzzy":       nil,
	"risk":        {"curve"},
	"esg":         {"curve", "risk"},
	"scr":         {"curve", "risk"},
	"ics":         {"curve", "risk"},
	"ringfence":   {"curve", "risk"},
	"lookthrough": {"curve", "risk"},
	"alm":         {"curve", "risk", "esg", "lookthrough", "alm/internal/kernel", "alm/internal/asset", "alm/internal/statutory"},

	"alm/internal/kernel":    {"curve", "risk", "esg"},
	"alm/internal/asset":     {"curve", "risk", "esg", "lookthrough", "alm/internal/kernel"},
	"alm/internal/statutory": {"curve", "risk", "esg", "alm/internal/kernel"},
	"alm/almtest":            {"curve", "risk", "esg", "lookthrough", "alm", "alm/internal/kernel", "alm/internal/asset", "alm/internal/statutory"},
}

// A source is what the files of one package import, on any architecture, tests aside.
type source struct {
	imports []string
	files   []string
}

func sources(t *testing.T) map[string]source {
	all := make(map[string]source)
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && name != "." {
			if _, err := os.Stat(path.Join(name, "go.mod")); err == nil || entry.Name() == "testdata" || entry.Name()[0] == '.' {
				return fs.SkipDir
			}
		}
		if !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		s := all[path.Dir(name)]
		s.files = append(s.files, name)
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			s.imports = append(s.imports, imported)
		}
		all[path.Dir(name)] = s
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// linked returns what a package imports, itself or through other packages of ours.
func linked(all map[string]source, name string) []string {
	var paths []string
	for _, imported := range all[name].imports {
		paths = append(paths, imported)
		if ours, ok := strings.CutPrefix(imported, module); ok {
			paths = append(paths, linked(all, ours)...)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func under(name string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return name == root || strings.HasPrefix(name, root+"/") })
}

func TestCalculationPackagesKeepToTheirImports(t *testing.T) {
	all := sources(t)
	if len(all["curve"].imports) == 0 {
		t.Fatal("found no import of package curve: the walk is broken")
	}
	for name, allowed := range mayImport {
		for _, imported := range linked(all, name) {
			ours, isOurs := strings.CutPrefix(imported, module)
			host, _, _ := strings.Cut(imported, "/")
			switch {
			case isOurs && !under(ours, "internal") && !slices.Contains(allowed, ours):
				t.Errorf("%s links %s, and may link only %q", name, ours, allowed)
			case !isOurs && strings.Contains(host, ".") && !under(imported, "gonum.org/v1/gonum", "golang.org/x"):
				t.Errorf("%s links the third-party package %s", name, imported)
			case under(imported, "os", "log", "net", "syscall", "io/ioutil"):
				t.Errorf("%s links %s, but must open no file and print nothing", name, imported)
			}
		}
	}
}

func TestEveryPackageHasItsPlace(t *testing.T) {
	for name, s := range sources(t) {
		if _, listed := mayImport[name]; !listed && name != "." && !under(name, "curve/eiopa", "study", "examples", "cmd", "internal") {
			t.Errorf("package %s is not in the table of imports", name)
		}
		for _, imported := range s.imports {
			ours, isOurs := strings.CutPrefix(imported, module)
			switch {
			case imported == "C":
				t.Errorf("%s uses cgo", name)
			case isOurs && under(ours, "study") && !under(name, "study", "examples", "cmd"):
				t.Errorf("%s imports %s, which is above it", name, ours)
			case isOurs && under(ours, "internal") && under(name, "examples", "cmd"):
				t.Errorf("%s imports %s, which a user could not", name, ours)
			case isOurs && name == "study" && under(ours, "study", "internal/capital"):
				t.Errorf("study imports %s, and must use only what any caller can", ours)
			}
		}
	}
}

// A projection must run on anyone's scenarios, so it names none of the library's models.
func TestProjectionKnowsNoScenarioModel(t *testing.T) {
	all := sources(t)
	for _, name := range slices.Concat(all["alm"].files, all["alm/internal/asset"].files) {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			if s, ok := node.(*ast.SelectorExpr); ok && types.ExprString(s.X) == "esg" &&
				slices.Contains([]string{"Generator", "RateModel", "HullWhite", "G2", "LMM"}, s.Sel.Name) {
				t.Errorf("%s uses esg.%s", name, s.Sel.Name)
			}
		}
	}
}
