package picture

import (
	"slices"

	"github.com/slowfirst/boarding/lib/figure/internal/scene"
)

// layOutFilm makes a strip of evenly chosen frames, the first and last among them.
func layOutFilm(film *scene.Film) Picture {
	const mostFrames, fullWidth = 6, 900
	columns := max(1, min(2, int(fullWidth/film.Width)))
	g := heading(film.Title, film.Legend, max(float64(columns)*(film.Width+margin)+margin, 360))
	g.skip(4)
	shown := min(len(film.Frames), mostFrames)
	for i := range shown {
		frame := film.Frames[i*(len(film.Frames)-1)/max(shown-1, 1)]
		g.add(0, func(p pen) {
			p = p.from(margin+float64(i%columns)*(film.Width+margin), 0)
			p.write(face{size: 11, color: scene.Ink}, 0, 10, alignLeft, frame.Caption)
			p.from(0, 18).frame(film, frame)
		})
		if i%columns == columns-1 || i == shown-1 {
			g.skip(film.Height + 26)
		}
	}
	g.paragraph(noteFace, film.Note)
	return g.picture()
}

func (p pen) frame(film *scene.Film, frame scene.Frame) {
	p.fill("#f1f2f4", 1, scene.Box(film.Cabin[0], film.Cabin[1], film.Cabin[2], film.Cabin[3])...)
	half := film.SeatSize / 2
	for _, seat := range film.Seats {
		p.fill("#d9dce0", 1, scene.Box(seat.X-half, seat.Y-half, seat.X+half, seat.Y+half)...)
	}
	for i, x := range film.RowsX {
		p.write(noteFace, x, film.RowsY, alignCentre, scene.Number(float64(i+1), 9, false))
	}
	for i, pose := range slices.Backward(frame.Poses) {
		person, at := film.People[i], xy{X: pose[0], Y: pose[1]}
		text := face{size: 1.1 * film.Radius, color: person.Text}
		switch pose[2] {
		case scene.Hidden:
			continue
		case scene.Waiting:
			p.disc(person.Color, at, film.Radius)
			p.disc(scene.White, at, 0.82*film.Radius)
			text.color = scene.Ink
		case scene.Clearing, scene.Seated:
			p.disc(person.Color, at, film.Radius)
		}
		p.write(text, at.X, at.Y, alignCentre, person.Label)
	}
}
