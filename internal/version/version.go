// Package version tells which version of the library a program was built with.
package version

import (
	"cmp"
	"runtime/debug"
	"slices"
)

const module = "github.com/solvency/solvency"

// String returns the module's version as Go recorded it, or "(devel)" if it recorded
// none, as under "go run" or with a replace directive to a folder.
func String() string {
	const unknown = "(devel)"
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return unknown
	}
	modules := append([]*debug.Module{&info.Main}, info.Deps...)
	i := slices.IndexFunc(modules, func(m *debug.Module) bool { return m.Path == module })
	if i < 0 {
		return unknown
	}
	return cmp.Or(cmp.Or(modules[i].Replace, modules[i]).Version, unknown)
}
