package table

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

const (
	zipMark    = "PK\x03\x04"
	binaryMark = "\xd0\xcf\x11\xe0" // the old .xls, or any workbook with a password

	// The limits of a workbook, in bytes. They keep its reading within 1 GB.
	maxPacked   = 64 << 20
	maxUnpacked = 256 << 20
)

var (
	errUnpacked = fmt.Errorf("unpacks to more than %d MB, the limit of a workbook: save long tables as CSV", maxUnpacked>>20)
	errDamaged  = errors.New("the workbook is damaged: save it again as .xlsx")
)

// IsWorkbook reports whether a file starts as a workbook does, old or new. It consumes nothing.
func IsWorkbook(r *bufio.Reader) bool {
	start, _ := r.Peek(len(zipMark)) // a fault comes back at the first read
	return string(start) == zipMark || string(start) == binaryMark
}

// An Archive is a zip file in memory: a workbook, or several.
type Archive struct{ *zip.Reader }

// ReadArchive reads a zip file to its end, and unpacks nothing.
func ReadArchive(r io.Reader) (Archive, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxPacked+1))
	switch {
	case err != nil:
		return Archive{}, err
	case bytes.HasPrefix(data, []byte(binaryMark)):
		return Archive{}, errors.New("this is an old .xls workbook, or one with a password: save it as .xlsx, with no password")
	case len(data) > maxPacked:
		return Archive{}, fmt.Errorf("larger than %d MB, the limit of a workbook: save long tables as CSV", maxPacked>>20)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return Archive{}, errors.New("expected an .xlsx workbook, and this is another kind of file or one cut short")
	}
	return Archive{archive}, nil
}

// IsWorkbook reports whether the archive is itself an Office file.
func (a Archive) IsWorkbook() bool { return a.part("[Content_Types].xml") != nil }

func (a Archive) part(name string) *zip.File {
	for _, f := range a.File {
		if strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), name) {
			return f
		}
	}
	return nil
}

// checkSize trusts the declared sizes, since package zip refuses a part that exceeds its own.
func (a Archive) checkSize() error {
	left := uint64(maxUnpacked)
	for _, f := range a.File {
		if f.UncompressedSize64 > left {
			return errUnpacked
		}
		left -= f.UncompressedSize64
	}
	return nil
}

// An xmlPart streams the XML of one part of an archive.
type xmlPart struct {
	data    io.Reader
	decoder *xml.Decoder
	depth   int
	pending int // bytes read since the last token

	onRead func(bytes int64) // may be nil
}

func (a Archive) open(name string) (*xmlPart, error) {
	f := a.part(name)
	if f == nil {
		return nil, errDamaged
	}
	data, err := f.Open() // in memory, so there is nothing to close
	if err != nil {
		return nil, errDamaged
	}
	text := bufio.NewReader(data)
	start, _ := text.Peek(4) // a fault comes back at the first read
	p := &xmlPart{data: text}
	if order, ok := utf16Order(start); ok {
		p.data = fromUTF16(text, order)
	}
	p.decoder = xml.NewDecoder(p)
	p.decoder.CharsetReader = declaredCharset
	return p, nil
}

// declaredCharset takes UTF-16, which is converted before its declaration is read. With UTF-8,
// it is the only encoding that ECMA-376 allows.
func declaredCharset(name string, text io.Reader) (io.Reader, error) {
	if strings.HasPrefix(strings.ToUpper(name), "UTF-16") {
		return text, nil
	}
	return nil, errDamaged
}

// Read feeds the decoder, and keeps one endless token from filling the memory.
func (p *xmlPart) Read(b []byte) (int, error) {
	if p.pending > maxRow {
		return 0, errDamaged
	}
	n, err := p.data.Read(b)
	p.pending += n
	if p.onRead != nil {
		p.onRead(int64(n))
	}
	return n, err
}

// next returns a token, or io.EOF once every element is closed and the checksum is right.
func (p *xmlPart) next() (xml.Token, error) {
	token, err := p.decoder.RawToken()
	p.pending = 0
	switch token.(type) {
	case xml.StartElement:
		p.depth++
	case xml.EndElement:
		p.depth--
	}
	if err != nil && (err != io.EOF || p.depth != 0) {
		return nil, errDamaged
	}
	return token, err
}

// elements visits the start of each element of a part.
func (a Archive) elements(name string, visit func(*xmlPart, xml.StartElement) error) error {
	p, err := a.open(name)
	for err == nil {
		var token xml.Token
		token, err = p.next()
		if e, ok := token.(xml.StartElement); ok {
			err = visit(p, e)
		}
	}
	if err == io.EOF {
		return nil
	}
	return err
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// A link leads from a part to another, of a kind such as "worksheet".
type link struct{ kind, target string }

// links returns the relationships of a part by their id, or those of the archive if it is "".
func (a Archive) links(part string) (map[string]link, error) {
	const most = 1 << 16
	folder, file := path.Split(part)
	links := make(map[string]link)
	return links, a.elements(folder+"_rels/"+file+".rels", func(_ *xmlPart, e xml.StartElement) error {
		target, absolute := strings.CutPrefix(attribute(e, "Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		if links[attribute(e, "Id")] = (link{path.Base(attribute(e, "Type")), target}); len(links) > most {
			return errDamaged
		}
		return nil
	})
}
