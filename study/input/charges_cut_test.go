package input

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAChargeCutAtItsThousandsIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "charges.csv")
	if err := os.WriteFile(path, []byte("item,gross,net\nhealth,800,0.5\nmarket,3,000\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadCharges(path); err == nil || !strings.Contains(err.Error(), `row 3, net: got "000"`) {
		t.Errorf("got error %v", err)
	}
}
