package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"

	"github.com/solvency/solvency/alm"
	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/study"
)

var sweep = flag.Bool("sweep", false, "close a book after each bad value of each parameter and column, which takes minutes")

var sweepTables = flag.String("sweep-tables", "", "regular expression of the tables to try, if not all")

// A draft is the cells of a book, by table.
type draft map[string][][]string

func storedDraft(name string) draft {
	d, folder := make(draft), os.DirFS("../../testdata/v1/"+name)
	for _, file := range must(fs.Glob(folder, "*.csv")) {
		d = d.with(strings.TrimSuffix(file, ".csv"), strings.TrimPrefix(string(must(fs.ReadFile(folder, file))), "\ufeff"))
	}
	return d
}

// with returns the book with another table, whose lines may end in " / ". No text removes it.
func (d draft) with(name, text string) draft {
	d = maps.Clone(d)
	if d[name] = must(csv.NewReader(strings.NewReader(strings.ReplaceAll(text, " / ", "\n"))).ReadAll()); text == "" {
		delete(d, name)
	}
	return d
}

// cell returns the book with a value in a line of a table, from 1, or from the end if it is negative.
func (d draft) cell(name string, line int, column, value string) draft {
	d = maps.Clone(d)
	rows := slices.Clone(d[name])
	k := slices.Index(rows[0], column)
	for i := range rows {
		if rows[i] = slices.Clone(rows[i]); k < 0 {
			rows[i] = append(rows[i], "")
		}
	}
	if k < 0 {
		k = len(rows[0]) - 1
		rows[0][k] = column
	}
	if line < 0 {
		line += len(rows) + 1
	}
	rows[line-1][k], d[name] = value, rows
	return d
}

// set returns the book with parameters, each as name=value. A name alone is removed.
func (d draft) set(settings ...string) draft {
	d = maps.Clone(d)
	for _, setting := range settings {
		name, value, stated := strings.Cut(setting, "=")
		rows := slices.DeleteFunc(slices.Clone(d[parametersName]), func(row []string) bool { return row[0] == name })
		if stated {
			rows = append(rows, append([]string{name, value}, make([]string, len(rows[0])-2)...))
		}
		d[parametersName] = rows
	}
	return d
}

func (d draft) text(name string) []byte {
	var text bytes.Buffer
	must(0, csv.NewWriter(&text).WriteAll(d[name]))
	return text.Bytes()
}

func (d draft) read(t *testing.T) (*BookFile, error) { return d.readBy(t, newLoader()) }

func (d draft) readBy(t *testing.T, l *loader) (*BookFile, error) {
	folder := make(fstest.MapFS)
	for name := range d {
		folder[name+".csv"] = &fstest.MapFile{Data: d.text(name)}
	}
	return l.readFolder(t.Context(), folder, ".")
}

// shortDraft is a small stored book that closes under every regime.
func shortDraft() draft { return storedDraft("short") }

