package fuzzy

import shared "github.com/solvency/solvency/internal/fault"

// errorf is [fmt.Errorf] for a fault that a file can cause: only a Go caller reads the package's name.
func errorf(format string, args ...any) error { return shared.Errorf("fuzzy: ", format, args...) }
