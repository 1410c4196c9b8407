// Closing runs a Solvency II closing on the workers of the database that
// SOLVENCY_DATABASE names, and in-process if that variable is not set.
// Its optional argument is a book's folder.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/solvency/solvency/grid"
	"github.com/solvency/solvency/study"
	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func main() {
	if err := run(context.Background(), os.Stdout, os.Getenv("SOLVENCY_DATABASE"), os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, w io.Writer, address string, args []string) error {
	book, err := sample.Savings(sample.Points, sample.Bonds)
	if len(args) > 0 {
		book, err = input.Read(ctx, args[0])
	}
	if err != nil {
		return err
	}
	var settings study.Settings
	if address == "" {
		log.Println("SOLVENCY_DATABASE is not set: running in-process")
	} else {
		progress := func(done, total int) { log.Printf("%d of %d batches", done, total) }
		g, err := grid.Open(ctx, address, grid.Settings{Progress: progress})
		if err != nil {
			return err
		}
		defer g.Close()
		settings.Valuer = g.Valuer
	}
	closing, err := study.Close(ctx, book, settings)
	if err != nil {
		return err
	}
	for _, warning := range closing.Warnings {
		log.Println("warning:", warning)
	}
	_, err = fmt.Fprintln(w, closing)
	return err
}
