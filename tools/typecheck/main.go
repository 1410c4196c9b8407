// Typecheck checks a module's packages for other platforms, from source. It takes seconds, where
// compiling every dependency for each platform takes minutes.
//
//	go run ./typecheck DIR GOOS/GOARCH...
package main

import (
	"log"
	"os"
	"strings"

	"golang.org/x/tools/go/packages"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: typecheck DIR GOOS/GOARCH...")
	}
	for _, platform := range os.Args[2:] {
		system, architecture, _ := strings.Cut(platform, "/")
		env := append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture)
		loaded, err := packages.Load(&packages.Config{Dir: os.Args[1], Mode: packages.LoadAllSyntax, Env: env}, "./...")
		if err != nil {
			log.Fatalf("%s: %v", platform, err)
		}
		if faults := packages.PrintErrors(loaded); faults > 0 || len(loaded) == 0 {
			log.Fatalf("%s: %d errors in %d packages", platform, faults, len(loaded))
		}
	}
}
