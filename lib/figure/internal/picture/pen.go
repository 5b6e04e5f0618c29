package picture

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"github.com/slowfirst/boarding/lib/figure/internal/scene"
)

type xy = scene.XY

const (
	muted     = "#59636e"
	gridColor = "#e6e8eb"
	axisColor = "#9aa1a9"
	margin    = 12.0
)

// A pen draws on a canvas in pixels from a top left corner.
type pen struct {
	canvas    vg.Canvas
	left, top float64
	format    format
}

type format int

const (
	asPNG format = iota
	asSVG
	asPDF
)

func (p pen) from(x, y float64) pen {
	p.left, p.top = p.left+x, p.top-y
	return p
}

func (p pen) point(x, y float64) vg.Point {
	return vg.Point{X: vg.Length(p.left + x), Y: vg.Length(p.top - y)}
}

func (p pen) path(closed bool, lines ...[]xy) (path vg.Path) {
	for _, line := range lines {
		if len(line) < 2 {
			continue
		}
		path.Move(p.point(line[0].X, line[0].Y))
		for _, at := range line[1:] {
			path.Line(p.point(at.X, at.Y))
		}
		if closed {
			path.Close()
		}
	}
	return path
}

func (p pen) fillPath(hex string, opacity float64, path vg.Path) {
	if len(path) == 0 {
		return
	}
	c := scene.RGB(hex)
	c.A = uint8(255 * opacity)
	if p.format == asPDF {
		p.canvas.SetColor(color.RGBA(c)) // vgpdf wants channels that are not premultiplied
	} else {
		p.canvas.SetColor(c)
	}
	p.canvas.Fill(path)
}

func (p pen) fill(color string, opacity float64, rings ...[]xy) {
	p.fillPath(color, opacity, p.path(true, rings...))
}

func (p pen) stroke(style scene.Style, lines ...[]xy) {
	path := p.path(false, lines...)
	if len(path) == 0 {
		return
	}
	var dash []vg.Length
	for _, length := range style.Dash {
		dash = append(dash, vg.Length(length))
	}
	p.canvas.SetColor(scene.RGB(style.Color))
	p.canvas.SetLineWidth(vg.Length(style.Width))
	p.canvas.SetLineDash(dash, 0)
	p.canvas.Stroke(path)
}

func (p pen) rule(color string, x0, y0, x1, y1 float64) {
	p.stroke(scene.Style{Color: color, Width: 1}, []xy{{X: x0, Y: y0}, {X: x1, Y: y1}})
}

// disc is made of Bézier curves, as the canvases disagree about arcs.
func (p pen) disc(color string, at xy, radius float64) {
	const handle = 0.5523
	var path vg.Path
	dx, dy := radius, 0.0
	path.Move(p.point(at.X+dx, at.Y))
	for range 4 {
		nx, ny := -dy, dx
		path.CubeTo(p.point(at.X+dx+handle*nx, at.Y+dy+handle*ny), p.point(at.X+nx+handle*dx, at.Y+ny+handle*dy), p.point(at.X+nx, at.Y+ny))
		dx, dy = nx, ny
	}
	p.fillPath(color, 1, path)
}

func (p pen) marker(style scene.Style, at xy) {
	if style.Marker == scene.Circle {
		p.disc(style.Color, at, style.Size/2)
		return
	}
	corners := style.Marker.Corners()
	for i, c := range corners {
		corners[i] = xy{X: at.X + c.X*style.Size/2, Y: at.Y + c.Y*style.Size/2}
	}
	p.fill(style.Color, 1, corners)
}

// arrow stops short of both ends, to clear the markers there.
func (p pen) arrow(style scene.Style, tail, head xy) {
	length := math.Hypot(head.X-tail.X, head.Y-tail.Y)
	if length < style.Size+8 {
		return
	}
	dx, dy := (head.X-tail.X)/length, (head.Y-tail.Y)/length
	back := func(along, across float64) xy {
		return xy{X: head.X - along*dx + across*dy, Y: head.Y - along*dy - across*dx}
	}
	gap := style.Size / 2
	p.stroke(style, []xy{back(length-gap, 0), back(gap+7, 0)})
	p.fill(style.Color, 1, []xy{back(gap, 0), back(gap+8, 3.5), back(gap+8, -3.5)})
}
