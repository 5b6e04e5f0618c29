package sim

import (
	"cmp"
	"math"
	"slices"
)

type ranked struct {
	rank  float64
	place int
}

// A sorter is a stable sort that reuses its buffers.
type sorter struct {
	out    []ranked
	starts []int
}

// byRank returns a sorted copy of entries that are in order of place. Most
// policies have a few whole ranks, which counting sorts several times faster.
func (s *sorter) byRank(entries []ranked) []ranked {
	s.out = append(s.out[:0], entries...)
	lo, hi, whole := math.Inf(1), math.Inf(-1), len(entries) > 0
	for _, e := range entries {
		lo, hi, whole = min(lo, e.rank), max(hi, e.rank), whole && e.rank == float64(int32(e.rank))
	}
	if !whole || hi-lo > 4*float64(len(entries)) {
		slices.SortFunc(s.out, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.rank, b.rank), a.place-b.place) })
		return s.out
	}
	s.starts = append(s.starts[:0], make([]int, int(hi-lo)+2)...)
	for _, e := range entries {
		s.starts[int(e.rank-lo)+1]++
	}
	for i := 1; i < len(s.starts); i++ {
		s.starts[i] += s.starts[i-1]
	}
	for _, e := range entries {
		next := &s.starts[int(e.rank-lo)]
		s.out[*next] = e
		*next++
	}
	return s.out
}
