// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace writes a draft beside path and gives it that name once it is complete.
// Until then any earlier file stays as it was.
func Replace(path string, write func(io.Writer) error) error {
	return named(path, draft(path, write, os.Rename))
}

// Create is Replace for a path that must be new.
func Create(path string, write func(io.Writer) error) error {
	vacant := func() error {
		if _, err := os.Lstat(path); err == nil {
			return errors.New("it already exists, and nothing is ever overwritten: choose a new name")
		}
		return nil
	}
	if err := vacant(); err != nil {
		return named(path, err)
	}
	return named(path, draft(path, write, func(from, to string) error {
		if os.Link(from, to) == nil { // unlike a rename, it fails on a file that came meanwhile
			return nil
		}
		if err := vacant(); err != nil {
			return err
		}
		return os.Rename(from, to) // some file systems have no links
	}))
}

func draft(path string, write func(io.Writer) error, publish func(from, to string) error) error {
	scratch, err := os.MkdirTemp(filepath.Dir(path), ".solvency-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	file, err := os.Create(filepath.Join(scratch, "draft")) // unlike a temporary file, it gets the usual permissions
	if err != nil {
		return err
	}
	defer file.Close()
	buffer := bufio.NewWriterSize(file, 64<<10)
	for _, step := range []func() error{func() error { return write(buffer) }, buffer.Flush, file.Sync, file.Close} {
		if err := step(); err != nil {
			return err
		}
	}
	return publish(file.Name(), path)
}

// named gives an error the path that the caller knows, in place of the draft's.
func named(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
