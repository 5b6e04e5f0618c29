package picture

import (
	"math"

	"github.com/slowfirst/boarding/lib/figure/internal/scene"
)

// A page stacks blocks from the top down, so none can cover another.
type page struct {
	width, height float64
	blocks        []func(pen)
}

// heading starts a page with its title and legend.
func heading(title string, keys []scene.Key, width float64) *page {
	g := &page{width: width, height: margin}
	g.paragraph(titleFace, title)
	g.legend(keys)
	return g
}

// add appends a block, whose pen has its origin at the block's top left.
func (g *page) add(height float64, paint func(pen)) {
	top := g.height
	g.blocks = append(g.blocks, func(p pen) { paint(p.from(0, top)) })
	g.height = math.Ceil(top + height)
}

func (g *page) skip(height float64) { g.height += height }

func (g *page) picture() Picture {
	return Picture{Width: g.width, Height: g.height + margin/2, paint: func(p pen) {
		for _, paint := range g.blocks {
			paint(p)
		}
	}}
}

func (g *page) paragraph(f face, text string) { g.text(f, text, margin, g.width-margin, alignLeft) }

func (g *page) text(f face, text string, left, right, align float64) {
	if lines := f.wrap(text, right-left); lines != nil {
		g.add(f.height(lines)+4, func(p pen) { p.write(f, left+align*(right-left), f.height(lines)/2, align, lines...) })
	}
}

// legend flows the keys over as many rows as they need.
func (g *page) legend(keys []scene.Key) {
	const swatch, space = 30.0, 14.0
	f := face{size: 11, color: scene.Ink}
	x, y, rowHeight := margin, 0.0, 0.0
	for _, key := range keys {
		lines := f.wrap(key.Name, g.width-2*margin-swatch)
		indent := swatch
		if key.Width == 0 {
			indent = 18
		}
		width := indent + f.width(lines...)
		if x > margin && x+width > g.width-margin {
			x, y, rowHeight = margin, y+rowHeight, 0
		}
		at := xy{X: x, Y: y + f.height(lines)/2}
		g.add(0, func(p pen) {
			p.from(at.X, at.Y).swatch(key.Style, indent-6)
			p.write(f, at.X+indent, at.Y, alignLeft, lines...)
		})
		x, rowHeight = x+width+space, max(rowHeight, f.height(lines)+2)
	}
	g.skip(y + rowHeight)
}

func (p pen) swatch(style scene.Style, width float64) {
	if style.Width > 0 {
		p.stroke(style, []xy{{}, {X: width}})
	}
	if style.Marker != 0 {
		p.marker(style, xy{X: width / 2})
	} else if style.Width == 0 {
		p.fill(style.Color, 1, scene.Box(0, -6, width, 6)...)
	}
}

// scale is a bar of colours with as many of its edges labelled as fit.
func (g *page) scale(s *scene.Scale, left, right float64) {
	g.skip(4)
	g.text(face{size: 11, color: scene.Ink}, s.Label, left, right, alignCentre)
	widest := tickFace.width(s.Edges...)
	left, right = max(left, widest/2+2), min(right, g.width-widest/2-2)
	step := (right - left) / float64(len(s.Colors))
	g.add(30, func(p pen) {
		for i, color := range s.Colors {
			p.fill(color, 1, scene.Box(left+step*float64(i), 0, right, 10)...)
		}
		stride, first := stride(s.Edges, widest+6, step)
		for i := first; i < len(s.Edges); i += stride {
			x := left + step*float64(i)
			p.rule(muted, x, 10, x, 13)
			p.write(tickFace, x, 21, alignCentre, s.Edges[i])
		}
	})
}

// stride says which of evenly spaced labels to show so that they do not touch
// and zero is among them.
func stride(labels []string, room, step float64) (every, first int) {
	every = max(1, int(math.Ceil(room/step)))
	for i, label := range labels {
		if label == "0" || label == "0%" {
			first = i % every
		}
	}
	return every, first
}
