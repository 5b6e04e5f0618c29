package sim

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/slowfirst/boarding/lib/internal/valid"
)

// A Boarding is the whole history of one queue. Passengers are named by their
// index in Queue.
type Boarding struct {
	Queue      []Passenger
	Rows       int
	Seats      int
	Congestion float64

	Total   float64   // T, when the last passenger sits
	Start   []float64 // when each passenger reaches their row
	Seated  []float64 // when each sits
	Blocker []int     // whose sitting down let each reach their row, or −1
	Wave    []int     // the wave-front: 1 without a blocker, else one more than the blocker's
	Chain   []int     // a heaviest blocking chain, front to back; its times sum to Total
}

// Replay boards a given queue. Any number of passengers may share a row.
func Replay(queue []Passenger, seats int, congestion float64) (Boarding, error) {
	if len(queue) == 0 {
		return Boarding{}, errors.New("the queue is empty")
	}
	if err := cmp.Or(
		valid.Count("passengers", len(queue), 1, maxPassengers),
		valid.Count("seats in a row", seats, 1, maxSeats),
		valid.Congestion(congestion),
	); err != nil {
		return Boarding{}, err
	}
	rows := 0
	for i, p := range queue {
		if err := cmp.Or(valid.Count("row", p.Row, 1, maxPassengers), valid.Time(p.Time)); err != nil {
			return Boarding{}, fmt.Errorf("passenger %d: %w", i+1, err)
		}
		rows = max(rows, p.Row)
	}
	g, err := newGrid(congestion, seats, rows, len(queue))
	if err != nil {
		return Boarding{}, err
	}
	b := Boarding{Queue: slices.Clone(queue), Rows: rows, Seats: seats, Congestion: congestion}
	b.play(g)
	return b, nil
}

// Board draws a queue and boards it. It is the first run of [Compare] with the
// same seed.
func Board(f Flight, policy Policy, seed uint64) (Boarding, error) {
	m, err := newManifest(f, policy)
	if err != nil {
		return Boarding{}, err
	}
	g := m.newGate()
	g.drawRun(seed, 0)
	if err := g.lineUp(policy); err != nil {
		return Boarding{}, err
	}
	b := Boarding{Queue: g.queue(policy), Rows: f.Rows(), Seats: f.Seats, Congestion: f.Congestion}
	b.play(m.grid)
	return b, nil
}

func (b *Boarding) play(g grid) {
	n := len(b.Queue)
	b.Start, b.Seated, b.Blocker, b.Wave = make([]float64, n), make([]float64, n), make([]int, n), make([]int, n)
	stairs, last := newStaircase(g), 0
	for i, p := range b.Queue {
		blocker := stairs.board(i, p.Row, p.Time)
		b.Start[i], b.Seated[i], b.Blocker[i], b.Wave[i] = blocker.time, blocker.time+p.Time, blocker.who, 1
		if blocker.who >= 0 {
			b.Wave[i] += b.Wave[blocker.who]
		}
		if b.Seated[i] >= b.Seated[last] {
			last = i
		}
	}
	b.Total = b.Seated[last]
	for i := last; i >= 0; i = b.Blocker[i] {
		b.Chain = append(b.Chain, i)
	}
	slices.Reverse(b.Chain)
}

// Aisle returns everyone's position at time t, in rows. Positions below 1 are
// outside the cabin, and a passenger who has sat down is at +Inf.
func (b Boarding) Aisle(t float64) []float64 {
	positions := make([]float64, len(b.Queue))
	width := b.Congestion / float64(b.Seats)
	// Counting widths from the last passenger at their row avoids adding them up.
	anchor, behind := math.Inf(1), 0.0
	for i, p := range b.Queue {
		if b.Seated[i] <= t {
			positions[i] = math.Inf(1)
			continue
		}
		if behind++; b.Start[i] <= max(t, 0) {
			anchor, behind = float64(p.Row), 0
		}
		positions[i] = anchor - behind*width
	}
	return positions
}
