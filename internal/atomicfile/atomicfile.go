// Package atomicfile writes a file or a folder whole or not at all.
//
// Each is drafted in a hidden folder nearby. When the context ends the draft is removed at
// once, even while its writer is busy, so a program may exit soon after and leave nothing.
package atomicfile

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// draftPrefix starts the name of the hidden folder.
const draftPrefix = ".solvency-"

// Replace writes a draft beside path and gives it that name once it is complete.
// Until then any earlier file stays as it was.
func Replace(ctx context.Context, path string, write func(io.Writer) error) error {
	publish := func(draft string) error { return os.Rename(draft, path) }
	return named(path, stage(ctx, parent(path), fileOf(ctx, write), publish))
}

// Create is Replace for a path that must be new. It makes the folders that lead to it.
func Create(ctx context.Context, path string, write func(io.Writer) error) error {
	if err := CanCreate(path); err != nil {
		return err
	}
	publish := func(draft string) error { return move(draft, path) }
	return named(path, stageBelow(ctx, path, fileOf(ctx, write), publish))
}

// CanCreate returns the error of [Create] for a path that is taken.
func CanCreate(path string) error { return named(path, vacant(path)) }

// Fill has write put files in an empty draft, and moves them to a folder that must be new or empty.
func Fill(ctx context.Context, folder string, write func(draft string) error) error {
	if err := CanFill(folder); err != nil {
		return err
	}
	fill := func(draft string) error {
		if err := os.Mkdir(draft, 0o777); err != nil {
			return err
		}
		return write(draft)
	}
	if _, err := os.Stat(folder); err == nil { // it may be in use, and so cannot be replaced
		return named(folder, stage(ctx, folder, fill, func(draft string) error { return moveFiles(draft, folder) }))
	}
	return named(folder, stageBelow(ctx, folder, fill, func(draft string) error { return os.Rename(draft, folder) }))
}

// CanFill returns the error of [Fill] for a folder that is taken.
func CanFill(folder string) error {
	const taken = "it already exists%s, and nothing is ever overwritten: choose a new or an empty folder"
	if info, err := os.Stat(folder); err != nil {
		return CanCreate(folder)
	} else if !info.IsDir() {
		return named(folder, fmt.Errorf(taken, " as a file"))
	}
	entries, err := os.ReadDir(folder)
	if err != nil || len(entries) == 0 {
		return named(folder, err)
	}
	i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), draftPrefix) })
	if i >= 0 {
		return named(folder, fmt.Errorf("it holds the hidden folder %s, the draft of a run that was killed or is "+
			"still writing: remove it, or choose another folder", entries[i].Name()))
	}
	return named(folder, fmt.Errorf(taken, " and holds "+entries[0].Name()))
}

// stageBelow is stage for a path whose folders may be missing. It makes them only to publish.
func stageBelow(ctx context.Context, path string, fill, publish func(draft string) error) error {
	folder := parent(path)
	for vacant(folder) == nil && parent(folder) != folder {
		folder = parent(folder)
	}
	return stage(ctx, folder, fill, func(draft string) error {
		if err := os.MkdirAll(parent(path), 0o777); err != nil {
			return err
		}
		return publish(draft)
	})
}

// stage has fill make a draft in a hidden folder, then publishes it.
func stage(ctx context.Context, folder string, fill, publish func(draft string) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp(folder, draftPrefix)
	if err != nil {
		return err
	}
	defer discard(scratch)
	keep := context.AfterFunc(ctx, func() { discard(scratch) })
	draft := inside(scratch, "draft") // unlike scratch, it gets the usual permissions
	err = fill(draft)
	switch {
	case !keep() || ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return err
	}
	return publish(draft)
}

// discard removes a hidden folder, to which a writer may still add a file.
func discard(scratch string) {
	for try := 0; try < 10 && os.RemoveAll(scratch) != nil; try++ {
	}
}

// fileOf returns the function that writes a draft file.
func fileOf(ctx context.Context, write func(io.Writer) error) func(draft string) error {
	return func(draft string) error {
		file, err := os.Create(draft)
		if err != nil {
			return err
		}
		defer file.Close()
		buffer := bufio.NewWriterSize(Until(ctx, file), 64<<10)
		for _, step := range []func() error{func() error { return write(buffer) }, buffer.Flush, file.Sync, file.Close} {
			if err := step(); err != nil {
				return err
			}
		}
		return nil
	}
}

// Until returns a writer that fails once the context has ended.
func Until(ctx context.Context, w io.Writer) io.Writer { return until{ctx, w} }

type until struct {
	ctx context.Context
	w   io.Writer
}

func (u until) Write(data []byte) (int, error) {
	if err := u.ctx.Err(); err != nil {
		return 0, err
	}
	return u.w.Write(data)
}

func vacant(path string) error {
	_, err := os.Lstat(path)
	switch {
	case err == nil:
		return errors.New("it already exists, and nothing is ever overwritten: choose a new name")
	case errors.Is(err, fs.ErrNotExist):
		return nil
	}
	return err
}

// move gives a draft a name that must be new.
func move(from, to string) error {
	if os.Link(from, to) == nil { // unlike a rename, it fails on a file that came meanwhile
		return nil
	}
	if err := vacant(to); err != nil {
		return err
	}
	return os.Rename(from, to) // some file systems have no links
}

// moveFiles moves every file of a folder to another, or none.
func moveFiles(from, to string) error {
	entries, err := os.ReadDir(from)
	if err != nil {
		return err
	}
	for i, e := range entries {
		if err := move(inside(from, e.Name()), inside(to, e.Name())); err != nil {
			for _, moved := range entries[:i] {
				err = errors.Join(err, os.Remove(inside(to, moved.Name())))
			}
			return err
		}
	}
	return nil
}

func isSeparator(r rune) bool { return r == '/' || r == filepath.Separator }

// parent and inside are [filepath.Dir] and [filepath.Join] without their cleaning, which
// would take link/.. for the folder of the link, where the system takes that of its target.
func parent(path string) string {
	folder, _ := filepath.Split(strings.TrimRightFunc(path, isSeparator))
	if folder == "" {
		return "."
	}
	return folder
}

func inside(folder, name string) string { return folder + string(filepath.Separator) + name }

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
