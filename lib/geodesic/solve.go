package geodesic

import (
	"math"
	"slices"
)

// With u = (1 − r)e^(−kq) and ds = τ²e^(kq) dq, Eq. 3 becomes W = ∫ √(−du ds),
// and the floor r = 0 becomes a row of convex arcs, one for each group. The
// heaviest curve is a string pulled taut beneath them, from u = 1 to u = 0: it
// follows arcs and crosses between them on straight chords.
//
// The slope is kept as a level, ½ ln(−k ds/du), which is kq + ln τ on the floor
// and never falls along a taut string. Logarithms keep e^(kq) from overflowing.

// A piece is an arc of the floor or a chord, over from ≤ q ≤ to.
type piece struct {
	from, to  float64
	onFloor   bool
	logTau    float64 // of an arc
	logS      float64 // ln Δs of a chord
	toCeiling bool    // the last chord, which ends at r = 1
}

// Solve returns the heaviest curve for groups in queue order, whose shares sum
// to 1. It takes time in proportion to their number.
func Solve(k float64, groups []Group) (Curve, error) {
	if err := check(k, groups); err != nil {
		return Curve{}, err
	}
	if Mix(groups) == 0 { // every curve weighs nothing, so any will do
		curve, err := Solve(k, []Group{{1, 1}})
		curve.Weight = 0
		return curve, err
	}
	c := Curve{k: k, queue: arcs(groups)}
	ceiling := piece{from: 1, to: 1, logTau: math.Inf(-1), toCeiling: true}
	for _, arc := range append(slices.Clone(c.queue), ceiling) {
		c.pieces = tighten(k, c.pieces, arc)
	}
	for _, p := range c.pieces {
		if p.onFloor {
			c.Weight += math.Exp(p.logTau) * math.Sqrt(k) * (p.to - p.from)
		} else {
			c.Weight += math.Exp((p.logS + p.logU(k)) / 2)
		}
	}
	return c, nil
}

func arcs(groups []Group) (queue []piece) {
	q := 0.0
	for _, g := range groups {
		if to := min(q+g.Share, 1); to > q {
			queue = append(queue, piece{from: q, to: to, onFloor: true, logTau: math.Log(g.Tau)})
			q = to
		}
	}
	queue[len(queue)-1].to = 1
	return queue
}

// tighten extends a taut string over the next arc. If the level falls there, a
// chord bridges the dip, touching both sides where they have its own level.
func tighten(k float64, taut []piece, arc piece) []piece {
	if len(taut) == 0 || !arc.toCeiling && taut[len(taut)-1].level(k, arc.from) <= arc.level(k, arc.from) {
		return append(taut, arc)
	}
	var left piece
	bridged := math.Inf(-1) // ln Δs between left and arc
	bridge := func(from, level float64) piece {
		to := arc.touch(k, level)
		logS := logSum(logSum(left.logSpan(k, from, left.to), bridged), arc.logSpan(k, arc.from, to))
		return piece{from: from, to: to, logS: logS, toCeiling: arc.toCeiling}
	}
	// Give up the pieces that lie wholly above the bridge.
	for {
		left, taut = taut[len(taut)-1], taut[:len(taut)-1]
		start := left.level(k, left.from)
		if len(taut) == 0 || bridge(left.from, start).level(k, 0) > start {
			break
		}
		bridged = logSum(bridged, left.logSpan(k, left.from, left.to))
	}
	const farthest = 2000 // beyond the logarithm of any ratio of two floats
	lo, hi := -float64(farthest), k+farthest
	for range 90 {
		if mid := (lo + hi) / 2; bridge(left.touch(k, mid), mid).level(k, 0) > mid {
			lo = mid
		} else {
			hi = mid
		}
	}
	chord := bridge(left.touch(k, lo), lo)
	left.to, arc.from = chord.from, chord.to
	for _, p := range []piece{left, chord, arc} {
		if p.to > p.from || p == chord && p.toCeiling {
			taut = append(taut, p)
		}
	}
	return taut
}

// level returns the level at q, which on a chord is the same everywhere.
func (p piece) level(k, q float64) float64 {
	switch {
	case k == 0 && !p.toCeiling: // a flat floor, which the string never follows
		return math.Inf(1)
	case p.onFloor:
		return k*q + p.logTau
	}
	return (math.Log(k) + p.logS - p.logU(k)) / 2
}

// touch returns where a line of the given level touches the piece.
func (p piece) touch(k, level float64) float64 {
	switch {
	case level <= p.level(k, p.from):
		return p.from
	case level >= p.level(k, p.to) || !p.onFloor:
		return p.to
	}
	return min(max((level-p.logTau)/k, p.from), p.to)
}

// logSpan returns ln Δs over part of an arc, or over all or none of a chord.
func (p piece) logSpan(k, from, to float64) float64 {
	switch {
	case to <= from:
		return math.Inf(-1)
	case p.onFloor:
		return 2*p.logTau + k*from + logGrowth(k, to-from)
	}
	return p.logS
}

// logU returns the logarithm of the fall in u along a chord.
func (p piece) logU(k float64) float64 {
	if p.toCeiling {
		return -k * p.from
	}
	return math.Log(k) - k*p.to + logGrowth(k, p.to-p.from)
}
