package main

import (
	"context"
	"flag"
	"fmt"
	"runtime"
	"runtime/debug"
)

func versionCommand() command {
	return command{"version", "", "the version that reports state", func(*flag.FlagSet) action {
		return func(_ context.Context, c console, arguments []string) error {
			if len(arguments) > 0 {
				return usagef("got %q, want no argument", arguments)
			}
			version := "(devel)"
			if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
				version = info.Main.Version
			}
			_, err := fmt.Fprintf(c.out, "solvency %s, built with %s for %s/%s\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		}
	}}
}
