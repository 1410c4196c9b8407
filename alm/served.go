package alm

import (
	"context"
	"fmt"

	"github.com/solvency/solvency/risk"
)

// RatesServed returns the mean net rate served (taux servi) to each set of groups in years
// 1, 2, ... of the central case. Groups are positions in [Model.Insurer]. Within a scenario
// they are weighted by their euro reserves at the close, and rates are kept within ±25%.
// A set's list stops early if it has no reserves left. The means are risk-neutral, not forecasts.
func (m *Model) RatesServed(ctx context.Context, years int, sets ...[]int) ([][]risk.Estimate, error) {
	if years < 1 || years > maxYears {
		return nil, fmt.Errorf("alm: got %d years of rates served, want 1 to %d", years, maxYears)
	}
	s := servedSums{setsOf: make([][]int, len(m.insurer.Groups))}
	for k, set := range sets {
		for _, group := range set {
			if group < 0 || group >= len(s.setsOf) {
				return nil, fmt.Errorf("alm: no group %d: want 0 to %d", group, len(s.setsOf)-1)
			}
			s.setsOf[group] = append(s.setsOf[group], k)
		}
	}
	s.sets, s.cells = len(sets), make([]servedCell, years*len(sets))
	for i := range s.cells {
		s.cells[i].rates, s.cells[i].counts = make([]float64, m.Batches()), make([]float64, m.Batches())
	}
	m, err := m.unmerged()
	if err != nil {
		return nil, err
	}
	if err := s.run(ctx, m, years); err != nil {
		return nil, err
	}
	rates := make([][]risk.Estimate, len(sets))
	for i, c := range s.cells {
		if year, set := i/len(sets), i%len(sets); len(rates[set]) == year && sum(c.counts) > 0 {
			if !finite(sum(c.rates)) {
				return nil, fmt.Errorf("alm: the rates served in year %d are not finite: look for an invalid or exploding scenario", year+1)
			}
			rates[set] = append(rates[set], quotient(risk.Mean(c.rates, m.facts.Batches), risk.Mean(c.counts, m.facts.Batches)))
		}
	}
	return rates, nil
}

type servedSums struct {
	sets   int
	setsOf [][]int      // by group
	cells  []servedCell // by year, then set
}

// A servedCell is one set in one year.
type servedCell struct {
	interest, reserves lanes     // of the current block
	rates, counts      []float64 // by batch, over the scenarios with reserves
}

func (s *servedSums) run(ctx context.Context, m *Model, years int) error {
	w, err := m.newWork([]risk.Shock{{}})
	if err != nil {
		return err
	}
	reader, err := m.open(w.shocked[0].market)
	if err != nil {
		return err
	}
	e := new(economy)
	var projections []*projection
	for _, shocked := range w.shocked {
		p := m.newProjection(shocked.fund)
		p.shocked, p.economy, p.tally = shocked, e, shocked.newTally()
		projections = append(projections, p)
	}
	for batch, size := range m.facts.Batches {
		for first := 0; first < size; first += width {
			if err := e.read(m, reader, batch, first); err != nil {
				return err
			}
			for _, p := range projections {
				if err := s.project(ctx, p, years); err != nil {
					return err
				}
			}
			for i := range s.cells {
				s.cells[i].closeBlock(batch, e.Count)
			}
		}
	}
	return nil
}

func (s *servedSums) project(ctx context.Context, p *projection, years int) error {
	if err := p.open(); err != nil {
		return err
	}
	points := make([]PointYear, len(p.fund.assumptions))
	for p.now < min(years, p.fund.horizon) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.year(); err != nil {
			return err
		}
		cells := s.cells[(p.now-1)*s.sets:]
		for lane := range p.economy.Count {
			p.observe(lane, points)
			for i := range points {
				for _, set := range s.setsOf[p.fund.firstGroup+i] {
					cells[set].interest[lane] += points[i].Euro * plausibleRate(points[i].ServedRate)
					cells[set].reserves[lane] += points[i].Euro
				}
			}
		}
	}
	return nil
}

func (c *servedCell) closeBlock(batch, scenarios int) {
	for lane, reserves := range c.reserves[:scenarios] {
		if reserves != 0 {
			c.rates[batch] += c.interest[lane] / reserves
			c.counts[batch]++
		}
	}
	c.interest, c.reserves = lanes{}, lanes{}
}
