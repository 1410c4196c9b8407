// Curves shows what each reform does to the euro curve of 31 December 2025.
//
// Given a book's folder, it does the same on the book's curve. Given EIOPA's monthly
// workbook or archive, and optionally a code such as FR, it prints that curve and its shocks.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/curve"
	"github.com/solvency/solvency/curve/eiopa"
	"github.com/solvency/solvency/study/input"
)

// The par swap rates and LLFR weights of EIOPA's example of 19 May 2026.
var quotes = []curve.Quote{
	{Maturity: 1, Rate: 0.02176}, {Maturity: 2, Rate: 0.022621}, {Maturity: 3, Rate: 0.023795},
	{Maturity: 4, Rate: 0.0248}, {Maturity: 5, Rate: 0.02569}, {Maturity: 6, Rate: 0.02651},
	{Maturity: 7, Rate: 0.02732}, {Maturity: 8, Rate: 0.028}, {Maturity: 9, Rate: 0.028631},
	{Maturity: 10, Rate: 0.02927}, {Maturity: 11, Rate: 0.02979}, {Maturity: 12, Rate: 0.03027},
	{Maturity: 13, Rate: 0.030779}, {Maturity: 15, Rate: 0.03143},
	{Maturity: 20, Rate: 0.03233, Weight: 0.33}, {Maturity: 25, Rate: 0.0325, Weight: 0.12},
	{Maturity: 30, Rate: 0.032431, Weight: 0.48}, {Maturity: 40, Rate: 0.03206, Weight: 0.04},
	{Maturity: 50, Rate: 0.03131, Weight: 0.03},
}

func main() {
	log.SetFlags(0)
	if err := run(os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(w io.Writer, args []string) error {
	if len(args) == 0 {
		return reforms(w, curve.Recipe{Kind: curve.Swaps, Quotes: quotes, CRA: 0.0010, UFR: 0.033, LLP: 20, VA: 0.0014})
	}
	if input.IsPublication(args[0]) {
		args = append(args, "EUR")
		published, err := eiopa.Load(args[0], args[1])
		if err != nil {
			return err
		}
		return show(w, published.Name+published.Date.Format(", 2 January 2006"), published.Recipe())
	}
	book, err := input.Read(context.Background(), args[0])
	if err != nil {
		return err
	}
	return reforms(w, book.Curve)
}

func reforms(w io.Writer, today curve.Recipe) error {
	today.Shocks = curve.CurrentShocks()
	estr, opinion, proposal, review := today, today, today, today
	estr.Shift = curve.ESTRShift
	opinion.Method, opinion.Alpha, opinion.Shocks = curve.Alternative, curve.EIOPA2020Alpha, curve.EIOPA2020Shocks()
	proposal.Method, proposal.Alpha, proposal.Shocks = curve.Alternative, curve.EIOPA2020Alpha, curve.Commission2021Shocks()
	review.Method, review.Shocks = curve.Alternative, curve.Review2027Shocks()

	for _, c := range []struct {
		title  string
		recipe curve.Recipe
	}{
		{"Today", today}, {"Swaps 10 bp lower", estr}, {"Market, no UFR", today.Macroeconomic()},
		{"EIOPA 2020", opinion}, {"Commission 2021", proposal}, {"From 2027, same VA", review},
	} {
		if err := show(w, c.title, c.recipe); err != nil { // the later rules need a UFR and long quotes
			fmt.Fprintf(w, "%s\n  cannot be built: %v\n", c.title, err)
		}
	}
	return nil
}

func show(w io.Writer, title string, recipe curve.Recipe) error {
	set, err := recipe.Build()
	if err != nil {
		return err
	}
	maturities := []float64{1, 10, 20, 30, 60, 150}
	fmt.Fprintf(w, "%s\n  years   ", title)
	for _, t := range maturities {
		fmt.Fprintf(w, "%9.0f", t)
	}
	for name, c := range set.All() {
		fmt.Fprintf(w, "\n  %-8s", name)
		for _, t := range maturities {
			fmt.Fprintf(w, "%8.3f%%", 100*curve.Spot(c, t))
		}
	}
	fmt.Fprintln(w)
	for _, note := range set.Warnings {
		fmt.Fprintln(w, "  note:", note)
	}
	return nil
}
