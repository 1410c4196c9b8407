package input_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/solvency/solvency/study/input"
	"github.com/solvency/solvency/study/sample"
)

func ExampleWriteByTariff() {
	book, err := sample.Savings(5, 5)
	if err != nil {
		log.Fatal(err)
	}
	folder, err := os.MkdirTemp("", "book")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	if err := input.WriteByTariff(context.Background(), folder, book); err != nil {
		log.Fatal(err)
	}
	policies, err := os.ReadFile(filepath.Join(folder, "model_points.csv"))
	if err != nil {
		log.Fatal(err)
	}
	header, _, _ := strings.Cut(string(policies), "\n")
	fmt.Println(header)
	// Output: id,count,age,sex,seniority,term,pm,uc,unit_cost,tariff
}

func ExampleReadBook_progress() {
	var percent int
	file, err := input.ReadBook(context.Background(), "../../testdata/v1/short", func(done, total int) {
		percent = 100 * done / total
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d%% read: %d fund\n", percent, len(file.Book.ALM.Funds))
	// Output: 100% read: 1 fund
}
