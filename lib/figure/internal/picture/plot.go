package picture

import (
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/slowfirst/boarding/lib/figure/internal/scene"
)

// An area is the rectangle between a plot's axes.
type area struct {
	*scene.Plot
	width, height float64
}

// layOutPlot starts the axes no higher than top.
func layOutPlot(plot *scene.Plot, width, top float64) Picture {
	g := heading(plot.Title, plot.Legend, width)
	g.height = max(g.height, top) + 10

	yFace, beside := tickFace, 0.0
	if plot.Y.Named {
		yFace.color = scene.Ink
	}
	for _, tick := range plot.Beside {
		beside = max(beside, tickFace.width(tick.Label))
	}
	yTicks, yWidth, yHeight := wrapTicks(plot.Y, yFace, 0.36*width)
	a := area{Plot: plot, height: plot.Height}
	if a.height == 0 {
		a.height = math.Round(plot.Aspect * (width - 90))
	}
	if plot.Y.Named {
		a.height = max(a.height, (yHeight+6)*float64(len(yTicks)))
	}
	yLabel := labelFace.wrap(plot.Y.Label, a.height)
	left := math.Round(margin + labelFace.height(yLabel) + 4 + yWidth + 7)
	a.width = max(math.Round(width-left-margin-beside-10), 60)

	xRoom := width
	if plot.X.Named {
		xRoom = max(a.width/float64(len(plot.X.Ticks))-4, 44)
	}
	xTicks, xWidth, xHeight := wrapTicks(plot.X, tickFace, xRoom)
	g.add(a.height+xHeight+10, func(p pen) {
		p.writeUpwards(labelFace, margin+labelFace.height(yLabel)/2, a.height/2, yLabel...)
		p = p.from(left, 0)
		a.paint(p)
		for i, tick := range plot.Y.Ticks {
			p.write(yFace, -7, a.y(tick.At), alignRight, yTicks[i]...)
		}
		for _, tick := range plot.Beside {
			p.write(tickFace, a.width+10+beside, a.y(tick.At), alignRight, tick.Label)
		}
		free := math.Inf(-1)
		for i, tick := range plot.X.Ticks {
			if x := a.x(tick.At); x >= free {
				x = min(x, width-left-tickFace.width(xTicks[i]...)/2-1)
				p.write(tickFace, x, a.height+6+tickFace.height(xTicks[i])/2, alignCentre, xTicks[i]...)
				free = x + xWidth + 3
			}
		}
	})
	g.text(labelFace, plot.X.Label, left, left+a.width, alignCentre)
	if plot.Scale != nil {
		g.scale(plot.Scale, left, left+a.width)
	}
	g.paragraph(noteFace, strings.Join(plot.Notes, " "))
	return g.picture()
}

func wrapTicks(axis scene.Axis, f face, room float64) (ticks [][]string, width, height float64) {
	for _, tick := range axis.Ticks {
		lines := f.wrap(tick.Label, room)
		ticks = append(ticks, lines)
		width, height = max(width, f.width(lines...)), max(height, f.height(lines))
	}
	return ticks, width, height
}

// Far points are drawn in, as clipping loses all precision on them.
func (a area) x(v float64) float64 { return a.width * min(max(a.X.Share(v), -1e6), 1e6) }
func (a area) y(v float64) float64 { return a.height * (1 - min(max(a.Y.Share(v), -1e6), 1e6)) }
func (a area) place(p xy) xy       { return xy{X: a.x(p.X), Y: a.y(p.Y)} }

func (a area) holds(p xy) bool {
	return p.X > -0.5 && p.X < a.width+0.5 && p.Y > -0.5 && p.Y < a.height+0.5
}

func (a area) paint(p pen) {
	if !a.X.Named {
		for _, tick := range a.X.Ticks {
			p.rule(gridColor, a.x(tick.At), 0, a.x(tick.At), a.height)
			p.rule(axisColor, a.x(tick.At), a.height, a.x(tick.At), a.height+4)
		}
	}
	if !a.Y.Named {
		for _, tick := range a.Y.Ticks {
			p.rule(gridColor, 0, a.y(tick.At), a.width, a.y(tick.At))
			p.rule(axisColor, -4, a.y(tick.At), 0, a.y(tick.At))
		}
	}
	for _, shape := range a.Shapes {
		var rings [][]xy
		for _, ring := range shape.Rings {
			rings = append(rings, a.clip(ring, true)...)
		}
		p.fill(shape.Color, shape.Opacity, rings...)
		for _, ring := range rings {
			if shape.Edge != "" && len(ring) > 0 {
				p.stroke(scene.Style{Color: shape.Edge, Width: 0.8}, append(ring, ring[0]))
			}
		}
	}
	if !a.X.Named {
		p.rule(axisColor, 0, a.height, a.width, a.height)
	}
	if !a.Y.Named {
		p.rule(axisColor, 0, 0, 0, a.height)
	}
	for _, series := range a.Series {
		a.series(p, series)
	}
	for _, label := range a.Labels {
		a.label(p, label)
	}
}

// clip places a line or ring in the area and cuts off what lies outside.
func (a area) clip(line []xy, ring bool) (parts [][]xy) {
	points := make([]vg.Point, len(line))
	for i, at := range line {
		points[i] = vg.Point{X: vg.Length(a.x(at.X)), Y: vg.Length(a.y(at.Y))}
	}
	bounds := draw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: vg.Length(a.width), Y: vg.Length(a.height)}}}
	var clipped [][]vg.Point
	if ring {
		clipped = append(clipped, bounds.ClipPolygonXY(points))
	} else {
		clipped = bounds.ClipLinesXY(points)
	}
	for _, points := range clipped {
		part := make([]xy, len(points))
		for i, at := range points {
			part[i] = xy{X: float64(at.X), Y: float64(at.Y)}
		}
		parts = append(parts, part)
	}
	return parts
}

func (a area) series(p pen, s scene.Series) {
	if s.Arrows {
		for i := 0; i < len(s.Points); i += 2 {
			if tail, head := a.place(s.Points[i]), a.place(s.Points[i+1]); a.holds(tail) && a.holds(head) {
				p.arrow(s.Style, tail, head)
			}
		}
		return
	}
	for _, run := range scene.Runs(s.Points) {
		if s.Width > 0 {
			p.stroke(s.Style, a.clip(run, false)...)
		}
		for _, at := range run {
			if at = a.place(at); s.Marker != 0 && a.holds(at) {
				p.marker(s.Style, at)
			}
		}
	}
}

func (a area) label(p pen, l scene.Label) {
	at := a.place(l.At)
	if !a.holds(at) {
		return
	}
	f, lines := face{size: l.Size, color: l.Color}, strings.Split(l.Text, "\n")
	if a.X.Named {
		// A cell's text shrinks to fit it.
		f.size *= min(1, (a.width/float64(len(a.X.Ticks))-6)/f.width(lines...))
		if f.size < 5 {
			return
		}
	}
	w, h := f.width(lines...)/2, f.height(lines)/2
	x := min(max(at.X+float64(l.DX)*(w+scene.LabelGap), w), a.width-w)
	y := at.Y - float64(l.DY)*(h+scene.LabelGap-2)
	if l.Backed {
		p.fill(scene.White, 0.85, scene.Box(x-w-3, y-h, x+w+3, y+h)...)
	}
	p.write(f, x, y, alignCentre, lines...)
}
