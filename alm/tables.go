package alm

import (
	"fmt"
	"math"
	"slices"
)

// TF0002 returns TF 00-02, the French regulatory table for contracts other than
// annuities, built by INSEE on the women of 2000-2002 (Code des assurances, A132-18).
// It is returned for either sex, and without age shifts.
func TF0002() MortalityTable {
	return MortalityTable{Name: "TF00-02", Survivors: []float64{
		100000, 99616, 99583, 99562, 99545, 99531, 99519, 99508, 99498, 99488,
		99478, 99467, 99456, 99444, 99431, 99415, 99395, 99371, 99342, 99309,
		99274, 99239, 99205, 99171, 99137, 99103, 99068, 99033, 98997, 98960,
		98921, 98879, 98833, 98782, 98725, 98662, 98593, 98518, 98435, 98343,
		98242, 98130, 98007, 97872, 97724, 97563, 97387, 97197, 96993, 96776,
		96546, 96304, 96049, 95778, 95489, 95180, 94851, 94501, 94131, 93741,
		93329, 92892, 92425, 91923, 91382, 90797, 90164, 89476, 88726, 87907,
		87010, 86024, 84941, 83751, 82442, 80998, 79402, 77633, 75671, 73496,
		71088, 68423, 65478, 62233, 58680, 54828, 50706, 46362, 41868, 37319,
		32821, 28469, 24328, 20444, 16860, 13618, 10750, 8277, 6204, 4516,
		3185, 2171, 1426, 900, 544, 314, 172, 89, 44, 20,
		9, 4, 1, 0,
	}}
}

// makeham holds the parameters of the force of mortality (A + B·c^x)·(1 - r)^(year - 2025).
type makeham struct {
	name    string
	a, b, c float64
	r       float64 // yearly improvement; 0 for a period table
}

// The parameters are model-chosen: a fit by least squares to death rates and annuity values.
var makehamFits = [...]makeham{
	{"TH00-02", 9.713e-4, 2.6205e-5, 1.103255, 0},
	{"TF00-02", 7.071e-4, 2.2532e-6, 1.129205, 0},
	{"TD88-90", 1.176e-3, 3.9741e-5, 1.100258, 0},
	{"TV88-90", 8.158e-4, 2.6242e-6, 1.130298, 0},
	{"TGH05", 5.121e-4, 3.3697e-7, 1.151335, 0.01681},
	{"TGF05", 1.219e-3, 6.6343e-8, 1.166442, 0.01851},
}

// Makeham returns an approximation to one of the French regulatory tables TH00-02,
// TF00-02, TD88-90, TV88-90, TGH05 or TGF05, under the name "Makeham " and that one.
// It is no regulatory table, and a result that rests on it carries a warning.
//
// Annuity values are within 3% up to age 85, but single death rates can be off by half or
// more. It suits demonstrations on savings and annuities, and not death covers or any filing.
func Makeham(name string) (MortalityTable, error) {
	const lastAge, firstGeneration, lastGeneration, baseYear = 120, 1900, 2030, 2025
	i := slices.IndexFunc(makehamFits[:], func(m makeham) bool { return m.name == name })
	if i < 0 {
		return MortalityTable{}, fmt.Errorf("alm: no approximation to table %q: want TH00-02, TF00-02, TD88-90, TV88-90, TGH05 or TGF05", name)
	}
	m := makehamFits[i]
	survivors := func(born int) []float64 {
		alive := []float64{100000}
		for x := range lastAge {
			hazard := (m.a + m.b*math.Pow(m.c, float64(x))*(m.c-1)/math.Log(m.c)) * math.Pow(1-m.r, float64(born+x-baseYear))
			alive = append(alive, alive[x]*math.Exp(-hazard))
		}
		return alive
	}
	table := MortalityTable{Name: "Makeham " + name, Approximate: true}
	if m.r == 0 {
		table.Survivors = survivors(baseYear)
		return table, nil
	}
	table.FirstGeneration = firstGeneration
	for born := firstGeneration; born <= lastGeneration; born++ {
		table.Generations = append(table.Generations, survivors(born))
	}
	return table, nil
}
