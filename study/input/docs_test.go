package input

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/solvency/solvency/internal/reference"
)

func TestDocsDescribeTheFormat(t *testing.T) {
	const path, marker = "../../docs/inputs.md", "<!-- The rest is written by: go test ./study/input -update -->\n"
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	prose, _, _ := strings.Cut(string(data), marker)
	var page strings.Builder
	list := func(heading string, fields []Field) {
		fmt.Fprintf(&page, "\n| %s | Type | Meaning | If not stated | Usual | Bounds |\n|---|---|---|---|---|---|\n", heading)
		for _, f := range fields {
			if f.Required {
				f.Default = "**required**"
			}
			fmt.Fprintf(&page, "| `%s` | %s | %s | %s | %v | %v |\n", f.Name, f.Kind, f.Meaning, f.Default, f.Usual, f.Bounds)
		}
	}
	page.WriteString(prose + marker + "\n## Tables\n")
	for _, table := range Tables() {
		if table.Optional {
			table.Name += " (optional)"
		}
		fmt.Fprintf(&page, "\n### %s\n\n%s\n", table.Name, table.Meaning)
		list("Column", table.Columns)
	}
	page.WriteString("\n## Parameters of the book\n")
	list("Name", slices.DeleteFunc(Parameters(), func(f Field) bool { return f.ByFund }))
	page.WriteString("\n## Parameters of each fund\n")
	list("Name", slices.DeleteFunc(Parameters(), func(f Field) bool { return !f.ByFund }))
	reference.Golden(t, path, page.String())
}
