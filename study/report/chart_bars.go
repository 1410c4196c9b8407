package report

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A bar runs from one value to another, with a label at its left and its figure at its right.
type bar struct {
	label, figure string
	from, to      float64
	total         bool // it starts at the axis, and is no step
	colour        color.Color
}

// A barChart draws bars from the top down: a waterfall, if each starts where the last ended.
type barChart struct {
	title, axis string
	bars        []bar
	good        bool // a rise is good news, and is drawn in green
	zoom        bool // the axis need not start at 0, so totals are drawn as marks
}

// step adds a bar that starts where the last one ended.
func (c *barChart) step(label string, size float64, figure cell) {
	var from float64
	if n := len(c.bars); n > 0 {
		from = c.bars[n-1].to
	}
	c.bars = append(c.bars, bar{label: label, figure: figure.String(), from: from, to: from + size})
}

func (c *barChart) total(label string, value float64, figure cell) {
	c.bars = append(c.bars, bar{label: label, figure: figure.String(), to: value, total: true, colour: blue})
}

// gap adds a bar from 0.
func (c *barChart) gap(label string, size float64, figure cell) {
	c.bars = append(c.bars, bar{label: label, figure: figure.String(), to: size})
}

func (c cell) String() string {
	if c.err == "" {
		return c.figure
	}
	return c.figure + " ± " + c.err
}

func (c barChart) chart() Chart {
	const margins, each = 60, 15
	return Chart{Title: c.title, height: vg.Length(margins + each*len(c.bars)), fill: func(p *plot.Plot) {
		var ticks plot.ConstantTicks
		for i, b := range c.bars {
			ticks = append(ticks, plot.Tick{Value: -float64(i), Label: short(b.label, 44)})
		}
		p.X.Label.Text, p.Y.Tick.Marker, p.Y.Tick.Length, p.Y.Width = c.axis, ticks, 0, 0
		p.Y.Padding = 5
		p.Add(grid(true), c)
	}}
}

// DataRange implements plot.DataRanger. It leaves room for the figures.
func (c barChart) DataRange() (xmin, xmax, ymin, ymax float64) {
	xmin, xmax = math.Inf(1), math.Inf(-1)
	for _, b := range c.bars {
		if b.figure == none.figure {
			continue
		}
		if b.total && c.zoom {
			b.from = b.to
		}
		xmin, xmax = min(xmin, b.from, b.to), max(xmax, b.from, b.to)
	}
	span := xmax - xmin
	if !(span >= 0 && span < math.MaxFloat64/2) {
		return 0, 1, 0.4 - float64(len(c.bars)), 0.6
	}
	if span < noise {
		span = 1
	}
	if c.zoom {
		xmin -= 0.1 * span
	}
	return xmin, xmax + 0.36*span, 0.4 - float64(len(c.bars)), 0.6
}

// Plot implements plot.Plotter.
func (c barChart) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	style := p.Y.Tick.Label
	style.XAlign, style.YAlign, style.Color = draw.XLeft, draw.YCenter, color.Black
	for i, b := range c.bars {
		left, right := x(min(b.from, b.to)), x(max(b.from, b.to))
		if b.total && c.zoom {
			left, right = x(b.to)-1.5, x(b.to)+1.5
		}
		switch {
		case b.figure == none.figure: // only the word is drawn
			left, right, b.colour = canvas.Min.X, canvas.Min.X, color.Transparent
		case b.colour != nil:
		case (b.to >= b.from) != c.good:
			b.colour = orange
		default:
			b.colour = green
		}
		top, bottom := y(0.36-float64(i)), y(-0.36-float64(i))
		canvas.FillPolygon(b.colour, canvas.ClipPolygonX([]vg.Point{{X: left, Y: top}, {X: right + 0.3, Y: top}, {X: right + 0.3, Y: bottom}, {X: left, Y: bottom}}))
		canvas.FillText(style, vg.Point{X: right + 4, Y: y(-float64(i))}, b.figure)
	}
}
