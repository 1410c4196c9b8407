package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/internal/fault"
	"github.com/solvency/solvency/internal/table"
)

// lawFileName is the file, or the sheet, that a fuzzy law is written to.
const lawFileName = "lapse_law.fll"

// A lawFile stands for the law in an FLL file until the file is read.
type lawFile struct {
	alm.LapseLaw
	name, output string
}

var corridorKnots = []string{"alpha", "beta", "gamma", "delta", "dyn_min", "dyn_max"}

var knotRates = []codec[float64]{
	yearlyRates.usually(-0.15, 0), yearlyRates.usually(-0.05, 0.03), yearlyRates.usually(-0.03, 0.05), yearlyRates.usually(0, 0.15),
	bounded(-1, 0).usually(-0.2, 0), shares.usually(0, 0.7),
}

// lapseParameters choose the dynamic surrender law and the rate that savers expect.
func lapseParameters() []field[alm.Book] {
	type book = alm.Book
	knot := func(i int, meaning string, place func(*alm.Corridor) *float64) field[book] {
		return field[book]{corridorKnots[i], meaning, through(knotRates[i], func(b *book) (float64, bool) {
			c, ok := b.LapseLaw.(alm.Corridor)
			return *place(&c), ok && corridorName(c) == ""
		}, func(b *book, x float64) {
			if b.LapseLaw == nil {
				b.LapseLaw = alm.MeanCorridor()
			}
			if c, ok := b.LapseLaw.(alm.Corridor); ok {
				*place(&c) = x
				b.LapseLaw = c
			}
		}), otherwise(rates.format(*place(new(alm.MeanCorridor()))))}
	}
	named := texts.offering(slices.Sorted(maps.Keys(namedLaws()))...)
	return []field[book]{
		{"lapse_law", "the supervisor's corridor for dynamic surrenders (lower, mean or upper; for another, give `alpha` to `dyn_max` instead); Chen's fuzzy law (chen or chen_transferable); or a file such as law.fll beside the tables",
			access[book]{kind: Text, read: readLapseLaw, write: lapseLawName, ranges: named.ranges}, rarely("mean")},
		{"lapse_output", "the output of that file which is the surrender rate, if it has several", through(texts,
			func(*book) (string, bool) { return "", false }, // a law is saved with that output alone
			func(b *book, output string) {
				if file, ok := b.LapseLaw.(lawFile); ok {
					file.output = output
					b.LapseLaw = file
				}
			}), rarely("its only output")},
		knot(0, "gap between the served and the expected rate at which dynamic surrenders peak", func(c *alm.Corridor) *float64 { return &c.Alpha }),
		knot(1, "gap between those rates below which dynamic surrenders start", func(c *alm.Corridor) *float64 { return &c.Beta }),
		knot(2, "gap above which surrenders fall", func(c *alm.Corridor) *float64 { return &c.Gamma }),
		knot(3, "gap at which surrenders are lowest", func(c *alm.Corridor) *float64 { return &c.Delta }),
		knot(4, "lowest dynamic surrender rate", func(c *alm.Corridor) *float64 { return &c.Min }),
		knot(5, "highest dynamic surrender rate", func(c *alm.Corridor) *float64 { return &c.Max }),
		{"median_savings", "under Chen's law, the euro savings of the median contract", through(sizes.where("above 0", func(x float64) bool { return x > 0 }),
			func(b *book) (float64, bool) { c, ok := b.LapseLaw.(fuzzy.Chen); return c.MedianWealth, ok },
			func(b *book, x float64) {
				if c, ok := b.LapseLaw.(fuzzy.Chen); ok {
					c.MedianWealth = x
					b.LapseLaw = c
				}
			}), rarely("the book's own")},
		expectedRateParameter(),
		{"expected_memory", "savers expect this share of last year's rate plus the rest of the 10-year rate, and `expected_spread` is not read: 0.25 is Chen's expected rate", through(between(0, 1).usually(0, 1),
			func(b *book) (float64, bool) { r, ok := b.ExpectedRate.(alm.BlendedRate); return r.Memory, ok },
			func(b *book, x float64) { b.ExpectedRate = alm.BlendedRate{Memory: x} }).evenZero(), rarely("they expect the 10-year rate less `expected_spread`")},
	}
}

func namedLaws() map[string]alm.LapseLaw {
	return map[string]alm.LapseLaw{
		"lower": alm.LowerCorridor(), "mean": alm.MeanCorridor(), "upper": alm.UpperCorridor(),
		"chen": fuzzy.Chen{}, "chen_transferable": fuzzy.Chen{Transferable: true},
	}
}

// corridorName returns the name of a corridor, if it has one.
func corridorName(c alm.Corridor) string {
	for name, law := range namedLaws() {
		if law == c {
			return name
		}
	}
	return ""
}

func readLapseLaw(b *alm.Book, c table.Cell) error {
	law, ok := namedLaws()[table.Key(c.Text())]
	if strings.EqualFold(path.Ext(c.Text()), ".fll") {
		law = lawFile{name: c.Text()}
	} else if !ok {
		return c.Want("lower, mean, upper, chen, chen_transferable, or a file that ends in .fll")
	}
	b.LapseLaw = law
	return nil
}

// lapseLawName leaves a corridor that has no name to its knots.
func lapseLawName(b *alm.Book) (name string, zero bool) {
	switch law := b.LapseLaw.(type) {
	case alm.Corridor:
		name = corridorName(law)
	case *fuzzy.LapseLaw:
		name = lawFileName
	case fuzzy.Chen:
		if name = "chen"; law.Transferable {
			name = "chen_transferable"
		}
	}
	return name, name == ""
}

