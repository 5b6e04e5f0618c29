package sim

import "math"

// plain is the model as it is stated: move everyone, wait for the next to sit,
// and repeat. It is the reference of the tests and the baseline of the
// benchmarks. To be a fair baseline it allocates nothing, drops those who sit,
// and stops moving people at the door.
type plain struct {
	grid
	waiting []walker
	seated  []float64
}

type walker struct {
	row        int64
	time, sits float64
	who        int
}

func (p *plain) board(seats []seat, times []float64) (total float64) {
	p.waiting, p.seated = p.waiting[:0], append(p.seated[:0], times...)
	for i, s := range seats {
		p.waiting = append(p.waiting, walker{int64(s.row) * p.row, times[i], math.Inf(1), i})
	}
	for queue, now := p.waiting, 0.0; len(queue) > 0; {
		free, next, kept, seen := int64(math.MaxInt64), math.Inf(1), 0, 0
		for ; seen < len(queue) && free >= p.row; seen++ {
			w := &queue[seen]
			if w.sits <= now {
				continue
			}
			if w.row <= free {
				if math.IsInf(w.sits, 1) {
					w.sits = now + w.time
					p.seated[w.who] = w.sits
				}
				if free = w.row; w.sits < next {
					next = w.sits
				}
			}
			free -= p.width
			queue[kept] = *w
			kept++
		}
		copy(queue[seen-kept:], queue[:kept])
		queue, total, now = queue[seen-kept:], now, next
	}
	return total
}
