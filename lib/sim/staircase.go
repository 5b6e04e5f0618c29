package sim

import (
	"math"
	"slices"
)

// A staircase is f(x), the earliest time at which the next passenger can reach
// position x. A passenger for row r with time X sits at f(r) + X. Whoever held
// them up short of r now holds the next passenger up one width further back,
// and they themselves add a step one width short of r. Steps that are no longer
// higher than those before them go. No event loop is needed.
//
// It is simpler to move the steps from r onwards, and the cabin with them,
// forwards instead. The steps form a B-tree of relative positions, so that a
// passenger costs O(log N).
type staircase struct {
	grid
	moved int64 // how far the cabin has moved
	root  *node
}

// A step says that no position past at is reached before time, because of who.
type step struct {
	at   int64
	time float64
	who  int
}

// A leaf holds steps. An inner node holds one step for each child, with the
// position of the child's first step, from which the child counts, and the time
// of its highest.
type node struct {
	steps    []step
	children []*node
}

const nodeSize = 32

var ground = step{at: -1, who: -1}

func newStaircase(g grid) *staircase {
	return &staircase{grid: g, root: &node{steps: []step{ground}}}
}

// board lets the next passenger in, and returns the step that they waited for.
func (s *staircase) board(who, row int, time float64) step {
	blocker := s.root.board(step{int64(row)*s.row + s.moved, time, who}, s.width, ground)
	s.moved += s.width
	if len(s.root.steps) >= nodeSize {
		s.root = &node{steps: []step{{time: math.Inf(1)}}, children: []*node{s.root}}
		s.root.split(0)
	}
	return blocker
}

// board adds passenger p, whose time is the aisle-clearing time. The blocker is
// the highest step short of this node, until a higher one is found in it.
func (n *node) board(p step, width int64, blocker step) step {
	i := len(n.steps) - 1
	for ; i > 0 && n.steps[i].at >= p.at; i-- {
		n.steps[i].at += width
	}
	if n.children == nil {
		blocker = higher(blocker, n.steps[i])
		p.time += blocker.time
		n.steps = slices.Replace(n.steps, i+1, n.firstAbove(i+1, p.time), p)
		return blocker
	}
	// Lower steps stay in a later child until all of it is low, so the child
	// before may hold the answer.
	if i > 0 {
		blocker = higher(blocker, n.steps[i-1])
	}
	p.at -= n.steps[i].at
	blocker = n.children[i].board(p, width, blocker)
	if seated := blocker.time + p.time; seated >= n.steps[i].time {
		n.steps[i].time, n.steps[i].who = seated, p.who
		end := n.firstAbove(i+1, seated)
		n.steps, n.children = slices.Delete(n.steps, i+1, end), slices.Delete(n.children, i+1, end)
	}
	if len(n.children[i].steps) >= nodeSize {
		n.split(i)
	}
	return blocker
}

// higher prefers b on a tie: the later step belongs to the nearer blocker.
func higher(a, b step) step {
	if a.time > b.time {
		return a
	}
	return b
}

func (n *node) firstAbove(i int, time float64) int {
	for i < len(n.steps) && n.steps[i].time <= time {
		i++
	}
	return i
}

// split halves child i.
func (n *node) split(i int) {
	const half = nodeSize / 2
	left := n.children[i]
	right := &node{steps: append(make([]step, 0, nodeSize), left.steps[half:]...)}
	if left.children != nil {
		right.children = slices.Clone(left.children[half:])
		left.children = slices.Delete(left.children, half, len(left.children))
	}
	left.steps = left.steps[:half]
	origin := right.steps[0].at
	for j := range right.steps {
		right.steps[j].at -= origin
	}
	before := ground
	if i > 0 {
		before = n.steps[i-1]
	}
	leftTop := higher(before, left.steps[half-1])
	rightTop := higher(leftTop, right.steps[len(right.steps)-1])
	leftTop.at, rightTop.at = n.steps[i].at, n.steps[i].at+origin
	n.steps, n.children = slices.Replace(n.steps, i, i+1, leftTop, rightTop), slices.Insert(n.children, i+1, right)
}