// variants are sound books that between them have every table, with the tables and the
// parameters that each is there to try.
func variants() (all []variant) {
	short := shortDraft()
	add := func(d draft, random bool, subjects string) {
		all = append(all, variant{d, random, regexp.MustCompile("^(" + subjects + ")$")})
	}
	noRates := short.set("rate_reversion", "rate_volatility")
	const swaptions = "expiry,tenor,volatility / 1,5,0.007 / 5,5,0.007"
	stressed := "maturity,central,mean_reversion,level_up,level_down"
	for year := 1; year <= 20; year++ {
		stressed += fmt.Sprint(" / ", year, ",0.02,0.021,0.03,0.01")
	}
	add(short, false, ".*")
	add(short, true, "rate_.*|.*_volatility|correlation|inflation")
	add(storedDraft("book"), false, "funds|retirement|annuities|term_death|funeral|disability|continuance|mortality_tables|charges|ics_charges|ring_fencing")
	add(short.with("other_assets", "class,value,duration / debt,1000,5"), false, "other_assets")
	add(short.with("nonlife", "segment,best_estimate,claims / fire,1000,1000").with("nonlife_run_off", "year,best_estimate / 0,1000 / 1,500"), false, "nonlife.*")
	add(short.with("allocation", "year,w_bond,w_equity,w_property,w_fund / 1,0.7,0,0,0 / 2,0.7,0,0,0").set("w_bond", "w_equity", "w_property", "w_fund"), false, "allocation")
	add(short.with(icsFactorsName, "").with(icsCurvesName, stressed).set("ics_lambda"), false, "ics_curves|ics_lot")
	add(short.with(icsBucketsName, "bucket,lifetime,matched_years / middle,20,10").
		with(icsSpreadsName, "fund,rating,weight,spread / ,A,0.5,0.004 / general,A,0.5,0.004"), false, "ics_buckets|ics_spreads")
	add(noRates.with(swaptionsName, swaptions).with(boundsName, "parameter,min,max / rate_reversion,0.03,0.03"), true, "swaptions|calibration_bounds|rate_model")
	add(noRates.set("rate_model=g2", "g2_a=0.5", "g2_b=0.05", "g2_sigma=0.005", "g2_eta=0.005", "g2_rho=-0.5"), true, "g2_.*")
	add(noRates.set("rate_model=lmm", "lmm_shift=0.2", "lmm_a=0.01", "lmm_b=0.01", "lmm_c=0.1", "lmm_d=0.02", "lmm_beta=0.1"), true, "lmm_.*")
	add(short.set("equity_volatility").with(optionsName, "index,expiry,volatility / equity,1,0.2 / equity,5,0.2").set("options_by_expiry=1"), true, "index_options")
	add(short.set("equity_volatility").with(yearlyName, "index,year,volatility / equity,1,0.2").with(indicesName, "name,volatility / other,0.2"), true, "indices|index_volatilities")
	add(short.with(creditName, "rating,loss_given_default,volatility / A,0.6,0.05").with(spreadsName, "rating,maturity,spread / A,1,0.005 / A,5,0.007 / A,10,0.008"), true, "credit|spreads")
	add(short.set("inflation").with(inflationName, "maturity,rate / 1,0.02 / 2,0.02"), true, "inflation_.*")
	add(short.with(otherBusinessName, "id,reserve / a,10").with(otherFlowsName, "id,year,benefits / a,1,10 / a,2,5"), false, "other_business|other_flows")
	add(short.with(lapseName, "table,age,seniority,total,partial / a,0,0,0.02,0.01 / a,60,0,0.03,0.01"), false, lapseName)
	add(short.set("target_rule=ppb_target", "ppb_level=0.03", "ppb_years=5", "allocation_rule=buffered_equity", "equity_least=0.05",
		"equity_most=0.1", "buffer_high=0.1"), false, ".*_rule|ppb_level|ppb_years|equity_(least|most|pace)|buffer_.*")
	add(realDraft(), false, "date|year|participations|bonds|index_lines|bank_accounts|tpt|inventory|unit_supports|derivatives|"+
		"foreign_curves|revaluations|other_liabilities|subordinated|lending")
	return all
}

type variant struct {
	draft
	random   bool // it is valued on a few scenarios, and not closed
	subjects *regexp.Regexp
}

// each yields the variant with each of some values in each of its parameters, and in each column of its last rows.
func (v variant) each(values func(Field) []string, yield func(table, name, value string, d draft)) {
	for _, f := range Parameters() {
		for _, value := range values(f) {
			if v.subjects.MatchString(f.Name) && value == "" {
				yield(parametersName, f.Name, value, v.set(f.Name))
			} else if v.subjects.MatchString(f.Name) {
				yield(parametersName, f.Name, value, v.set(f.Name+"="+value))
			}
		}
	}
	for _, t := range Tables() {
		for _, f := range t.Columns {
			for _, value := range values(f) {
				if free := slices.Contains([]string{"id", "issuer"}, f.Name); !free && v.subjects.MatchString(t.Name) && t.Name != parametersName && v.draft[t.Name] != nil {
					yield(t.Name, f.Name, value, v.cell(t.Name, -1, f.Name, value))
				}
			}
		}
	}
}

// goWords finds the name of a package or of a Go field in a message.
var goWords = regexp.MustCompile(`(^|: )(alm|scr|ics|esg|curve|risk|fuzzy): |\bfield [A-Z]|\b[A-Z][a-z]+[A-Z][a-z]|\b[A-Z][a-z]+\.[A-Z]|\[\d*\]`)

// unplaced returns the faults that do not lead the reader of a file to a cell or a table.
func unplaced(err error) (all []error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, err := range joined.Unwrap() {
			all = append(all, unplaced(err)...)
		}
	} else if e, ok := errors.AsType[*Error](err); err != nil && (!ok || goWords.MatchString(e.Problem) || e.Row > 0 && e.Field == "") {
		all = append(all, err)
	}
	return all
}

