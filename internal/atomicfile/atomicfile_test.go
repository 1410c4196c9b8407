package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestWholeOrNotAtAll(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "file")
	writing := func(text string, err error) func(io.Writer) error {
		return func(w io.Writer) error { io.WriteString(w, strings.Repeat(text, 1e5)); return err }
	}
	for i, step := range []struct {
		write   func(context.Context, string, func(io.Writer) error) error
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
		err := step.write(t.Context(), path, writing(step.text, step.failure))
		data, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		if (err != nil) != step.fails || step.failure != nil && !errors.Is(err, step.failure) || string(data) != strings.Repeat(step.left, 1e5) || len(entries) != len(step.left) {
			t.Errorf("step %d: got %v, %d bytes and %d files", i, err, len(data), len(entries))
		}
	}
}

// The writer here does not return until the draft is gone.
func TestAnInterruptRemovesTheDraftOfABusyWriter(t *testing.T) {
	root := t.TempDir()
	for _, folder := range []string{root, filepath.Join(root, "book"), filepath.Join(root, "a", "b", "book")} {
		ctx, cancel := context.WithCancel(t.Context())
		err := Fill(ctx, folder, func(draft string) error {
			err := os.WriteFile(filepath.Join(draft, "bonds.csv"), nil, 0o666)
			cancel()
			for entries, _ := os.ReadDir(root); len(entries) > 0; entries, _ = os.ReadDir(root) {
				time.Sleep(time.Millisecond)
			}
			return err
		})
		if entries, _ := os.ReadDir(root); !errors.Is(err, context.Canceled) || len(entries) > 0 {
			t.Errorf("%s: got %v, and %v is left", folder, err, entries)
		}
	}
}

func TestFillSparesAFileThatCameMeanwhile(t *testing.T) {
	folder := t.TempDir()
	err := Fill(t.Context(), folder, func(draft string) error {
		return errors.Join(
			os.WriteFile(filepath.Join(draft, "a"), []byte("draft"), 0o666),
			os.WriteFile(filepath.Join(draft, "b"), []byte("draft"), 0o666),
			os.WriteFile(filepath.Join(folder, "b"), []byte("mine"), 0o666))
	})
	data, _ := os.ReadFile(filepath.Join(folder, "b"))
	if entries, _ := os.ReadDir(folder); err == nil || string(data) != "mine" || len(entries) != 1 {
		t.Errorf("got %v, %q and %v", err, data, entries)
	}
}
