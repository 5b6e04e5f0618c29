package sim

// An aisle finds seating times alone, for the many runs of a Monte Carlo
// experiment. It gives exactly what a staircase gives.
type aisle struct {
	grid
	seated []float64
	steps  []flatStep
}

type flatStep struct {
	at   int64
	time float64
}

// Up to this size the staircase is short enough to keep in one array.
const maxFlat = 20_000

func (m *manifest) newAisle() *aisle {
	a := &aisle{grid: m.grid, seated: make([]float64, len(m.groups))}
	if len(a.seated) <= maxFlat {
		a.steps = make([]flatStep, len(a.seated)+2)
	}
	return a
}

// board fills a.seated, and returns its maximum and its sum.
func (a *aisle) board(seats []seat, times []float64) (total, sum float64) {
	if a.steps != nil {
		a.boardFlat(seats, times)
	} else {
		stairs := newStaircase(a.grid)
		for i, s := range seats {
			a.seated[i] = stairs.board(i, int(s.row), times[i]).time + times[i]
		}
	}
	for _, t := range a.seated {
		if sum += t; t > total {
			total = t
		}
	}
	return total, sum
}

// boardFlat is staircase.board on a single leaf, without blockers.
func (a *aisle) boardFlat(seats []seat, times []float64) {
	steps, last, moved := a.steps, 0, int64(0)
	steps[0] = flatStep{at: -1}
	for who, s := range seats {
		at, i := int64(s.row)*a.row+moved, last
		for ; steps[i].at >= at; i-- {
			steps[i+1] = flatStep{steps[i].at + a.width, steps[i].time}
		}
		seated := steps[i].time + times[who]
		steps[i+1] = flatStep{at, seated}
		a.seated[who] = seated
		moved += a.width
		next := i + 2
		for _, later := range steps[next : last+2] {
			steps[next] = later
			if later.time > seated {
				next++
			}
		}
		last = next - 1
	}
}