// goValue follows a path such as Funds[0].Cash, and returns a zero Value if there is none.
func goValue(v reflect.Value, path string) reflect.Value {
	for _, step := range strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune(".[]", r) }) {
		if v.Kind() == reflect.Interface {
			v = v.Elem()
		}
		if v.Kind() == reflect.Slice && v.Len() > 0 {
			v = v.Index(0)
		} else if v.Kind() == reflect.Slice {
			v = reflect.Zero(v.Type().Elem())
		} else if v.Kind() != reflect.Struct {
			return reflect.Value{}
		} else {
			v = v.FieldByName(step)
		}
	}
	return v
}

// checkGoFields wants a Go caller to read the name of a field in each fault of a book. It counts those faults.
func checkGoFields(t *testing.T, subject string, b *alm.Book) int {
	faults := fieldErrors(b.Validate())
	for _, e := range faults {
		path, _, _ := strings.Cut(strings.TrimPrefix(e.Error(), "alm: "), ":")
		path, _, _ = strings.Cut(path, ",")
		if !goValue(reflect.ValueOf(*b), path).IsValid() {
			t.Errorf("%s: a Go caller reads %q, which is no field: add its name to alm/fieldnames.go", subject, e)
		}
	}
	return len(faults)
}

// Each fault names its cell to a reader of files, and its Go field to a caller of package alm.
func TestEveryBadValueIsPlaced(t *testing.T) {
	t.Parallel()
	values := func(f Field) []string {
		switch {
		case !*sweep:
			return []string{"-77"}
		case f.Kind == Text:
			return []string{"", "XXX", "KRW", "alternative", "market", "china", "top", "insurer", "strategic", "commitment", "CCC", "lmm", "g2", "twist_1", "operational"}
		case f.Kind == Flag:
			return []string{"1"}
		case f.Kind == Whole:
			return []string{"", "-77", "0", "1", "3", "4", "51", "149", "3000"}
		}
		return []string{"", "-77", "-0.049", "0", "1e-9", "0.12", "0.99", "19", "1e17"}
	}
	var goFaults atomic.Int64
	for i, v := range variants() {
		t.Run(strconv.Itoa(i), func(t *testing.T) {
			t.Parallel()
			goFaults.Add(int64(v.try(t, values)))
		})
	}
	t.Cleanup(func() {
		if whole := !strings.Contains(flag.Lookup("test.run").Value.String(), "/"); whole && *sweepTables == "" && goFaults.Load() < 100 {
			t.Errorf("only %d faults were found by package alm", goFaults.Load())
		}
	})
}

// try returns the number of faults that package alm found.
func (v variant) try(t *testing.T, values func(Field) []string) (goFaults int) {
	sound, err := v.read(t)
	if err != nil {
		t.Fatal(err)
	}
	chosen := regexp.MustCompile(*sweepTables)
	v.each(values, func(table, name, value string, d draft) {
		if !chosen.MatchString(table) {
			return
		}
		l := newLoader()
		f, err := d.readBy(t, l)
		if err != nil {
			goFaults += checkGoFields(t, table+", "+name, &l.book.ALM)
		}
		if err == nil && *sweep && !unchanged(f.Book, sound.Book) {
			err = f.Place(v.run(t, table+" "+name, f.Book))
		}
		for _, err := range unplaced(err) {
			if err.Error() == fmt.Sprintf("stopped after %d faults", maxFaults) {
				continue
			}
			t.Errorf("%s, %s %q: %v", table, name, value, err)
		}
	})
	return goFaults
}

func unchanged(a, b study.Book) bool {
	a.Sources, a.Defaults, b.Sources, b.Defaults = nil, nil, nil, nil
	return reflect.DeepEqual(a, b)
}

// regimeBound are the subjects that differ between the two rule sets of a regime.
var regimeBound = regexp.MustCompile("ics_|charges|nonlife|region|currency|symmetric|risk_margin|curve|kind")

func (v variant) run(t *testing.T, subject string, b study.Book) (err error) {
	if v.random {
		_, err = study.Value(t.Context(), b, study.Settings{Workers: 1, Sampling: esg.Sampling{Scenarios: 2, Batches: 1}})
		return err
	}
	for _, name := range study.RegimeNames() {
		if (name != "ics-2019" || b.ICS.Stressed == nil) && (name != "sii" && name != "ics-2019" || regimeBound.MatchString(subject)) {
			regime := must(study.ParseRegime(name))
			_, failure := study.Close(t.Context(), b, study.Settings{Workers: 1, Regime: regime, CertaintyEquivalent: true})
			err = errors.Join(err, failure)
		}
	}
	return err
}
