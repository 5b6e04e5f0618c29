package sim

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/slowfirst/boarding/lib/internal/parallel"
	"github.com/slowfirst/boarding/lib/internal/valid"
)

// Each boarding's result is kept, for quantiles and paired errors.
const maxBoardings = 100_000_000

// Options control a Monte Carlo experiment. Its result depends on Seed, and not
// on Workers.
type Options struct {
	Runs    int // boardings for each policy: at least 2, and at most 10⁸ in all
	Seed    uint64
	Workers int // 0 means all cores
}

// A recorder sums up a unit of consecutive runs. Its boardings are numbered run
// by run, and by policy within a run.
type recorder struct {
	size func(boardings int) int
	add  func(out []float64, boarding int, l *lane)
}

// repeat boards every run under every policy.
func repeat(ctx context.Context, f Flight, opt Options, policies []Policy, record recorder) ([][]float64, error) {
	if len(policies) == 0 {
		return nil, errors.New("no policy to simulate")
	}
	if err := cmp.Or(valid.Count("runs", opt.Runs, 2, maxBoardings/len(policies)), parallel.CheckWorkers(opt.Workers)); err != nil {
		return nil, err
	}
	m, err := newManifest(f, policies...)
	if err != nil {
		return nil, err
	}
	// Each worker holds a whole queue, so the largest planes get fewer of them.
	workers := min(cmp.Or(opt.Workers, math.MaxInt), maxPassengers/f.Passengers)
	perUnit := max(1, 1<<16/f.Passengers, opt.Runs>>12)
	return parallel.Run(ctx, parallel.Job{
		Label: "boarding", Units: (opt.Runs + perUnit - 1) / perUnit, Workers: workers,
		NewWorker: func() parallel.Worker {
			r := m.newRunner(opt.Seed, policies, record)
			return func(ctx context.Context, unit int) ([]float64, error) {
				runs := min(perUnit, opt.Runs-unit*perUnit)
				out := make([]float64, record.size(runs*len(policies)))
				return out, r.run(ctx, unit*perUnit, runs, out)
			}
		},
	})
}

// A runner is one worker's buffers: an aisle, and a gate for each of its lanes.
type runner struct {
	*aisle
	gates    []*gate
	seed     uint64
	policies []Policy
	record   recorder
}

func (m *manifest) newRunner(seed uint64, policies []Policy, record recorder) *runner {
	r := &runner{aisle: m.newAisle(), seed: seed, policies: policies, record: record}
	for range r.lanes {
		r.gates = append(r.gates, m.newGate())
	}
	return r
}

func (r *runner) run(ctx context.Context, first, runs int, out []float64) error {
	for done := 0; done < runs && ctx.Err() == nil; done += len(r.lanes) {
		lanes := r.lanes[:min(len(r.lanes), runs-done)]
		for i := range lanes {
			r.gates[i].drawRun(r.seed, first+done+i)
		}
		for p, policy := range r.policies {
			for i, g := range r.gates[:len(lanes)] {
				if err := g.lineUp(policy); err != nil {
					return err
				}
				lanes[i].seats, lanes[i].times = g.seats, g.times
			}
			r.board(lanes)
			for i := range lanes {
				r.record.add(out, (done+i)*len(r.policies)+p, &lanes[i])
			}
		}
	}
	return ctx.Err()
}
