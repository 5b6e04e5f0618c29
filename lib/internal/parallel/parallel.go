// Package parallel shares independent, seeded units of work out over cores, or
// over the shards of a cluster job, with a result that depends on neither.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/slowfirst/boarding/lib/internal/progress"
	"github.com/slowfirst/boarding/lib/internal/valid"
)

// A Worker computes the numbers of one unit, which depend on its index alone.
type Worker func(ctx context.Context, unit int) ([]float64, error)

// A Job is a list of units.
type Job struct {
	Label   string // shown beside the progress bar
	Units   int
	Workers int // 0 means all cores
	// Cost is a unit's share of the work, for the progress bar. Nil means equal.
	Cost func(unit int) int64
	// NewWorker is called once for each core, so that workers can own buffers.
	NewWorker func() Worker
	// Pilot marks a job whose numbers decide later jobs, so each shard needs all.
	Pilot bool
}

// CheckWorkers checks a user's number of workers.
func CheckWorkers(n int) error { return valid.Count("workers", n, 0, 4096) }

// Run returns the numbers of each unit of the job.
func Run(ctx context.Context, job Job) ([][]float64, error) {
	if ledger, ok := ctx.Value(ledgerKey{}).(*Ledger); ok {
		return ledger.run(ctx, job)
	}
	results := make([][]float64, job.Units)
	return results, job.compute(ctx, results, 0, 1)
}

// compute fills results[first], results[first+stride], and so on.
func (job Job) compute(ctx context.Context, results [][]float64, first, stride int) error {
	if job.Cost == nil {
		job.Cost = func(int) int64 { return 1 }
	}
	var total int64
	for unit := first; unit < job.Units; unit += stride {
		total += job.Cost(unit)
	}
	ctx, task := progress.Start(ctx, job.Label, total)
	defer task.End()

	workers := runtime.GOMAXPROCS(0)
	if job.Workers > 0 {
		workers = min(workers, job.Workers)
	}
	var taken atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(workers, job.Units) {
		group.Go(func() (err error) {
			work := job.NewWorker()
			for ctx.Err() == nil {
				unit := first + stride*int(taken.Add(1)-1)
				if unit >= job.Units {
					return nil
				}
				if results[unit], err = work(ctx, unit); err != nil {
					return err
				}
				task.Add(job.Cost(unit))
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}
