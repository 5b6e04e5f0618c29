package tau

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/slowfirst/boarding/lib/dist"
	"github.com/slowfirst/boarding/lib/internal/draw"
	"github.com/slowfirst/boarding/lib/internal/parallel"
)

// Options control the Monte Carlo estimators. Their results depend on Seed, and
// not on Workers.
type Options struct {
	// Precision is the relative standard error that Estimate aims at, from 10⁻⁵
	// to 0.1. Zero means 0.001. Halving it takes five or six times the work.
	Precision float64
	// Budget is about the most points that Estimate may draw, up to 10¹⁴. Zero
	// means 2·10¹⁰, which takes a core a few minutes.
	Budget float64
	// Runs is the number of sequences at each size in AtSize and Extrapolate.
	Runs    int
	Seed    uint64
	Workers int // 0 means all cores
}

// A Result is an estimate of τ_X.
type Result struct {
	Tau       dist.Estimate // its error includes Bias
	Bias      float64       // the allowance for extrapolating to infinite size
	Converged bool          // whether the precision was reached within the budget
	Points    int64         // the work done
}

// Estimate returns τ_X to the precision asked for. It measures how fast the HIS
// grows on rings of three sizes, chosen from the distribution, and extrapolates.
// If the budget runs out first, the result has a larger error and says so.
func Estimate(ctx context.Context, x dist.Dist, opt Options) (Result, error) {
	opt.Precision, opt.Budget = cmp.Or(opt.Precision, 0.001), cmp.Or(opt.Budget, 2e10)
	if !(opt.Precision >= 1e-5 && opt.Precision <= 0.1) {
		return Result{}, fmt.Errorf("precision must be between 1e-05 and 0.1, not %v", opt.Precision)
	}
	if !(opt.Budget > 0 && opt.Budget <= 1e14) {
		return Result{}, fmt.Errorf("the budget must be between 1 and 1e+14 points, not %v", opt.Budget)
	}
	if err := cmp.Or(dist.Check(x), parallel.CheckWorkers(opt.Workers)); err != nil {
		return Result{}, err
	}
	atoms, _ := dist.Atoms(x)
	switch largest := atoms.Values[len(atoms.Values)-1]; {
	case largest == 0:
		return Result{Converged: true}, nil
	case largest < 1e-100:
		return Result{}, errors.New("all times are below the limit of 1e-100: use a smaller unit")
	}
	e := estimator{Options: opt, profile: newProfile(atoms), sampler: draw.NewSampler(x)}
	if !e.affords(smallestRing) {
		return Result{}, fmt.Errorf("the slowest times are too rare to estimate τ within the budget of %.3g points", opt.Budget)
	}
	n := smallestRing
	for e.tooSmall(n) && e.affords(2*n) {
		n *= 2
	}
	for ; ; n *= 2 {
		if result, err := e.refine(ctx, n); !errors.Is(err, errBiased) {
			return result, err
		}
	}
}

const (
	smallestRing = 16
	pilotChains  = 4
	batches      = 8 // in a chain; their scatter gives the error
)

// A chain runs rings of n, n/4 and n/16 steps. These shares of the points about
// minimise the variance of the extrapolation.
var rings = [3]struct {
	shrink int
	share  float64
}{{1, 0.78}, {4, 0.195}, {16, 0.025}}

var errBiased = errors.New("the rings are too small")

type estimator struct {
	Options
	profile
	sampler draw.Sampler
	spent   float64
}

func (e *estimator) tooSmall(n int) bool {
	return float64(n) < max(1.6/math.Sqrt(e.Precision), 0.06/e.Precision) || e.unseen(n) > e.Precision/2
}

func (e *estimator) shortestChain(n int) float64 { return max(e.memory(n)/rings[0].share, 4096) }

func (e *estimator) affords(n int) bool {
	return e.spent+pilotChains*(e.shortestChain(n)+warmUp*e.memory(n)) <= e.Budget
}

