package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWholeOrNotAtAll(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "file")
	writing := func(text string, err error) func(io.Writer) error {
		return func(w io.Writer) error { io.WriteString(w, strings.Repeat(text, 1e5)); return err }
	}
	for i, step := range []struct {
		write   func(string, func(io.Writer) error) error
		text    string
		failure error
		fails   bool
		left    string
	}{
		{Create, "a", io.ErrShortWrite, true, ""},
		{Create, "b", nil, false, "b"},
		{Create, "c", nil, true, "b"},
		{Replace, "d", io.ErrShortWrite, true, "b"},
		{Replace, "e", nil, false, "e"},
	} {
		err := step.write(path, writing(step.text, step.failure))
		data, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		if (err != nil) != step.fails || step.failure != nil && !errors.Is(err, step.failure) || string(data) != strings.Repeat(step.left, 1e5) || len(entries) != len(step.left) {
			t.Errorf("step %d: got %v, %d bytes and %d files", i, err, len(data), len(entries))
		}
	}
}
