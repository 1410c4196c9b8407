package esg

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/solvency/solvency/curve"
)

// These figures must never change: an auditor must get last year's scenarios again. They
// were recorded from this package, so they show that nothing moved, not that it is right.
// Defaults also hold gonum's Poisson and gamma draws, which an upgrade could change.
// The tolerance allows for processors that fuse a multiplication and an addition.
func TestFirstDrawsArePinned(t *testing.T) {
	for _, name := range slices.Sorted(maps.Keys(models)) {
		for _, method := range []Method{Sobol, Antithetic, Plain} {
			for _, seed := range []uint64{0, 7} {
				g, r := complete(t, models[name], inflations[2])
				g.Sampling = Sampling{Method: method, Seed: seed}
				r.Curve, r.Years = curve.Flat(0.03), 3
				d := must(must(g.Open(r)).Read(0, 0)).Dates
				got := [6]float64{
					d[1].Prices[10][0], d[3].Deflator[1], d[1].Returns[0][2],
					d[2].PriceIndex[3], d[3].Credit[0].Survivors[4], d[3].Credit[1].Survivors[5],
				}
				key := fmt.Sprint(name, " ", method, " ", seed)
				for i, want := range firstDraws[key] {
					near(t, fmt.Sprint(key, ", figure ", i), got[i], want, 1e-12)
				}
			}
		}
	}
}

// firstDraws holds, by model, method and seed: a bond's price, a deflator, an equity return,
// the price index and the survivors of two ratings, one from each of the first six scenarios.
var firstDraws = map[string][6]float64{
	"G2 sobol 0":             {0.79841397419246, 0.89149836491987, 0.97148946012457, 1.07513964825581, 0.98291493260510, 0.78928912692200},
	"G2 sobol 7":             {0.76843572508197, 0.88482794515231, 1.12512770304814, 1.04428696330002, 0.99364088841854, 0.91415010559595},
	"G2 antithetic 0":        {0.75526723179162, 0.90647095500952, 1.12927727418206, 1.05875201393698, 0.98291493260510, 0.68852970156140},
	"G2 antithetic 7":        {0.77417225761928, 0.88568391642687, 0.88029481809534, 1.03800208825205, 0.99364088841854, 0.69828805182770},
	"G2 plain 0":             {0.75526723179162, 0.91712794285086, 1.12927727418206, 1.04317458319537, 0.98291493260510, 0.84968902602438},
	"G2 plain 7":             {0.77417225761928, 0.93289749062698, 0.88029481809534, 1.06310633391519, 0.99364088841854, 0.70958513390473},
	"HullWhite sobol 0":      {0.79016959473937, 0.89097570390059, 0.95457860049418, 1.03429108720346, 0.98291493260510, 0.66352747730598},
	"HullWhite sobol 7":      {0.74732784077539, 0.90724670833694, 1.34022030959353, 1.03669549079588, 0.99364088841854, 0.86890363779434},
	"HullWhite antithetic 0": {0.75251960519529, 0.92289306869651, 1.12303713133109, 1.04081404094288, 0.98291493260510, 0.82514878451249},
	"HullWhite antithetic 7": {0.76878928175786, 0.90490754515006, 0.88326065569971, 1.04682554670891, 0.99364088841854, 0.79180688793651},
	"HullWhite plain 0":      {0.75251960519529, 0.91433014630041, 1.12303713133109, 1.03173527071461, 0.98291493260510, 0.87245831809847},
	"HullWhite plain 7":      {0.76878928175786, 0.95512829893258, 0.88326065569971, 1.06843519567000, 0.99364088841854, 0.72563007618786},
	"LMM sobol 0":            {0.78981981926983, 0.88822312080899, 0.95189572085998, 1.05069852249328, 0.98291493260510, 0.66352747730598},
	"LMM sobol 7":            {0.74967247698609, 0.91406609026201, 1.33832805894903, 1.03583999486645, 0.99364088841854, 0.86890363779434},
	"LMM antithetic 0":       {0.75302433934045, 0.92007354611194, 1.12492072452079, 1.05423530479682, 0.98291493260510, 0.82514878451249},
	"LMM antithetic 7":       {0.77087809907570, 0.91120518033694, 0.87765563131290, 1.05129837098348, 0.99364088841854, 0.79180688793651},
	"LMM plain 0":            {0.75302433934045, 0.91686183315883, 1.12492072452079, 1.03214998913587, 0.98291493260510, 0.87245831809847},
	"LMM plain 7":            {0.77087809907570, 0.93635069619388, 0.87765563131290, 1.03389888814942, 0.99364088841854, 0.72563007618786},
	"LMM3 sobol 0":           {0.79412866171133, 0.88519954592699, 0.95189572085998, 1.03877024524030, 0.98291493260510, 0.66352747730598},
	"LMM3 sobol 7":           {0.74976138795782, 0.91020170865165, 1.33832805894903, 1.03724575142600, 0.99364088841854, 0.86890363779434},
	"LMM3 antithetic 0":      {0.75465583720233, 0.92088392236169, 1.12492072452079, 1.04198710260544, 0.98291493260510, 0.82514878451249},
	"LMM3 antithetic 7":      {0.77252758638567, 0.90708985938834, 0.87765563131290, 1.05314600323899, 0.99364088841854, 0.79180688793651},
	"LMM3 plain 0":           {0.75465583720233, 0.91244157179646, 1.12492072452079, 1.03276828382163, 0.98291493260510, 0.87245831809847},
	"LMM3 plain 7":           {0.77252758638567, 0.94575965266824, 0.87765563131290, 1.04171145953733, 0.99364088841854, 0.72563007618786},
}

// Nor must these, from a later batch, block and year.
func TestLaterDrawsArePinned(t *testing.T) {
	for method, want := range map[Method][2]float64{
		Sobol:      {0.1807640668766, 1.024109250357},
		Antithetic: {0.04805262460489, 1.297774719986},
		Plain:      {0.2155196901758, 1.151312390769},
	} {
		g := usual()
		g.Sampling.Method = method
		d := must(must(g.Open(usualRequest(t))).Read(3, 16)).Dates[50]
		near(t, string(method)+" deflator", d.Deflator[5], want[0], 1e-11)
		near(t, string(method)+" return", d.Returns[1][5], want[1], 1e-11)
	}
}
