package main

import (
	"flag"
	"strings"
	"testing"

	"github.com/solvency/solvency/study/sample"
)

func TestASizeFlagHasItsEffectOnAThesisOrIsRefused(t *testing.T) {
	for _, name := range sample.Theses() {
		if !strings.Contains(sampleNames, name) {
			t.Errorf("the help does not name %s", name)
		}
	}
	for _, c := range []struct {
		name, args string
		points     int // 0 for a refusal
	}{
		{"chen-2021", "", sample.ChenPoints}, {"chen-2021", "-points 750", 750}, {"chen-2021", "-points 0", 0},
		{"chen-2020", "-bonds 500", 0}, {"carrot", "", 6}, {"carrot", "-points 750", 0}, {"savings", "-points 3 -bonds 2", 3},
	} {
		flags := flag.NewFlagSet("init", flag.ContinueOnError)
		points, bonds := flags.Int("points", sample.Points, ""), flags.Int("bonds", sample.Bonds, "")
		if err := flags.Parse(strings.Fields(c.args)); err != nil {
			t.Fatal(err)
		}
		book, err := sizedSample(flags, c.name, *points, *bonds)
		if (err != nil) != (c.points == 0) || err == nil && len(book.ALM.Funds[0].Savings) != c.points {
			t.Errorf("%s %s: got the error %v, or not %d model points", c.name, c.args, err, c.points)
		}
	}
}
