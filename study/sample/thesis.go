package sample

import (
	"fmt"
	"strings"

	"github.com/solvency/solvency/study"
)

// Theses returns the names that [Thesis] takes.
func Theses() []string {
	return []string{"carrot", "carrot-2016", "chen-2020", "chen-2021", "chen-2022", "corda", "jonglez"}
}

// Thesis returns a synthetic insurer built from what an actuarial thesis (mémoire) states, under its author's
// management rules. What the thesis leaves unstated is model-chosen: docs/validation.md lists those choices,
// and sets the results beside the author's. The book's Studies hold the author's plan, levers, splits or situations.
//
//	carrot, carrot-2016   Carrot (2022): the French market at the end of 2020 and of 2016, in percent of savings
//	chen-2020 to -2022    Chen (2024): one euro fund in run-off, in the markets of three year ends
//	corda                 Corda: term death, funeral and disability covers, at the end of 2018
//	jonglez               Jonglez (2022): savings and retirement plans in one fund, at the end of 2020
//
// points is the number of Chen's model points, where 0 means her [ChenPoints]. The other theses
// list their policies, so it must be 0 for them.
func Thesis(name string, points int) (study.Book, error) {
	if year, ok := map[string]int{"chen-2020": 2020, "chen-2021": 2021, "chen-2022": 2022}[name]; ok {
		return chenAsStated(year, points)
	}
	build, ok := map[string]func() (study.Book, error){
		"carrot": carrot2020().book, "carrot-2016": carrot2016().book, "corda": corda, "jonglez": jonglezAsStated,
	}[name]
	switch {
	case !ok:
		return study.Book{}, fmt.Errorf("sample: got the thesis %q, want one of %s", name, strings.Join(Theses(), ", "))
	case points != 0:
		return study.Book{}, fmt.Errorf("sample: got %d model points for %s, whose thesis fixes them: want 0", points, name)
	}
	return build()
}
