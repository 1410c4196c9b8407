package input

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"testing"
	"testing/fstest"
)

func TestSourcesAreTheFilesRead(t *testing.T) {
	files := edited(t, edit{"mortality_tables", "", "name,source\nother,tables/other.csv\n"})
	files["tables/other.csv"] = files["mortality.csv"]
	want, got := make(map[string]string), make(map[string]string)
	for name, f := range files {
		want[name] = fmt.Sprintf("%x", sha256.Sum256(f.Data))
	}
	files["notes.csv"] = &fstest.MapFile{Data: []byte("not read")}
	b, err := ReadFS(t.Context(), files)
	for _, s := range b.Sources {
		got[s.Name] = s.SHA256
	}
	if err != nil || !maps.Equal(got, want) || len(b.Sources) != len(want) {
		t.Errorf("got %v and %v, want %v", b.Sources, err, want)
	}
}
