// Package scene describes a finished figure in terms that both the static
// picture and the interactive chart can draw, so that the two always agree.
// Sizes are in CSS pixels, and colours are "#rrggbb" or Ink.
package scene

import "math"

// Ink stands for the colour of text, which depends on the page's theme.
const Ink = "currentColor"

// Fixed colours for what lies on a coloured background.
const (
	Black = "#1f2328"
	White = "#ffffff"
)

// A Drawing is a *Plot or a *Film.
type Drawing interface {
	// Description stands in for the drawing where only text can show.
	Description() string
}

// A Plot is a chart on two axes. Shapes lie under series, and labels on top.
type Plot struct {
	Title  string
	Notes  []string
	X, Y   Axis
	Beside []Tick  // text to the right of the plotting area, at heights on Y
	Height float64 // of the plotting area; 0 leaves it to Aspect
	Aspect float64 // height of the plotting area over its width
	Shapes []Shape
	Series []Series
	Labels []Label
	Legend []Key
	Scale  *Scale
	Probe  *Probe
}

// Description is the title and what the axes show.
func (p *Plot) Description() string {
	switch {
	case p.Title != "":
		return p.Title
	case p.Y.Label != "":
		return p.Y.Label + " against " + p.X.Label
	}
	return "chart"
}

// An XY is a point on the axes.
type XY struct{ X, Y float64 }

// Gap breaks a line.
var Gap = XY{math.NaN(), math.NaN()}

// IsGap reports whether p is no point.
func (p XY) IsGap() bool { return math.IsNaN(p.X) || math.IsNaN(p.Y) }

// A Style is the look of a line and its points.
type Style struct {
	Color  string
	Width  float64   // of the line; 0 for none
	Dash   []float64 // lengths of dashes and spaces
	Marker Marker
	Size   float64 // of the marker
}

// A Series is a line, a set of points, or both.
type Series struct {
	Style
	Name   string // ties it to a Key
	Points []XY
	Tips   []string // for each point, what a tooltip says in place of its y
	Quiet  bool     // has no tooltips
	Arrows bool     // Points holds the tail and head of each arrow
}

// A Shape is a filled area. Its holes wind the other way round.
type Shape struct {
	Name    string // ties it to a Key
	Color   string
	Opacity float64
	Edge    string // the colour of its outline, if it has one
	Rings   [][]XY
	Tip     string
}

// Box returns the outline of a rectangle.
func Box(x0, y0, x1, y1 float64) [][]XY {
	return [][]XY{{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}}
}

// A Label is text at a point.
type Label struct {
	Name   string // ties it to a Key
	At     XY
	Text   string
	Color  string
	Size   float64
	DX, DY int  // the side of the point that it stands on: -1, 0 or 1; DY = 1 is above
	Backed bool // on a white patch
}

// LabelGap is the distance between a point and a label beside it.
const LabelGap = 7

// A Key is an entry of the legend. With neither line nor marker it is a patch.
type Key struct {
	Style
	Name string
}

// A Scale explains bands of colour. It has one more edge than colours.
type Scale struct {
	Label  string
	Colors []string
	Edges  []string
}

// A Probe holds a map's values for tooltips: Values[j*len(Xs)+i] is at (Xs[i], Ys[j]).
type Probe struct {
	Xs, Ys []float64
	Values []string
}

// A Marker is the shape of a point. Zero is none.
type Marker int

// Circle is the first shape.
const Circle Marker = 1

// Markers is the number of shapes.
const Markers = 6

// Corners outlines a marker of size 2 about the origin, y down. A circle has none.
func (m Marker) Corners() []XY {
	return [Markers + 1][]XY{
		2: {{-.9, -.9}, {.9, -.9}, {.9, .9}, {-.9, .9}},
		3: {{0, -1.2}, {1.2, 1}, {-1.2, 1}},
		4: {{0, -1.3}, {1.3, 0}, {0, 1.3}, {-1.3, 0}},
		5: {{0, 1.2}, {-1.2, -1}, {1.2, -1}},
		6: {{0, -1.4}, {.4, -.4}, {1.4, 0}, {.4, .4}, {0, 1.4}, {-.4, .4}, {-1.4, 0}, {-.4, -.4}},
	}[m]
}
