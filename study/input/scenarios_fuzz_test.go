package input

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/esg"
)

// readsSoundly checks that a file gives a located error, or figures that are all positive and finite.
func readsSoundly(t *testing.T, text string, o ScenarioOptions) {
	file, err := ReadScenariosFrom(t.Context(), "s.csv", strings.NewReader(text), o)
	if err != nil {
		if _, located := errors.AsType[*Error](err); !located {
			t.Fatalf("got the error %v, which names no file", err)
		}
		return
	}
	d, err := file.Source.Describe()
	if err != nil {
		t.Fatal(err)
	}
	r := esg.Request{Curve: curve.Flat(0.03), Years: 1, Maturities: 2, Indices: d.Indices, EquityVolatility: []float64{0.1}}
	for _, c := range d.Credit {
		r.Ratings = append(r.Ratings, c.Rating)
	}
	for terms := range 2 {
		r.RealMaturities, r.CreditMaturities = terms, terms
		// The file may be too short for the request, which is no fault of its reader.
		_ = esg.Export(t.Context(), file.Source, r, func(_, year int, v esg.Variable, x float64) error {
			if !(x >= 0) || math.IsInf(x, 0) {
				t.Fatalf("the %v is %v at year %d", v, x, year)
			}
			return nil
		})
	}
}

func FuzzScenarios(f *testing.F) {
	var long strings.Builder
	source, request := smallSet(2)
	request.Years = 1
	if err := WriteScenariosTo(f.Context(), &long, source, request, "a note"); err != nil {
		f.Fatal(err)
	}
	f.Add(long.String())
	f.Add("scenario;variable;term;0;1\n1;price;6M;0,98;0,98\n1;price;3Y;0,91;0,9\n1;level:equity;;100;104\n1;price_index;;1;1,02\n1;real_price;1;0,99;0,99\n")
	f.Add("scenario,time,variable,term,value\n,,loss_given_default:A,,0.6\n1,0,price,3,0.91\n1,1,price,3,0.9\n1,1,survivors:A,,0.99\n1,0,survival:A,1,0.99\n1,1,survival:A,1,0.98\n")
	f.Fuzz(func(t *testing.T, text string) { readsSoundly(t, text, ScenarioOptions{Extrapolate: true}) })
}

func FuzzMapping(f *testing.F) {
	const vendor = "scenario,variable,0,1\n1,a,0.03,0.04\n1,b,0.03,0.05\n1,c,1,1.1\n"
	f.Add("source,variable,term,unit,income_yield\na,price,1,annual_rate,\nb,price,3Y,continuous_rate,\nc,level:equity,,,2%\n")
	f.Add("source;variable;term;unit;comment\na;price;3;annual_rate;x\nb;ignore;;;\nc;price_index;;value;\n")
	f.Fuzz(func(t *testing.T, text string) {
		mapping, err := readMappingFrom("m.csv", strings.NewReader(text))
		if err == nil {
			readsSoundly(t, vendor, ScenarioOptions{Mapping: mapping, Extrapolate: true})
		} else if _, located := errors.AsType[*Error](err); !located {
			t.Fatalf("got the error %v, which names no file", err)
		}
	})
}
