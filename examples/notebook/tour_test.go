// Package notebook holds a tour of the library for the GoNB kernel of Jupyter.
package notebook

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// display stands in for the kernel's package gonbui.
const display = `
var gonbui = struct{ DisplayHTML, DisplaySVG func(string) }{
	func(s string) { fmt.Println("html:", s[:22]) }, func(s string) { fmt.Println("svg:", s[:4]) },
}
`

// TestCells joins the cells into one program as the kernel does, and runs it without the kernel.
// What comes before a "%%" line is declarations, and what follows is a function. Shell lines are left out.
func TestCells(t *testing.T) {
	data, err := os.ReadFile("tour.ipynb")
	var notebook struct {
		Cells []struct {
			Type   string `json:"cell_type"`
			Source []string
		}
	}
	if err != nil || json.Unmarshal(data, &notebook) != nil {
		t.Fatal("tour.ipynb is no notebook: ", err)
	}
	program, calls := "package main\n", ""
	for i, cell := range notebook.Cells {
		source := strings.Join(cell.Source, "")
		if cell.Type != "code" || strings.HasPrefix(source, "!") {
			continue
		}
		declarations, body, runs := strings.Cut(source, "%%\n")
		program += strings.Replace(declarations, `"github.com/janpfeifer/gonb/gonbui"`, "", 1) + "\n"
		if runs {
			program += fmt.Sprintf("func cell%d() {\n%s\n}\n", i, body)
			calls += fmt.Sprintf("cell%d()\n", i)
		}
	}
	path := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(path, []byte(program+display+"func main() {\n"+calls+"}\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), "go", "run", path).CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%s", err, out)
	}
	for want, times := range map[string]int{"in 2027": 3, "svg: <svg": 2, `html: <div class="solvency">`: 2, "Solvency II: ratio": 1, "gap, in points": 1, "Rate shocks: -": 1} {
		if got := strings.Count(string(out), want); got != times {
			t.Errorf("got %q %d times, want %d, in:\n%s", want, got, times, out)
		}
	}
}
