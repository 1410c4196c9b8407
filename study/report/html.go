package report

import (
	"bytes"
	_ "embed"
	"fmt"
	"hash/crc32"
	"html/template"
	"io"
	"slices"

	"github.com/solvency/solvency/risk"
)

var (
	//go:embed page.html
	pageSource string
	page       = template.Must(template.New("page").Parse(pageSource))
)

// longestHeadline is the length past which a headline, then a phrase, is set in smaller type.
const longestHeadline = 11

// mostRows is the length at which a page cuts a table.
const mostRows = 1000

// WriteHTML writes the report as one page, which runs no script and uses no network.
func (r *Report) WriteHTML(w io.Writer) error {
	if err := r.check(); err != nil {
		return err
	}
	var whole bytes.Buffer
	if err := page.Execute(&whole, r.view()); err != nil {
		return err
	}
	_, err := whole.WriteTo(w)
	return err
}

// HTML returns the same as a fragment, for a notebook cell or a page of your own.
// Its styles touch nothing outside it.
func (r *Report) HTML() string {
	if err := r.check(); err != nil {
		return template.HTMLEscapeString(err.Error())
	}
	var fragment bytes.Buffer
	if err := page.ExecuteTemplate(&fragment, "report", r.view()); err != nil {
		return template.HTMLEscapeString(err.Error()) // no result can cause this
	}
	return fragment.String()
}

// The views are what the template reads. It escapes every string; only charts pass as they are.
type (
	pageView struct {
		Title     string
		Heading   []string
		Headlines []rowView
		Warnings  []string
		Contents  []heading
		Sections  []sectionView
	}
	// A heading is a title that the list of contents leads to, unless it has no Anchor.
	heading     struct{ Title, Anchor string }
	sectionView struct {
		heading
		Labels         string // heads the first column
		Facts          []factList
		Items          []string
		Minor, Folded  bool
		Columns        []string
		Rows           []rowView
		Caption, Notes []string
		Charts         []chartView
		Tree           *nodeView
	}
	rowView struct {
		Depth    int
		Label    string
		Cells    []cellView
		Stressed bool
	}
	cellView  struct{ Figure, Error string }
	chartView struct {
		Title string
		SVG   template.HTML
	}
	nodeView struct {
		Name, Label, Formula, Source string
		Value, Net                   cellView
		Open                         bool
		Children                     []nodeView
	}
)

func (c cell) view() cellView { return cellView{printable(c.figure), c.err} }

func (r *Report) view() pageView {
	lines := r.titled()
	v := pageView{
		Title: printable(first(lines)), Heading: lines[min(1, len(lines)):],
		Warnings: r.basis.Warnings,
	}
	for _, h := range r.headlines {
		v.Headlines = append(v.Headlines, rowView{Label: h.label, Cells: []cellView{h.view()}, Stressed: len(h.figure) <= longestHeadline})
	}
	for _, s := range r.sections {
		if !s.offPage {
			v.Sections = append(v.Sections, r.sectionView(s))
		}
	}
	for _, s := range []sectionView{
		{heading: heading{Title: defaultsTitle}, Items: r.basis.Defaults},
		{heading: heading{Title: assumptionsTitle}, Facts: r.assumptions()},
		{heading: heading{Title: unverifiedTitle}, Items: r.basis.Unverified},
		{heading: heading{Title: provenanceTitle}, Facts: []factList{{Facts: r.provenance()}}},
	} {
		if len(s.Items)+len(s.Facts) > 0 {
			v.Sections = append(v.Sections, s)
		}
	}
	v.listContents(fmt.Sprint(lines, v.Headlines))
	return v
}

// listContents gives each main section an anchor. The anchors depend on what identifies the
// report, since a notebook shows several in one page.
func (v *pageView) listContents(identity string) {
	prefix := fmt.Sprintf("r%08x-", crc32.ChecksumIEEE([]byte(identity)))
	for i := range v.Sections {
		if s := &v.Sections[i]; !s.Minor && !s.Folded {
			s.Anchor = fmt.Sprint(prefix, len(v.Contents)+1)
			v.Contents = append(v.Contents, s.heading)
		}
	}
}

func (r *Report) sectionView(s *section) sectionView {
	v := sectionView{heading: heading{Title: printable(s.title)}, Minor: s.minor, Folded: s.sheet != "" || s.folded, Columns: s.columns}
	if v.Caption = s.caption; s.filed {
		v.Caption = r.filing("Amounts in " + r.scaleName)
	}
	for i, row := range s.all {
		if i == mostRows {
			v.Notes = append(v.Notes, fmt.Sprintf("%s more rows are in the workbook.", grouped(float64(s.length+len(s.rows)-i), 0)))
			break
		}
		if row.note {
			v.Notes = append(v.Notes, printable(row.label))
			continue
		}
		if row.year {
			v.Labels = "year"
		}
		cells := slices.Repeat([]cellView{{}}, s.width())
		for k, c := range row.cells {
			cells[k] = c.view()
		}
		v.Rows = append(v.Rows, rowView{max(0, row.depth-1), printable(row.label), cells, row.stressed()})
	}
	for _, c := range s.charts {
		v.Charts = append(v.Charts, chartView{c.Title, template.HTML(c.SVG())})
	}
	if s.tree != nil {
		v.Tree = new(r.nodeView(*s.tree, 0))
	}
	return v
}

// width returns the number of cells in the widest row.
func (s *section) width() int {
	if len(s.columns) > 0 {
		return len(s.columns)
	}
	var width int
	for _, row := range s.rows {
		width = max(width, len(row.cells))
	}
	return width
}

func (r *Report) nodeView(n risk.Node, depth int) nodeView {
	v := nodeView{Name: n.Name, Label: printable(n.Label), Formula: n.Formula, Source: n.Source, Value: r.node(n).view(), Open: depth < 2}
	if n.Net != nil {
		v.Net = r.inUnit(*n.Net, n.Unit).view()
	}
	for _, child := range n.Children {
		v.Children = append(v.Children, r.nodeView(child, depth+1))
	}
	return v
}
