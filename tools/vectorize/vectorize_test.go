package main

import (
	"go/ast"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"github.com/solvency/solvency/internal/kerneltest"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// generated returns a folder that holds the sample package and its generated files.
func generated(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/sample")))
	check(t, run(dir))
	return dir
}

// An edit replaces a text in one file of the sample.
type edit struct{ name, file, old, new string }

// apply returns a copy of dir with the edit made.
func (e edit) apply(t *testing.T, dir string) string {
	t.Helper()
	edited := t.TempDir()
	check(t, os.CopyFS(edited, os.DirFS(dir)))
	path := filepath.Join(edited, e.file)
	text, err := os.ReadFile(path)
	check(t, err)
	if !strings.Contains(string(text), e.old) {
		t.Fatalf("%s does not hold %q", e.file, e.old)
	}
	check(t, os.WriteFile(path, []byte(strings.Replace(string(text), e.old, e.new, 1)), 0o644))
	return edited
}

func goCommand(dir string, args ...string) (string, error) {
	command := exec.Command("go", args...)
	command.Dir, command.Env = dir, append(os.Environ(), "GOARCH=amd64")
	out, err := command.CombinedOutput()
	return string(out), err
}

// The Go form is the definition, so the Go compiler gives the expected values.
func TestVectorFormsEqualTheGoFormToTheBit(t *testing.T) {
	dir := generated(t)
	for form, runs := range map[string]bool{"AVX2": cpu.X86.HasAVX2, "AVX512": cpu.X86.HasAVX512F} {
		t.Run(form, func(t *testing.T) {
			if runtime.GOARCH != "amd64" || !runs {
				t.Skip("this processor does not run that form")
			}
			out, err := goCommand(dir, "test", "-vet=asmdecl", "-v", "-run", form)
			if err != nil || !strings.Contains(out, "--- PASS: Test"+form) {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	src, err := load("testdata/refused")
	check(t, err)
	if len(src.Errors) > 0 || len(src.kernels) == 0 {
		t.Fatalf("want kernels in valid Go, got %d and the errors %v", len(src.kernels), src.Errors)
	}
	for _, kernel := range src.kernels {
		t.Run(kernel.Name.Name, func(t *testing.T) {
			alone := *src
			alone.kernels = []*ast.FuncDecl{kernel}
			want := strings.TrimSpace(kernel.Doc.Text())
			if _, err := assemble(&alone); err == nil || !strings.HasSuffix(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		})
	}
}

func TestARefusalNamesItsLineAndWritesNothing(t *testing.T) {
	dir := edit{file: "sample.go", old: "v *= 2", new: "v /= 2"}.apply(t, "testdata/sample")
	if err := run(dir); err == nil || !strings.Contains(err.Error(), "sample.go:") {
		t.Errorf("got %v, want a position in sample.go", err)
	}
	if written, _ := filepath.Glob(filepath.Join(dir, "kernels*")); len(written) > 0 {
		t.Errorf("wrote %q", written)
	}
}

func TestAPackageWithNoKernelIsRefused(t *testing.T) {
	if err := run("testdata/sample/shape"); err == nil || !strings.Contains(err.Error(), "no kernel in") {
		t.Errorf("got %v", err)
	}
}

func TestStaleLayoutsDoNotCompile(t *testing.T) {
	const remedy = "run go generate"
	dir := generated(t)
	for _, c := range []struct {
		edit
		want string
	}{
		{edit{"field added", "sample.go", "closed bool", "closed bool; added float64"}, remedy},
		{edit{"field added in padding", "sample.go", "row   int32", "row, added int32"}, remedy},
		{edit{"field removed", "sample.go", "closed bool", ""}, remedy},
		{edit{"field retyped", "sample.go", "closed bool", "closed int8"}, remedy},
		{edit{"embedded fields swapped", "sample.go", "low, high float64", "high, low float64"}, remedy},
		{edit{"nested fields swapped", "sample.go", "fixed, share float64", "share, fixed float64"}, remedy},
		{edit{"fields of an unnamed struct swapped", "sample.go", "bonus, malus", "malus, bonus"}, remedy},
		{edit{"imported struct", "shape/shape.go", "hidden float64", "hidden, added float64"}, remedy},
		{edit{"imported width", "shape/shape.go", "= 16,", "= 32,"}, remedy},
		{edit{"imported constant", "shape/shape.go", "0.5", "0.6"}, "duplicate key false"},
	} {
		t.Run(c.name, func(t *testing.T) {
			edited := c.apply(t, dir)
			if out, err := goCommand(edited, "build"); err == nil || !strings.Contains(out, c.want) {
				t.Errorf("got %v, want an error with %q\n%s", err, c.want, out)
			}
			check(t, run(edited))
			if out, err := goCommand(edited, "build"); err != nil {
				t.Errorf("once generated again: %v\n%s", err, out)
			}
		})
	}
}

func TestDigestFollowsTheSource(t *testing.T) {
	dir := generated(t)
	check(t, kerneltest.Check(dir))
	for _, c := range []struct {
		edit
		stale bool
	}{
		{edit{"literal", "sample.go", "v *= 2", "v *= 3"}, true},
		{edit{"assignment", "sample.go", "v -= shifted", "v += shifted"}, true},
		{edit{"operator", "sample.go", "x[j]+b.low", "x[j]-b.low"}, true},
		{edit{"field", "sample.go", "t.extra.malus", "t.extra.bonus"}, true},
		{edit{"helper of a helper", "sample.go", "Greater(x, lo), hi", "Greater(x, hi), lo"}, true},
		{edit{"constant of a constant of a helper", "sample.go", "0.25", "0.26"}, true},
		{edit{"mark removed", "sample.go", "//sample:kernel", "//"}, true},
		{edit{"comment", "sample.go", "v *= 2", "v *= 2 // twice"}, false},
		{edit{"doc comment", "sample.go", "has no outer loop", "is flat"}, false},
		{edit{"layout", "sample.go", "min(u, v, 0.75)", "min(\nu,v,\n0.75,\n)"}, false},
		{edit{"constant that no kernel reads", "sample.go", "unread = 7", "unread = 8"}, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := kerneltest.Check(c.apply(t, dir))
			if (err != nil) != c.stale || c.stale && !strings.Contains(err.Error(), "run go generate") {
				t.Errorf("got %v, want stale = %v", err, c.stale)
			}
		})
	}
}
