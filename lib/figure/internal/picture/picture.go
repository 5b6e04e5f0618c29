// Package picture draws scenes on gonum/plot's canvases, as PNG, SVG or PDF.
// Pictures are dark on white, so they read the same on any page.
package picture

import (
	"bytes"
	"html"
	"image/png"
	"math"
	"regexp"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/slowfirst/boarding/lib/figure/internal/scene"
)

// A Picture is a drawing that has been laid out.
type Picture struct {
	Width, Height float64
	description   string
	paint         func(pen)
}

// Row lays out drawings that are to stand two abreast, with their axes level.
func Row(drawings ...scene.Drawing) []Picture {
	pictures := make([]Picture, len(drawings))
	for i, drawing := range drawings {
		var p Picture
		switch d := drawing.(type) {
		case *scene.Plot:
			width, top := 680.0, 0.0
			if len(drawings) > 1 {
				width = 440
			} else if d.Aspect > 0.7 {
				width = 490
			}
			if neighbour, ok := drawings[min(i^1, len(drawings)-1)].(*scene.Plot); ok {
				top = heading(neighbour.Title, neighbour.Legend, width).height
			}
			p = layOutPlot(d, width, top)
		case *scene.Film:
			p = layOutFilm(d)
		}
		p.Width, p.Height, p.description = math.Ceil(p.Width), math.Ceil(p.Height), drawing.Description()
		pictures[i] = p
		if i%2 == 1 {
			height := max(p.Height, pictures[i-1].Height)
			pictures[i-1].Height, pictures[i].Height = height, height
		}
	}
	return pictures
}

// Tile joins pictures, two to a row.
func Tile(pictures []Picture) Picture {
	var whole Picture
	corners := make([]scene.XY, len(pictures))
	for i, p := range pictures {
		corners[i] = scene.XY{Y: whole.Height}
		if i%2 == 1 {
			corners[i] = scene.XY{X: pictures[i-1].Width, Y: corners[i-1].Y}
		}
		whole.Width = max(whole.Width, corners[i].X+p.Width)
		whole.Height = max(whole.Height, corners[i].Y+p.Height)
	}
	whole.paint = func(pen pen) {
		for i, p := range pictures {
			p.paint(pen.from(corners[i].X, corners[i].Y))
		}
	}
	return whole
}

func (p Picture) draw(canvas vg.Canvas, format format) {
	pen := pen{canvas: canvas, top: p.Height, format: format}
	pen.fill(scene.White, 1, scene.Box(0, 0, p.Width, p.Height)...)
	p.paint(pen)
}

// PNG has that many dots to a pixel, and a palette to keep it small.
func (p Picture) PNG(dots int) ([]byte, error) {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(p.Width), vg.Length(p.Height)), vgimg.UseDPI(72*dots))
	p.draw(canvas, asPNG)
	var out bytes.Buffer
	err := png.Encode(&out, paletted(canvas.Image()))
	return out.Bytes(), err
}

// SVG is one svg element, which can be a file or part of a page.
func (p Picture) SVG() ([]byte, error) {
	canvas := vgsvg.New(vg.Length(p.Width), vg.Length(p.Height))
	p.draw(canvas, asSVG)
	var out strings.Builder
	if _, err := canvas.WriteTo(&out); err != nil {
		return nil, err
	}
	_, element, _ := strings.Cut(out.String(), "<svg ")
	attributes, body, _ := strings.Cut(element, ">")
	// Verdana has nearly the widths of DejaVu Sans, for readers who lack that.
	body = strings.ReplaceAll(body, `"font-family:DejaVu Sans;font-variant:none;`, `"`)
	return []byte(`<svg role="img" style="max-width:100%;height:auto" stroke-linejoin="round" font-family="DejaVu Sans,Verdana,sans-serif" ` +
		strings.ReplaceAll(attributes, `pt"`, `"`) + "><title>" + html.EscapeString(p.description) + "</title>" + body), nil
}

// PDF has its text as outlines, because vgpdf's fonts stop at Latin-1.
func (p Picture) PDF() ([]byte, error) {
	canvas := vgpdf.New(vg.Length(p.Width), vg.Length(p.Height))
	p.draw(canvas, asPDF)
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	// Blanking the dates makes the file reproducible and keeps its offsets.
	dates := regexp.MustCompile(`/(Creation|Mod)Date \(D:\d+\)`)
	return dates.ReplaceAllFunc(out.Bytes(), func(date []byte) []byte { return bytes.Repeat([]byte(" "), len(date)) }), err
}
