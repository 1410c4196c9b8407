package kernel

import (
	"testing"

	"github.com/solvency/solvency/internal/kerneltest"
)

func TestKernelsAreGenerated(t *testing.T) {
	if err := kerneltest.Check("."); err != nil {
		t.Fatal(err)
	}
}