// refine adds chains of size n until the precision is reached, the budget is
// spent, or the bias proves too large for more chains to help.
func (e *estimator) refine(ctx context.Context, n int) (Result, error) {
	// The variance times the points is seldom below this. Always drawing as many
	// keeps a pilot that scatters little by luck from ending the run.
	least := min(0.5*e.thin*math.Sqrt(float64(n))/(e.Precision*e.Precision), e.Budget-e.spent)
	length := max(e.shortestChain(n), min(least/32, 1<<26))
	cost := length + warmUp*e.memory(n)
	var chains [][]float64
	for wanted := pilotChains; ; {
		more, err := e.run(ctx, n, length, len(chains), wanted)
		if err != nil {
			return Result{}, err
		}
		chains, e.spent = append(chains, more...), e.spent+float64(len(more))*cost
		tau, noise, bias, err := e.extrapolate(chains, n, length)
		if err != nil {
			return Result{}, err
		}
		total, done := math.Hypot(noise, bias), float64(len(chains))
		result := Result{dist.Estimate{Value: tau, StdErr: tau * total}, tau * bias, total <= e.Precision, int64(e.spent)}
		// The bias is measured too, and up to half the noise may be its own.
		sureBias := max(bias-noise/2, 0)
		if sureBias > 0.7*e.Precision && e.affords(2*n) {
			return result, errBiased
		}
		needed := least / length
		if !result.Converged {
			room := max(e.Precision*e.Precision-sureBias*sureBias, sureBias*sureBias/4)
			needed = max(needed, 1.2*done*noise*noise/room, 1.1*done)
			if sureBias > e.Precision && noise < sureBias {
				needed = 0
			}
		}
		if wanted = int(min(math.Ceil(needed), done+(e.Budget-e.spent)/cost)); wanted <= len(chains) {
			return result, nil
		}
	}
}

// run returns the chains from first up to end: the batches of each ring in turn.
func (e *estimator) run(ctx context.Context, n int, length float64, first, end int) ([][]float64, error) {
	return parallel.Run(ctx, parallel.Job{
		Label: "estimating τ", Units: end - first, Workers: e.Workers, Pilot: first == 0,
		NewWorker: func() parallel.Worker {
			r := &rain{sampler: e.sampler}
			return func(ctx context.Context, unit int) (out []float64, err error) {
				r.source = draw.NewSource(e.Seed, -n, first+unit)
				for _, ring := range rings {
					if out, err = r.circle(ctx, e.profile, n/ring.shrink, batches, int(length*ring.share/batches), out); err != nil {
						break
					}
				}
				return out, err
			}
		},
	})
}

// extrapolate returns τ with its relative statistical error and bias.
//
// Each pair of rings gives a limit of 1/τ², linear in 1/H. If what is left falls
// as 1/H², the larger pair is off by 1/15 of the gap between the two limits, and
// if a long tail makes it fall as 1/H, by 1/3. So 1/6 of the gap is both added
// and counted as error.
func (e *estimator) extrapolate(chains [][]float64, n int, length float64) (tau, noise, bias float64, err error) {
	var y, variance [3]float64
	for i := range rings {
		var squares []float64
		for _, chain := range chains {
			if len(chain) != len(rings)*batches {
				return 0, 0, 0, fmt.Errorf("a shard holds a chain of %d batches", len(chain))
			}
			squares = append(squares, chain[i*batches:(i+1)*batches]...)
		}
		square := dist.Average(squares)
		stdErr := square.StdErr / square.Value / square.Value
		y[i], variance[i] = 1/square.Value, stdErr*stdErr
	}
	// Short batches are slightly correlated, and few give an uncertain error.
	variance[0] *= 1 + 0.04*e.memory(n)/(length*rings[0].share/batches)
	inflation := 1 + 4/float64(len(chains)*batches)

	large, small := (4*y[0]-y[1])/3, (4*y[1]-y[2])/3
	limit := large + (large-small)/6
	if !(limit > 0) {
		return 0, 0, 0, errors.New("the slowest times are too rare to estimate τ at this precision")
	}
	noise = math.Sqrt(inflation*(28*28*variance[0]+11*11*variance[1]+variance[2])) / 18 / limit / 2
	// Times on a lattice leave a ripple of order 1/n² that the gap can hide.
	bias = math.Hypot(max(math.Abs(large-small)/6/limit/2, 1/float64(n*n)), e.unseen(n))
	return e.step / math.Sqrt(limit), noise, bias, nil
}
