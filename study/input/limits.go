package input

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// The limits of a book's files, far beyond real use. docs/inputs.md lists them all.
const (
	maxFileSize = 4 << 30    // bytes
	maxLines    = 10_000_000 // of a book's CSV file

	// maxMortalityFigures bounds the survivors or death rates of one file or sheet.
	maxMortalityFigures = 2_000_000
)

// mostRows returns the limit of a table. It is low where the work grows faster than the rows.
func mostRows(name string, ofFunds bool) int {
	if ofFunds && name != "reinvestment" || name == otherAssetsName || name == otherFlowsName {
		return maxLines
	}
	switch name {
	case fundsName, "indices":
		return 1000
	case curveName, chargesName:
		return 2000
	}
	return 50_000
}

// openFile is [os.Open] within the limit on size. Its error is an [*Error].
func openFile(path string) (*os.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, located(path, err)
	}
	if _, err := checkSize(file); err != nil {
		file.Close()
		return nil, located(path, err)
	}
	return file, nil
}

func checkSize(file fs.File) (int64, error) {
	info, err := file.Stat()
	switch {
	case err != nil:
		return 0, err
	case info.Size() > maxFileSize:
		return 0, fmt.Errorf("the file is larger than %d GB, the limit", maxFileSize>>30)
	}
	return info.Size(), nil
}

// countLines refuses a file that is too long before any row takes up memory.
// It returns 0 for a file too small to be worth counting.
func countLines(fsys fs.FS, name string) (int, error) {
	file, err := fsys.Open(name)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	const small = 256 << 10 // bytes
	if size, err := checkSize(file); err != nil || size < small {
		return 0, err
	}
	feeds, returns := 0, 0
	for buffer := make([]byte, 256<<10); err == nil; {
		var n int
		n, err = file.Read(buffer)
		feeds, returns = feeds+bytes.Count(buffer[:n], []byte("\n")), returns+bytes.Count(buffer[:n], []byte("\r"))
		if max(feeds, returns) > maxLines {
			return 0, fmt.Errorf("the file has more than %d lines, the limit: group the rows", maxLines)
		}
	}
	if err != io.EOF {
		return 0, err
	}
	return max(feeds, returns) + 1, nil
}
