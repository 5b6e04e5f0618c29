package luggage

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/slowfirst/boarding/lib/geodesic"
	"github.com/slowfirst/boarding/lib/internal/draw"
	"github.com/slowfirst/boarding/lib/internal/parallel"
)

// An Interval is a 95% bootstrap interval: how far a figure might move if as
// many other passengers were observed.
type Interval struct{ Low, High float64 }

// bootstrap fills in intervals and wins. A resample counts each passenger a
// Poisson(1) number of times. Estimating τ again each time would take hours, so
// a group keeps its τ/√⟨X²⟩, which varies far less than √⟨X²⟩.
func (st *study) bootstrap(ctx context.Context, a *Analysis) error {
	kinds := [][]Split{a.Splits, a.Quantiles}
	// One tally of everyone, with each entry's class, serves both kinds of split.
	type member struct {
		entry
		class int
	}
	var members []member
	for class, t := range st.tallies {
		for _, e := range t {
			members = append(members, member{e, class})
		}
	}
	slices.SortStableFunc(members, func(a, b member) int { return longerFirst(a.entry, b.entry) })

	resamples, err := parallel.Run(ctx, parallel.Job{Label: "Resampling", Units: st.Resamples, Workers: st.Workers, NewWorker: func() parallel.Worker {
		everyone := make(tally, len(members))
		return func(_ context.Context, unit int) (figures []float64, _ error) {
			source, classes, total := draw.NewSource(st.Seed, -2, unit), make([]sums, len(st.Classes)), sums{}
			for total.count == 0 {
				for i, m := range members {
					everyone[i] = entry{m.time, distuv.Poisson{Lambda: m.count, Src: &source}.Rand()}
					classes[m.class], total = classes[m.class].plus(everyone[i].sums()), total.plus(everyone[i].sums())
				}
			}
			for _, part := range append(classes, total) {
				figures = append(figures, part.rms())
				if part.count == 0 {
					figures[len(figures)-1] = math.NaN()
				}
			}
			for _, splits := range kinds {
				for i := range splits {
					figures = append(figures, st.resampled(&splits[i], everyone, classes, total)...)
				}
			}
			return figures, nil
		}
	}})
	if err != nil {
		return err
	}
	for i := range a.Classes {
		a.Classes[i].Interval = interval(resamples, i)
	}
	a.All.Interval = interval(resamples, len(a.Classes))
	at := len(a.Classes) + 1
	for _, splits := range kinds {
		if len(splits) == 0 {
			continue
		}
		for _, figures := range resamples {
			winner := 0
			for i := range splits {
				if figures[at+2*i+1] < figures[at+2*winner+1] {
					winner = i
				}
			}
			splits[winner].Wins++
		}
		for i := range splits {
			splits[i].Interval, splits[i].Wins, at = interval(resamples, at), splits[i].Wins/float64(st.Resamples), at+2
		}
	}
	return nil
}

// resampled returns a split's saving and weight in one resample.
func (st *study) resampled(s *Split, everyone tally, classes []sums, total sums) []float64 {
	var slow sums
	for _, class := range s.SlowClasses {
		slow = slow.plus(classes[class])
	}
	if s.SlowClasses == nil {
		slow = everyone.slowest(s.P * total.count)
	}
	group := func(part sums, tau, rms float64) geodesic.Group {
		return geodesic.Group{Share: part.count / total.count, Tau: part.rms() * tau / max(rms, math.SmallestNonzeroFloat64)}
	}
	groups := []geodesic.Group{group(slow, s.TauSlow.Value, s.RMSSlow), group(total.minus(slow), s.TauFast.Value, s.RMSFast)}
	return []float64{st.saving(groups, geodesic.Mix(groups)), st.weight(groups)}
}

// interval takes the middle 95% of one figure, where the resamples have it.
func interval(resamples [][]float64, figure int) Interval {
	var values []float64
	for _, figures := range resamples {
		if !math.IsNaN(figures[figure]) {
			values = append(values, figures[figure])
		}
	}
	slices.Sort(values)
	return Interval{stat.Quantile(0.025, stat.Empirical, values, nil), stat.Quantile(0.975, stat.Empirical, values, nil)}
}

// chance returns the p-value of the Kruskal–Wallis test: how often classes with
// one distribution of times would differ as much as these.
func (st *study) chance() float64 {
	n, above := st.all.sums().count, 0.0
	rank := map[float64]float64{} // centred, and shared by equal times
	for _, e := range st.all.tally {
		if _, seen := rank[e.time]; !seen {
			rank[e.time] = above - n/2
		}
		rank[e.time], above = rank[e.time]+e.count/2, above+e.count
	}
	var between, overall float64
	for _, t := range st.tallies {
		sum := 0.0
		for _, e := range t {
			sum, overall = sum+e.count*rank[e.time], overall+e.count*rank[e.time]*rank[e.time]
		}
		between += sum * sum / t.sums().count
	}
	if overall == 0 || len(st.tallies) == 1 {
		return 1
	}
	return distuv.ChiSquared{K: float64(len(st.tallies) - 1)}.Survival((n - 1) * between / overall)
}
