package fault

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestOneFaultIsToldTwoWays(t *testing.T) {
	value := Is("Lines[].Rate", 3, "want at most %s", Field("Cap")).At(2)
	for err, want := range map[error][2]string{
		value:                                 {"field Lines[2].Rate is 3: want at most Cap", "got 3, want at most cap"},
		In("Cap", "it is %d%%", 5):            {"field Cap: it is 5%", "it is 5%"},
		Errorf("esg: ", "line: %w", value):    {"esg: line: field Lines[2].Rate is 3: want at most Cap", "line: got 3, want at most cap"},
		Is("Cap", 1, "want 0").After("Cap, "): {"Cap, want 0", "got 1, want 0"},
		io.EOF:                                {"EOF", "EOF"},
	} {
		if got := [2]string{err.Error(), Problem(err, func(f Field) string { return strings.ToLower(string(f)) })}; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if Find(fmt.Errorf("a: %w", Errorf("", "b: %w", value))) != value || Find(io.EOF) != nil || !errors.Is(In("A", "%w", io.EOF), io.EOF) {
		t.Error("the chain of errors is broken")
	}
}
