package report

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/solvency/solvency/risk"
	"github.com/solvency/solvency/study"
)

// A line is one series of a chart.
type line struct {
	name   string // empty: not in the legend
	points plotter.XYs
	bands  []band
	guide  bool // a level to compare with, dashed

	missing bool // a point has no ratio, and is left out
}

// A band is an area around a line, between two values at each of its points.
type band struct{ low, high []float64 }

// add appends a point, with a band of two standard errors either way.
func (l *line) add(x float64, y risk.Estimate) {
	if l.bands == nil {
		l.bands = make([]band, 1)
	}
	b := &l.bands[0]
	l.points, b.low, b.high = append(l.points, plotter.XY{X: x, Y: y.Value}), append(b.low, y.Value-2*y.StdErr), append(b.high, y.Value+2*y.StdErr)
}

// addRatio appends a closing's ratio, in percent, if it has one.
func (l *line) addRatio(x float64, o study.Outcome) {
	if noRatio(o) {
		l.missing = true
		return
	}
	l.add(x, o.Ratio.Scale(100))
}

// level returns a guide across the span of a line.
func level(name string, y float64, across line) line {
	guide := line{name: name, guide: true}
	for _, p := range across.points {
		guide.points = append(guide.points, plotter.XY{X: p.X, Y: y})
	}
	return guide
}

// A lineChart draws series over one axis.
type lineChart struct {
	title, x, y string
	lines       []line
	logarithmic bool     // the y axis, if every value is above 0
	names       []string // if set, they label x = 0, 1, 2, ...
}

func (c lineChart) chart() Chart {
	if slices.ContainsFunc(c.lines, func(l line) bool { return l.missing }) {
		c.title += " (none where there is no requirement)"
	}
	return Chart{Title: c.title, height: chartHeight, fill: c.fill}
}

func (c lineChart) fill(p *plot.Plot) {
	p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Legend.Left = c.x, c.y, true, true
	p.Add(grid(false))
	var named, series int
	for _, l := range c.lines {
		drawn, err := plotter.NewLine(l.points)
		if err != nil || len(l.points) == 0 { // a figure out of all range: the tables still show it
			continue
		}
		colour := grey
		if !l.guide {
			colour, series = palette[series%len(palette)], series+1
		}
		for _, b := range l.bands {
			if area := b.around(l.points); area != nil {
				shade := colour
				shade.A = 0x38
				area.Color, area.Width = shade, 0
				p.Add(area)
			}
		}
		if drawn.Color, drawn.Width = colour, 1.4; l.guide {
			drawn.Width, drawn.Dashes = 0.8, []vg.Length{4, 3}
		}
		if p.Add(drawn); len(l.points) == 1 {
			dot, _ := plotter.NewScatter(l.points) // NewLine has checked them
			p.Add(dot)
		}
		if l.name != "" {
			p.Legend.Add(short(l.name, 48), drawn)
			named++
		}
	}
	if span := p.Y.Max - p.Y.Min; c.logarithmic && p.Y.Min > 0 && p.Y.Max > 20*p.Y.Min {
		p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	} else if span >= 0 && span < noise {
		p.Y.Min, p.Y.Max = p.Y.Min-1, p.Y.Max+1
	} else if span > 0 { // room for the legend
		p.Y.Min, p.Y.Max = p.Y.Min-0.04*span, p.Y.Max+span*(0.04+0.065*float64(named))
	}
	if c.names != nil {
		var ticks plot.ConstantTicks
		for i := 0; i < len(c.names); i += 1 + len(c.names)/7 {
			ticks = append(ticks, plot.Tick{Value: float64(i), Label: short(c.names[i], 12)})
		}
		p.X.Tick.Marker = ticks
	} else if p.X.Max-p.X.Min < 5 && c.x == "year" {
		p.X.Tick.Marker = plot.TickerFunc(func(lo, hi float64) []plot.Tick {
			return roundTicks(math.Floor(lo), math.Floor(lo)+5)
		})
	}
}

// around returns the band's polygon, or nil if it has no area.
func (b band) around(points plotter.XYs) *plotter.Polygon {
	if slices.Equal(b.low, b.high) {
		return nil
	}
	ring := make(plotter.XYs, 2*len(points))
	for i, p := range points {
		ring[i], ring[len(ring)-1-i] = plotter.XY{X: p.X, Y: b.low[i]}, plotter.XY{X: p.X, Y: b.high[i]}
	}
	area, _ := plotter.NewPolygon(ring) // nil for a figure out of all range
	return area
}
