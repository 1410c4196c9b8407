package grid

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/fuzzy"
	"github.com/solvency/solvency/grid/internal/wire"
	"github.com/solvency/solvency/risk"
)

// A parcel is a book with all that a worker needs to value it.
type parcel struct {
	Book      alm.Book
	Curve     curve.Curve
	Scenarios esg.Source
	NoMerging bool

	// Witness is the caller's [parcel.witness], which a worker must find again.
	Witness string
}

// travelling lists the types that the interfaces of a parcel may hold.
var travelling = sync.OnceValue(func() (types []reflect.Type) {
	for _, v := range []any{
		alm.Corridor{}, fuzzy.Chen{}, fuzzy.LapseLaw{}, LapseLaw{},
		alm.BlendedRate{}, alm.CompetitorsRate{}, ExpectedRate{},
		alm.PPBTarget{}, alm.BufferedEquity{}, Management{},
		esg.Generator{}, esg.CertaintyEquivalent(nil), esg.MatchMoments(nil), esg.Extrapolate(nil), anImport(),
		esg.HullWhite{}, esg.G2{}, esg.LMM{},
		esg.ConstantInflation(0), esg.InflationCurve{}, esg.ElasticInflation{}, esg.RealRates{},
	} {
		if v != nil {
			types = append(types, reflect.Indirect(reflect.ValueOf(v)).Type())
		}
	}
	return types
})

// anImport returns the smallest set of imported scenarios, whose type has no exported name.
func anImport() esg.Source {
	var im esg.Import
	_ = im.Add(1, 0, esg.Variable{Kind: esg.KindPrice, Term: 1}, 1) // Source fails if this does
	source, _ := im.Source()
	return source
}

// newCodec returns the codec of parcels. A projection reads curves, forward indices and
// survival probabilities only at whole years, so each travels as its values from year 0
// to the last. Writing needs no worker, and reading no last year.
func newCodec(last int, w Worker) wire.Codec {
	return wire.Codec{Types: travelling(), Proxies: map[reflect.Type]wire.Proxy{
		reflect.TypeFor[LapseLaw]():     byName("LapseLaws", w.LapseLaws),
		reflect.TypeFor[ExpectedRate](): byName("ExpectedRates", w.ExpectedRates),
		reflect.TypeFor[Management]():   byName("Management", w.Management),
		reflect.TypeFor[time.Time]():    wire.NewProxy(dayOf, day.time),
		reflect.TypeFor[curve.Curve](): wire.NewProxy(
			func(c curve.Curve) yearly {
				return tabulate(last, func(t int) float64 { return c.Discount(float64(t)) })
			},
			func(y yearly) (curve.Curve, error) { return y, nil }),
		reflect.TypeFor[func(int) float64](): wire.NewProxy(
			func(f func(int) float64) yearly { return tabulate(last, f) },
			func(y yearly) (func(int) float64, error) { return y.at, nil }),
	}}
}

// A day is all that a projection reads of a date. A time zone does not travel, since a worker's may differ.
type day struct {
	Year  int
	Month time.Month
	Day   int
}

func dayOf(t time.Time) (d day) {
	d.Year, d.Month, d.Day = t.Date()
	return d
}

func (d day) time() (time.Time, error) {
	return time.Date(d.Year, d.Month, d.Day, 0, 0, 0, 0, time.UTC), nil
}

// yearly is a function known at years 0, 1, ... Anywhere else it is NaN, which fails a valuation.
type yearly []float64

// tabulate stops where f panics: a caller's table may end with the last year that is read.
func tabulate(last int, f func(int) float64) (y yearly) {
	defer func() { _ = recover() }()
	for t := range last + 1 {
		y = append(y, f(t))
	}
	return y
}

func (y yearly) at(t int) float64 {
	if t < 0 || t >= len(y) {
		return math.NaN()
	}
	return y[t]
}

func (y yearly) Discount(t float64) float64 {
	if t != math.Trunc(t) {
		return math.NaN()
	}
	return y.at(int(t))
}

// pack returns the bytes of a parcel, whose book must be valid.
func (p parcel) pack() ([]byte, error) {
	data, err := wire.Encode(newCodec(p.Book.CurveLength(), Worker{}), p)
	e, ok := errors.AsType[*wire.TypeError](err)
	if !ok {
		return data, err
	}
	const register = "Go code of your own: name it with grid.%s{Name: ..., Law: ...}, put that value in the book, " +
		"and register it in the workers by passing it to Grid.Work in Worker.%[1]ss"
	advice := "run this book in-process"
	switch e.Field {
	case reflect.TypeFor[alm.LapseLaw]():
		advice = "it is " + fmt.Sprintf(register, "LapseLaw")
	case reflect.TypeFor[alm.ExpectedRate]():
		advice = "it is " + fmt.Sprintf(register, "ExpectedRate")
	case reflect.TypeFor[alm.TargetRule](), reflect.TypeFor[alm.LeverRule](), reflect.TypeFor[alm.AllocationRule]():
		advice = "it is Go code of your own: name it with grid.Management{Name: ..., ...}, give the fund that value's Rules(), " +
			"and register it in the workers by passing it to Grid.Work in Worker.Management"
	case reflect.TypeFor[esg.Source]():
		advice = "use an esg.Generator, or copy the scenarios with esg.Export into an esg.Import"
	}
	e.Path = strings.TrimPrefix(e.Path, ".")
	return nil, fmt.Errorf("%w: %s", e, advice)
}

// witness returns a digest of the central valuation on the first block of scenarios. It
// tells apart two laws of one name, two builds of one version, and processors that round
// differently, as far as those scenarios show it.
func (p parcel) witness(ctx context.Context) (string, error) {
	model, err := alm.New(p.Book, p.Curve, firstBlock{p.Scenarios}, alm.Settings{Workers: 1, NoMerging: p.NoMerging})
	if err != nil {
		return "", err
	}
	return firstBatch(ctx, model, risk.Shock{})
}

// firstBatch returns a digest of a model's first batch.
func firstBatch(ctx context.Context, model *alm.Model, shocks ...risk.Shock) (string, error) {
	batch, err := model.RunBatch(ctx, shocks, 0)
	if err != nil {
		return "", err
	}
	data, err := wire.Encode(wire.Codec{}, batch)
	return digest(data), err
}

// firstBlock is a source cut to its first block.
type firstBlock struct{ esg.Source }

func (f firstBlock) Describe() (esg.Description, error) {
	d, err := f.Source.Describe()
	if err == nil && len(d.Batches) > 0 {
		d.Batches = []int{min(d.Batches[0], esg.Width)}
	}
	return d, err
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
