package sim

import (
	"cmp"
	"math"

	"github.com/slowfirst/boarding/lib/internal/draw"
)

// A manifest is what all boardings of a flight have in common.
type manifest struct {
	Flight
	grid     grid
	cabin    []seat
	starts   []int   // group g is the passengers starts[g] to starts[g+1]
	groups   []int32 // by passenger
	samplers []draw.Sampler
}

type seat struct {
	row         int32
	side, depth int16
}

func (s seat) assign(p *Passenger) { p.Row, p.Side, p.Depth = int(s.row), int(s.side), int(s.depth) }

func newManifest(f Flight, policies ...Policy) (*manifest, error) {
	err := f.check()
	for _, policy := range policies {
		err = cmp.Or(err, policy.check())
	}
	if err != nil {
		return nil, err
	}
	m := &manifest{Flight: f, starts: []int{0}}
	if m.grid, err = newGrid(f.Congestion, f.Seats, f.Rows(), f.Passengers); err != nil {
		return nil, err
	}
	m.cabin = make([]seat, f.Passengers)
	for i := range m.cabin {
		m.cabin[i] = seat{int32(i/f.Seats + 1), int16(i % f.Seats % 2), int16(i % f.Seats / 2)}
	}
	share, n := 0.0, f.aboard()
	m.groups = make([]int32, 0, n)
	for g, group := range f.Groups {
		share += group.Share
		end := min(int(math.Round(share*float64(n))), n)
		if g == len(f.Groups)-1 {
			end = n
		}
		for len(m.groups) < end {
			m.groups = append(m.groups, int32(g))
		}
		m.starts, m.samplers = append(m.starts, end), append(m.samplers, draw.NewSampler(group.Time))
	}
	return m, nil
}
