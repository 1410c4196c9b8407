package report

import (
	"bytes"
	"encoding/json"
	"html"
	"html/template"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// inspector shows each page in a frame of its own, and writes what is wrong with them as JSON.
var inspector = template.Must(template.ParseFiles("testdata/inspector.html"))

// inspect returns the faults of each page, as Chromium lays it out. It reads local files only, and can resolve no host.
func inspect(t *testing.T, pages map[string]string) (faults map[string][]string) {
	var browser string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil && browser == "" {
			browser = path
		}
	}
	if browser == "" || testing.Short() {
		t.Skip("it needs Chromium, and some seconds")
	}
	folder := t.TempDir()
	var frames bytes.Buffer
	must(0, inspector.Execute(&frames, pages))(t)
	must(0, os.WriteFile(filepath.Join(folder, "pages.html"), frames.Bytes(), 0o600))(t)
	arguments := []string{
		"--headless", "--disable-gpu", "--no-first-run", "--disable-extensions", "--user-data-dir=" + filepath.Join(folder, "profile"),
		"--disable-background-networking", "--disable-component-update", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND",
	}
	if os.Geteuid() == 0 {
		arguments = append(arguments, "--no-sandbox") // Chromium refuses to run as root otherwise
	}
	address := "file:///" + strings.TrimPrefix(filepath.ToSlash(folder), "/") + "/pages.html"
	command := exec.CommandContext(t.Context(), browser, append(arguments, "--dump-dom", address)...)
	command.Env = append(os.Environ(), "DBUS_SESSION_BUS_ADDRESS=disabled:", "DBUS_SYSTEM_BUS_ADDRESS=disabled:")
	var messages bytes.Buffer
	command.Stderr = &messages
	document, err := command.Output()
	found := regexp.MustCompile(`<pre id="faults">([^<]+)</pre>`).FindSubmatch(document)
	if err != nil || found == nil {
		t.Fatalf("Chromium gave the error %v, or no result:\n%s", err, &messages)
	}
	must(0, json.Unmarshal([]byte(html.UnescapeString(string(found[1]))), &faults))(t)
	return faults
}

func pageOf(t *testing.T, r *Report) string {
	var page strings.Builder
	must(0, r.WriteHTML(&page))(t)
	return page.String()
}

func TestEveryPageFitsTheScreenAndHasNoEmptyChart(t *testing.T) {
	t.Parallel()
	pages := make(map[string]string)
	for name, r := range everyReport(t) {
		pages[name] = r.page
	}
	// A page with both faults shows that the inspection sees them.
	faulty := newReport(0, named, "faults", 100)
	faulty.section("Wide", slices.Repeat([]string{"column"}, 30)...)
	faulty.row(1, "Row", slices.Repeat([]cell{count(1_000_000)}, 30)...)
	faulty.chart(lineChart{title: "Nothing"}.chart())
	pages["faulty"] = pageOf(t, faulty)

	faults := inspect(t, pages)
	for _, name := range slices.Sorted(maps.Keys(pages)) {
		var want []string
		if name == "faulty" {
			want = []string{"the table under Wide overflows", "the chart Nothing is empty"}
		}
		if got, seen := faults[name]; !seen || !slices.Equal(got, want) {
			t.Errorf("%s: got the faults %q, want %q", name, got, want)
		}
	}
}
