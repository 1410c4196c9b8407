package input

import (
	"bufio"
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/solvency/solvency/esg"
	"github.com/solvency/solvency/internal/atomicfile"
	"github.com/solvency/solvency/internal/table"
)

// scenarioFormat is the version of the scenario files that this package reads and writes.
const scenarioFormat = 1

// The variables of the rows that belong to no scenario, and describe the whole set.
const (
	formatRow    = "format"
	noteRow      = "note"
	batchRow     = "batch"
	realWorldRow = "real_world"
	curveRow     = "curve"
	indexRow     = "forward_index"
	lossRow      = "loss_given_default"
	survivalRow  = "forward_survival"
	endRow       = "end"
)

// WriteScenarios is [WriteScenariosTo] to a new file, which is written whole or not at all.
func WriteScenarios(ctx context.Context, path string, s esg.Source, r esg.Request, notes ...string) error {
	return atomicfile.Create(ctx, path, func(w io.Writer) error { return WriteScenariosTo(ctx, w, s, r, notes...) })
}

// WriteScenariosTo streams the figures of a request as the long CSV
//
//	scenario,time,variable,term,value
//
// in a memory that does not depend on the number of scenarios. Rows with no scenario
// give the format's version, the notes, the batches and today's market, and the last
// counts the figures, so that [ReadScenariosFrom] needs nothing else and notices a cut.
func WriteScenariosTo(ctx context.Context, w io.Writer, s esg.Source, r esg.Request, notes ...string) error {
	if s == nil {
		return errors.New("there are no scenarios to write")
	}
	facts, err := s.Describe()
	if err == nil {
		_, err = s.Open(r) // it checks the request, which the heading relies on
	}
	if err != nil {
		return err
	}
	out := &scenarioWriter{Writer: bufio.NewWriterSize(w, 64<<10), labels: make(map[esg.Variable]string)}
	out.heading(facts, r, notes)
	if err := esg.Export(ctx, s, r, out.figure); err != nil {
		return err
	}
	out.fact(endRow, 0, float64(out.count))
	return out.Flush()
}

// A scenarioWriter keeps its first error, like the buffer inside it.
type scenarioWriter struct {
	*bufio.Writer
	labels map[esg.Variable]string // ",variable,term,"
	row    []byte
	count  int
}

func (w *scenarioWriter) heading(facts esg.Description, r esg.Request, notes []string) {
	w.WriteString("scenario,time,variable,term,value\n")
	w.fact(formatRow, 0, scenarioFormat)
	for _, note := range notes {
		w.WriteString("," + label(noteRow+":"+strings.Join(strings.Fields(note), " "), 0) + "\n")
	}
	if facts.RealWorld {
		w.fact(realWorldRow, 0, 1)
	}
	for i, size := range facts.Batches {
		w.fact(batchRow, i+1, float64(size))
	}
	byYear := func(variable string, figure func(int) float64) {
		for t := 1; t <= r.Years+r.Maturities && figure != nil; t++ {
			w.fact(variable, t, figure(t))
		}
	}
	byYear(curveRow, func(t int) float64 { return r.Curve.Discount(float64(t)) })
	byYear(indexRow, facts.ForwardIndex)
	for _, rating := range r.Ratings {
		for _, c := range facts.Credit {
			if c.Rating == rating {
				w.fact(lossRow+":"+string(rating), 0, c.LossGivenDefault)
				byYear(survivalRow+":"+string(rating), c.Survival)
			}
		}
	}
}

func (w *scenarioWriter) fact(variable string, term int, value float64) {
	w.WriteString("," + label(variable, float64(term)) + table.Number(value) + "\n")
}

func (w *scenarioWriter) figure(scenario, year int, v esg.Variable, value float64) error {
	text, ok := w.labels[v]
	if !ok {
		text = label(strings.TrimSuffix(string(v.Kind)+":"+v.Name, ":"), v.Term)
		w.labels[v] = text
	}
	if !(value >= 1e-300 && value <= 1e100) {
		return fmt.Errorf("scenario %d, year %d: the %v is %v, which no file can hold: rates may have exploded", scenario, year, v, value)
	}
	row := append(strconv.AppendInt(w.row[:0], int64(scenario), 10), ',')
	row = append(strconv.AppendInt(row, int64(year), 10), text...)
	w.row, w.count = append(strconv.AppendFloat(row, value, 'g', -1, 64), '\n'), w.count+1
	_, err := w.Write(w.row)
	return err
}

// label returns the cells of a variable and its term, between commas. A user's name comes
// after the kind, so no spreadsheet takes it for a formula.
func label(variable string, term float64) string {
	cells := []string{"", variable, "", ""}
	if term != 0 {
		cells[2] = table.Number(term)
	}
	var text bytes.Buffer
	csv.NewWriter(&text).WriteAll([][]string{cells}) // a buffer cannot fail
	return strings.TrimSuffix(text.String(), "\n")
}
