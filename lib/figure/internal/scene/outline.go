package scene

import "math"

// A Node is a column and row of a lattice.
type Node struct{ I, J int }

// Outline traces the part of an n×n lattice that is inside, by marching squares.
// cross locates the border between a node inside and its neighbour outside,
// which is the same node at the lattice's edge.
func Outline(n int, inside func(Node) bool, cross func(in, out Node) XY) (rings [][]XY) {
	type edge struct{ in, out Node }
	clamp := func(p Node) Node { return Node{min(max(p.I, 0), n-1), min(max(p.J, 0), n-1)} }
	within := func(p Node) bool { return p == clamp(p) && inside(p) }

	var starts []edge
	next := map[edge]edge{}
	for j := -1; j < n; j++ {
		for i := -1; i < n; i++ {
			corners := [4]Node{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}
			var in [4]bool
			for c, corner := range corners {
				in[c] = within(corner)
			}
			// Going round the square, join each way out to the next way in.
			for c := range 4 {
				if !in[c] || in[(c+1)%4] {
					continue
				}
				back := c + 2
				for !in[back%4] {
					back++
				}
				from := edge{corners[c], corners[(c+1)%4]}
				next[from] = edge{corners[back%4], corners[(back-1)%4]}
				starts = append(starts, from)
			}
		}
	}
	for _, at := range starts {
		var ring []XY
		for to, ok := next[at]; ok; to, ok = next[at] {
			ring = append(ring, cross(at.in, clamp(at.out)))
			delete(next, at)
			at = to
		}
		if ring != nil {
			rings = append(rings, ring)
		}
	}
	return rings
}

// Simplify drops the points of an unbroken line that move it by less than a
// fifth of a pixel or so (Douglas–Peucker).
func Simplify(line []XY, x, y Axis) []XY {
	const tolerance = 1.0 / 3000
	if len(line) < 3 {
		return line
	}
	shares := make([]XY, len(line))
	for i, p := range line {
		shares[i] = XY{x.Share(p.X), y.Share(p.Y)}
	}
	kept := []XY{line[0]}
	var split func(first, last int)
	split = func(first, last int) {
		farthest, distance := 0, tolerance
		for i := first + 1; i < last; i++ {
			if d := fromSegment(shares[i], shares[first], shares[last]); d > distance {
				farthest, distance = i, d
			}
		}
		if farthest == 0 {
			kept = append(kept, line[last])
			return
		}
		split(first, farthest)
		split(farthest, last)
	}
	// Short stretches bound the method's quadratic worst case.
	const stretch = 500
	for first := 0; first < len(line)-1; first += stretch {
		split(first, min(first+stretch, len(line)-1))
	}
	return kept
}

func fromSegment(p, a, b XY) float64 {
	dx, dy, t := b.X-a.X, b.Y-a.Y, 0.0
	if length := dx*dx + dy*dy; length > 0 {
		t = min(max(((p.X-a.X)*dx+(p.Y-a.Y)*dy)/length, 0), 1)
	}
	return math.Hypot(p.X-a.X-t*dx, p.Y-a.Y-t*dy)
}

// Runs splits a line at its gaps.
func Runs(line []XY) (runs [][]XY) {
	start := 0
	for i := 0; i <= len(line); i++ {
		if i == len(line) || line[i].IsGap() {
			if i > start {
				runs = append(runs, line[start:i])
			}
			start = i + 1
		}
	}
	return runs
}