// settleLapseLaw completes the law once the parameters and the model points are read.
func (l *loader) settleLapseLaw() {
	b, line := &l.book.ALM, l.stated[parameterOf{"lapse_law", shared}]
	unread := func(law string, names ...string) {
		for _, name := range names {
			if row := l.stated[parameterOf{name, shared}]; row > 0 && !l.unread[parametersName] {
				l.report(parametersName, row, name, "it is for "+law+", which is not this book's lapse_law")
			}
		}
	}
	if _, ok := b.LapseLaw.(alm.Corridor); !ok {
		unread("the supervisor's corridor", corridorKnots...)
	} else if line > 0 {
		for _, knot := range corridorKnots {
			if row := l.stated[parameterOf{knot, shared}]; row > 0 {
				l.report(parametersName, row, knot, "lapse_law already gives the corridor: keep it or the knots")
			}
		}
	}
	if _, ok := b.LapseLaw.(fuzzy.Chen); !ok {
		unread("Chen's law", "median_savings")
	}
	if _, ok := b.LapseLaw.(lawFile); !ok {
		unread("a law in an FLL file", "lapse_output")
	}
	switch law := b.LapseLaw.(type) {
	case fuzzy.Chen:
		if law.MedianWealth != 0 {
			return
		}
		if law.MedianWealth = b.MedianSavings(); law.MedianWealth == 0 && len(l.unread) == 0 {
			l.fail(parametersName, line, "lapse_law", "Chen's law needs median_savings, since no model point has euro savings and a count")
		}
		b.LapseLaw = law
		l.assume("median_savings: %.6g, the book's own", law.MedianWealth)
	case lawFile:
		b.LapseLaw = nil
		switch read, err := l.readLaw(law); {
		case errors.Is(err, errAlone):
			l.fail(parametersName, line, "lapse_law", "got %s, but %v: put the law in a sheet of that name, a line a row", table.Quote(law.name), err)
		case errors.Is(err, fs.ErrNotExist):
			l.fail(parametersName, line, "lapse_law", "got %s, want a file beside the book's tables", table.Quote(law.name))
		case err != nil:
			placed := located(law.name, err)
			if _, ok := err.(*fault.Error); ok {
				placed.Problem = l.problem(err)
			}
			if errors.Is(err, fuzzy.ErrSeveralOutputs) {
				placed.Problem += ", in the parameter lapse_output"
			}
			l.failIn(parametersName, placed)
		default:
			b.LapseLaw = read
			l.checkGaps(law.name, line, read.Engine())
		}
	}
}

// openLaw returns the text of the workbook's sheet of that name, or else of the file.
func (l *loader) openLaw(name string) (io.ReadCloser, error) {
	if l.openSheet == nil {
		return l.openBeside(slashed(name))
	}
	source, err := l.openSheet(name)
	if errors.Is(err, fs.ErrNotExist) {
		return l.openBeside(slashed(name))
	} else if err != nil {
		return nil, err
	}
	text, err := sheetText(source)
	return io.NopCloser(text), err
}

func (l *loader) readLaw(law lawFile) (*fuzzy.LapseLaw, error) {
	file, err := l.openLaw(law.name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	engine, err := fuzzy.ReadFLLOutput(file, law.output)
	if err != nil {
		return nil, err
	}
	return fuzzy.NewLapseLaw(engine)
}

// checkGaps warns of the inputs that no rule of a law covers. It is an error if a model
// point starts there, since no valuation could then pass its first year.
func (l *loader) checkGaps(name string, line int, engine *fuzzy.Engine) {
	gaps, _ := engine.Gaps() // if they cannot be listed, a run still stops on one
	if len(gaps) == 0 {
		return
	}
	d := engine.Definition()
	if d.Output.Default != nil {
		l.warn("%s: no rule covers %v (gaps in all: %d), where the law gives its default of %v%%",
			name, gaps[0], len(gaps), *d.Output.Default)
		return
	}
	for _, f := range l.book.ALM.Funds {
		for i := range f.Savings {
			p := &f.Savings[i]
			if k := slices.IndexFunc(gaps, func(g fuzzy.Gap) bool { return startsIn(p, g, d.Inputs) }); k >= 0 {
				l.fail(parametersName, line, "lapse_law", "no rule of %s covers %v, where model point %s starts: "+
					"add a rule, let the terms overlap, or give the output a default", name, gaps[k], table.Quote(p.ID))
				return
			}
		}
	}
	l.warn("%s: no rule covers %v (gaps in all: %d): a valuation that gets there stops", name, gaps[0], len(gaps))
}

// startsIn reports whether a model point's euro savings are in a gap in year 1, whatever the scenario.
func startsIn(p *alm.ModelPoint, gap fuzzy.Gap, inputs []fuzzy.Variable) bool {
	for _, in := range gap {
		var x float64
		switch {
		case strings.EqualFold(in.Input, "age"):
			x = float64(p.Age)
		case strings.EqualFold(in.Input, "seniority"):
			x = float64(p.Seniority)
		default:
			return false
		}
		v := &inputs[slices.IndexFunc(inputs, func(v fuzzy.Variable) bool { return v.Name == in.Input })]
		x = min(max(x, v.Min), v.Max) // as the law clamps it
		if x < in.From || x > in.To || x == in.From && in.FromOpen || x == in.To && in.ToOpen {
			return false
		}
	}
	return p.Euro > 0
}

// lawFiles returns the files that a book's lapse law needs beside its tables.
func lawFiles(b *alm.Book) (map[string][]byte, error) {
	law, ok := b.LapseLaw.(*fuzzy.LapseLaw)
	if !ok {
		return nil, nil
	}
	var text bytes.Buffer
	err := law.Engine().WriteFLL(&text)
	return map[string][]byte{lawFileName: text.Bytes()}, err
}
