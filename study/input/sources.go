package input

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"path/filepath"
	"slices"

	"github.com/solvency/solvency/study"
)

// A sourceFile is a file that joins the book's sources when it is closed.
// It hashes the very bytes that the reader saw, whatever happens to the file afterwards.
type sourceFile struct {
	io.Reader
	file   io.Closer
	name   string
	hash   hash.Hash
	loader *loader
}

func (l *loader) source(name string, file io.ReadCloser) io.ReadCloser {
	h := sha256.New()
	return &sourceFile{io.TeeReader(file, h), file, name, h, l}
}

// hashed wraps a file that is read alone. sources, called once it has been read without fault, gives its name and hash.
func hashed(path string, file io.Reader) (r io.Reader, sources func() ([]study.Source, error)) {
	l := newLoader()
	f := l.source(filepath.Base(path), io.NopCloser(file))
	return f, func() ([]study.Source, error) {
		f.Close()
		return l.book.Sources, l.err()
	}
}

func (f *sourceFile) Close() error {
	sources := &f.loader.book.Sources
	known := slices.ContainsFunc(*sources, func(s study.Source) bool { return s.Name == f.name })
	if !known && len(f.loader.faults) == 0 {
		if _, err := io.Copy(io.Discard, f.Reader); err != nil {
			f.loader.faults = append(f.loader.faults, located(f.name, err))
		}
		*sources = append(*sources, study.Source{Name: f.name, SHA256: hex.EncodeToString(f.hash.Sum(nil))})
	}
	return f.file.Close()
}
