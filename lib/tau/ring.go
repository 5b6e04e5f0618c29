package tau

import (
	"context"
	"math"

	"github.com/slowfirst/boarding/lib/dist"
)

// In the square, f grows as 2τ√(xt), so where its slope is H it rises at the
// speed τ²/H. Joining the ends of the key range into a ring, once round which f
// rises by H, holds that slope for ever. The mean rise per point, times H, then
// tends to τ² with a shortfall of order 1/H. A ring of a hundred steps is as
// near the limit as a square of a million points, and no point is wasted far
// from the heaviest chain. For X = 1, 1/τ² on the ring is exactly 1 + 1/H.

// A profile is what the distribution says about the rings that it needs.
type profile struct {
	atoms dist.Discrete
	step  float64 // ⟨X³⟩/⟨X²⟩, the height of the steps that matter
	thin  float64 // step²/⟨X²⟩, the points that it takes to move one such step
}

func newProfile(atoms dist.Discrete) profile {
	largest := atoms.Values[len(atoms.Values)-1]
	var second, third float64
	for i, x := range atoms.Values {
		x /= largest
		second, third = second+atoms.Shares[i]*x*x, third+atoms.Shares[i]*x*x*x
	}
	step := third / second
	return profile{atoms, step * largest, step * step / second}
}

// memory returns the points after which a ring of n steps has long forgotten
// its shape: n^(3/2) moves of each step. What it remembers decays about thirty
// times faster.
func (p profile) memory(n int) float64 { return p.thin * math.Pow(float64(n), 2.5) }

// unseen returns the share of τ that a ring of n steps may miss outright. A
// time above the ring's roughness, √n steps, does not have its full effect, and
// comparing rings does not show that. In Table 1, a rare time adds about 0.13 of
// its share of ⟨X³⟩ to τ.
func (p profile) unseen(n int) float64 {
	share := 0.0
	for i, x := range p.atoms.Values {
		if x /= p.step; x*x > float64(n) {
			share += p.atoms.Shares[i] * x * x * x * p.thin
		}
	}
	return 0.13 * share
}

// circle runs a fresh ring of n steps, and appends its τ², in units of step²,
// for each of a number of batches.
func (r *rain) circle(ctx context.Context, p profile, n, batches, points int, out []float64) ([]float64, error) {
	even := make([]step, n)
	for i := range even {
		even[i] = step{(float64(i) + 0.5) / float64(n), float64(i+1) * p.step}
	}
	s := newStaircase(even[n-1].height)
	s.rebuild(n, 0, even)
	err := r.fall(ctx, s, int(p.memory(n)*warmUp))
	for before := s.meanHeight(); batches > 0 && err == nil; batches-- {
		err = r.fall(ctx, s, points)
		after := s.meanHeight()
		out, before = append(out, float64(n)*(after-before)/p.step/float64(points)), after
	}
	return out, err
}

const warmUp = 0.25 // of the memory

func (s *staircase) meanHeight() float64 {
	mean, below := s.floors[0], s.floors[0]
	for _, st := range s.steps() {
		mean, below = mean+float64((1-st.key)*(st.height-below)), st.height
	}
	return mean
}
