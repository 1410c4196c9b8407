package report

import (
	"fmt"
	"html"
	"image/color"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Chart is one figure of a [Report].
type Chart struct {
	Title string

	height vg.Length
	fill   func(*plot.Plot)
}

// noise is the span below which figures differ only by rounding. A chart does not magnify it.
const noise = 1e-9

const chartWidth, chartHeight = 420, 250 // points

// Colours that stay apart for colour-blind readers, and in grey.
var (
	blue, orange, green = color.NRGBA{0x1f, 0x5f, 0x99, 0xff}, color.NRGBA{0xd9, 0x77, 0x1f, 0xff}, color.NRGBA{0x2a, 0x9d, 0x8f, 0xff}
	grey, faint         = color.NRGBA{0x5b, 0x66, 0x75, 0xff}, color.NRGBA{0xe3, 0xe8, 0xee, 0xff}
	palette             = []color.NRGBA{blue, orange, green, {0x8e, 0x4d, 0x9e, 0xff}, grey, {0xb5, 0x2b, 0x3a, 0xff}}
)

// SVG draws the chart as one svg element, which is also a valid file.
func (c Chart) SVG() string {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = short(c.Title, 80), sans(11), 8
	p.Legend.TextStyle.Font, p.Legend.Padding, p.Legend.XOffs = sans(8), 2, 4
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(8), sans(8)
		axis.Color, axis.Tick.Color, axis.Padding, axis.Tick.Length = grey, grey, 2, 3
		axis.Tick.Marker = plot.TickerFunc(roundTicks)
	}
	if c.fill != nil {
		c.fill(p)
	}
	canvas := vgsvg.New(chartWidth, max(c.height, 100))
	p.Draw(draw.Crop(draw.New(canvas), 2, -10, 2, -2))
	var text strings.Builder
	canvas.WriteTo(&text) // a Builder never fails
	svg := svgText.ReplaceAllStringFunc(text.String(), withLength)
	return strings.ReplaceAll(svg[strings.Index(svg, "<svg"):], "font-family:Liberation Sans", "font-family:Liberation Sans,Arial,sans-serif")
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// svgText matches the size and the words of a text element.
var svgText = regexp.MustCompile(`font-size:([0-9.]+)px[^>]*>([^<]*)</text>`)

// withLength holds a text to the width for which it was laid out. A reader's own font may be wider, and run into the bars.
func withLength(element string) string {
	found := svgText.FindStringSubmatch(element)
	size, _ := strconv.ParseFloat(found[1], 64) // the pattern has matched a number
	face := font.DefaultCache.Lookup(sans(vg.Length(size)), vg.Length(size))
	width := face.Width(html.UnescapeString(found[2]))
	return strings.Replace(element, ">", fmt.Sprintf(` textLength="%.1f" lengthAdjust="spacingAndGlyphs">`, width), 1)
}

// short returns a user's text on one line of at most n characters.
func short(text string, n int) string {
	if runes := []rune(printable(text)); len(runes) > n {
		return string(runes[:n-1]) + "…"
	}
	return printable(text)
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten, four to ten of them.
func roundTicks(lo, hi float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/4)))
	if !(step > 1e-12*max(math.Abs(lo), math.Abs(hi))) {
		return []plot.Tick{{Value: lo, Label: strconv.FormatFloat(lo, 'g', 4, 64)}}
	}
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > 10 {
			step *= factor
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for k := math.Ceil(lo/step - 1e-9); k*step <= hi+1e-9*step; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: grouped(k*step, decimals)})
	}
	return ticks
}

func grid(vertical bool) *plotter.Grid {
	g := plotter.NewGrid()
	if g.Horizontal.Color, g.Vertical.Color = faint, nil; vertical {
		g.Horizontal.Color, g.Vertical.Color = nil, faint
	}
	return g
}
