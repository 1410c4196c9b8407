package grid

import (
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/risk"
)

const library = "github.com/solvency/solvency"

// version is what a caller and its workers must share: the library's release, the
// architecture, and the layout of all that travels.
var version = sync.OnceValue(func() string {
	info, _ := debug.ReadBuildInfo()
	layout := newCodec(0, Worker{}).Layout(reflect.TypeFor[parcel](), reflect.TypeFor[[]risk.Shock](), reflect.TypeFor[alm.Batch]())
	return fmt.Sprintf("%s %s layout-%x", release(info), runtime.GOARCH, layout[:6])
})

// release returns the library's module version or, in a build of its own checkout, the
// commit. It is "devel" where the Go tool records neither.
func release(info *debug.BuildInfo) string {
	if info == nil {
		return "devel"
	}
	for _, m := range info.Deps {
		if m.Path != library {
			continue
		}
		if m.Replace != nil {
			m = m.Replace
		}
		if m.Version != "" && m.Version != "(devel)" {
			return m.Version
		}
	}
	commit, changed := "devel", ""
	for _, s := range info.Settings {
		switch {
		case info.Main.Path != library+"/grid": // the commit is that of the caller's own code
		case s.Key == "vcs.revision":
			commit = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			changed = "+dirty"
		}
	}
	return commit + changed
}

// program identifies the running executable. Finished batches serve only the program that
// asked for them, since a rebuilt one may hold other code under the same version and the
// same names of laws. A program that cannot read itself reuses nothing after a restart.
var program = sync.OnceValue(func() string {
	path, err := os.Executable()
	if err != nil {
		return rand.Text()
	}
	file, err := os.Open(path)
	if err != nil {
		return rand.Text()
	}
	defer file.Close()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return rand.Text()
	}
	return fmt.Sprintf("%x", sum.Sum(nil))
})
