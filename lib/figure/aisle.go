package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/slowfirst/boarding/lib/figure/internal/scene"
	"github.com/slowfirst/boarding/lib/sim"
)

const (
	mostAboard = 120
	mostRows   = 30
	mostSeats  = 10
)

// An Animation has a time slider and a play button. Its static picture is a
// strip of up to six frames.
type Animation struct {
	base
	film *scene.Film
}

// Aisle animates a boarding from above, with a frame for each time that someone
// sits down. Passengers show their row, and are coloured by group or, if there is
// only one, by wave-front as in [Waves]. The limits are 120 passengers, 30 rows
// and 10 seats a row; it reads best with a few dozen passengers.
func Aisle(b sim.Boarding) *Animation {
	a := &Animation{base: base{title: "Boarding, step by step", err: checkBoarding(b)}}
	if len(b.Queue) > mostAboard || b.Rows > mostRows || b.Seats > mostSeats {
		a.fail("Aisle shows at most %d passengers, %d rows and %d seats a row, not %d, %d and %d",
			mostAboard, mostRows, mostSeats, len(b.Queue), b.Rows, b.Seats)
	}
	if a.err == nil {
		a.film, a.err = shoot(b)
	}
	return a
}

// Title replaces the usual title.
func (a *Animation) Title(title string) *Animation { a.title = scene.Clean(title); return a }

// Save writes the animation as .html, or its strip of frames as .svg, .png or .pdf.
func (a *Animation) Save(path string) error { return save(a, path) }

func (a *Animation) drawing() (scene.Drawing, error) {
	if a.film == nil {
		a.fail("the animation must come from Aisle")
		return nil, a.err
	}
	film := *a.film
	film.Title = a.title
	return &film, nil
}

// A cabin places rows and seats in a film's pixels.
type cabin struct {
	first, pitch float64 // the leftmost position in view, and pixels to a row
	aisle, seat  float64 // the aisle's height, and pixels to a seat
}

func (c cabin) x(position float64) float64 { return math.Round(10*(position-c.first)*c.pitch) / 10 }

// y counts seats from the aisle outwards, above and below it by turns.
func (c cabin) y(seat int) float64 {
	return math.Round(c.aisle + float64(2*(seat%2)-1)*(float64(seat/2)+1.15)*c.seat)
}

func shoot(b sim.Boarding) (*scene.Film, error) {
	seatOf, err := assignSeats(b)
	if err != nil {
		return nil, err
	}
	const narrow, wide, smallestRadius, inView = 440.0, 860.0, 7.5, 9
	rows, spacing := float64(b.Rows), b.Congestion/float64(b.Seats)
	// The view takes in the head of the queue, and is narrow enough for two
	// frames abreast if that leaves the discs legible.
	c := cabin{first: max(min(slices.Min(b.Aisle(0)), 1), 1-min(inView*spacing, 8)) - 0.3*max(0, 1-4*spacing) - 0.7}
	length := rows + 0.7 - c.first
	c.pitch = min(narrow/length, 70)
	if c.pitch < 2*smallestRadius/min(max(spacing, 0.2), 0.7) {
		c.pitch = min(wide/length, 90)
	}
	radius := math.Round(10*min(max(0.48*spacing*c.pitch, smallestRadius), 0.38*c.pitch, 13)) / 10
	c.seat = math.Round(2*radius + 7)
	c.aisle = 4 + (float64((b.Seats+1)/2)+0.65)*c.seat
	bottom := math.Round(c.aisle + (float64(b.Seats/2)+0.65)*c.seat + 4)

	film := &scene.Film{
		Width: c.x(rows + 0.7), Height: bottom + 16, Cabin: [4]float64{c.x(0.45), 0, c.x(rows + 0.55), bottom},
		Radius: radius, SeatSize: c.seat - 3, RowsY: bottom + 9,
		Note: "Numbers are rows. An open circle waits; a filled one in the aisle is at its row, and sits down when its time is up.",
	}
	if spacing*c.pitch < radius {
		film.Note += " Circles in a stack stand closer than they are drawn."
	}
	for row := 1.0; row <= rows; row++ {
		film.RowsX = append(film.RowsX, c.x(row))
		for seat := range b.Seats {
			film.Seats = append(film.Seats, scene.XY{X: c.x(row), Y: c.y(seat)})
		}
	}
	classOf, keys := groups(b)
	if len(keys) == 1 {
		classOf, keys = waves(b)
	}
	film.Legend = keys
	for i, p := range b.Queue {
		color := keys[classOf[i]].Color
		film.People = append(film.People, scene.Person{Label: strconv.Itoa(p.Row), Color: color, Text: scene.TextOn(color)})
	}
	for _, t := range moments(b) {
		film.Frames = append(film.Frames, c.frame(b, t, seatOf, radius))
	}
	return film, nil
}

// moments lists 0 and each time that someone sits, merging those that only rounding parts.
func moments(b sim.Boarding) []float64 {
	times := slices.Sorted(slices.Values(append([]float64{0}, b.Seated...)))
	slices.Reverse(times)
	times = slices.CompactFunc(times, func(s, t float64) bool { return math.Abs(s-t) <= 1e-12*b.Total })
	slices.Reverse(times)
	return times
}

func (c cabin) frame(b sim.Boarding, t float64, seatOf []int, radius float64) scene.Frame {
	var frame scene.Frame
	seated, hidden, ahead := 0, 0, math.Inf(1)
	for i, position := range b.Aisle(t) {
		pose := scene.Pose{c.x(position), math.Round(c.aisle), scene.Waiting}
		switch {
		case math.IsInf(position, 1):
			pose = scene.Pose{c.x(float64(b.Queue[i].Row)), c.y(seatOf[i]), scene.Seated}
			seated++
		case b.Start[i] <= t:
			pose[2] = scene.Clearing
			fallthrough
		default:
			// With little congestion, discs fan out so that none is wholly covered.
			pose[0] = min(pose[0], ahead-math.Round(0.6*radius))
			if ahead = pose[0]; ahead < radius {
				pose[0], pose[2] = -20, scene.Hidden
				hidden++
			}
		}
		frame.Poses = append(frame.Poses, pose)
	}
	frame.Caption = fmt.Sprintf("t = %s: %d of %d seated", scene.Number(t, 4, false), seated, len(b.Queue))
	if hidden > 0 {
		frame.Caption += fmt.Sprintf(", %d more in the queue", hidden)
	}
	return frame
}

// assignSeats gives passengers their own seat, or the free one nearest the
// window where a replayed queue names none.
func assignSeats(b sim.Boarding) ([]int, error) {
	seatOf, taken := make([]int, len(b.Queue)), map[[2]int]bool{}
	for i, p := range b.Queue {
		seat := 2*p.Depth + p.Side
		for next := b.Seats - 1; seat < 0 || seat >= b.Seats || taken[[2]int{p.Row, seat}]; next-- {
			if next < 0 {
				return nil, fmt.Errorf("row %d has more passengers than its %s", p.Row, count(b.Seats, "seat"))
			}
			seat = next
		}
		seatOf[i], taken[[2]int{p.Row, seat}] = seat, true
	}
	return seatOf, nil
}
