package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/slowfirst/boarding/lib/figure"
	"github.com/slowfirst/boarding/lib/luggage"
)

// A table has its header as the first row.
type table struct {
	caption string
	rows    [][]string
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

func (t table) figure() *figure.DataTable {
	out := figure.Table(t.rows[0]...).Caption(t.caption)
	for _, row := range t.rows[1:] {
		values := make([]any, len(row))
		for i := range row {
			values[i] = row[i]
		}
		out.Row(values...)
	}
	return out
}

// titled marks a table or chart of generated data, since it may be shown alone.
func titled(a luggage.Analysis, title string) string {
	switch {
	case !a.Sample.Generated:
		return title
	case strings.Contains(a.Sample.Name, "reconstruct"):
		return title + ", reconstructed data"
	}
	return title + ", generated data"
}

func inUnit(a luggage.Analysis, label string) string {
	if a.Sample.Unit == "" {
		return label
	}
	return label + " (" + a.Sample.Unit + ")"
}

func number(x float64) string {
	if x >= 100 && x < 1e9 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%#.3g", x)
}

func percent(x float64) string { return fmt.Sprintf("%.1f%%", 100*x) }

// Classes is the table of counts, moments, τ and its bounds.
func Classes(a luggage.Analysis) *figure.DataTable { return classTable(a).figure() }

func classTable(a luggage.Analysis) table {
	t, summaries := table{caption: titled(a, inUnit(a, "Aisle-clearing times"))}, a.Classes
	heading := cmp.Or(a.Sample.By, "class")
	if len(a.Classes) > 0 {
		if _, byItems := a.Sample.Items(0); byItems {
			heading = "items"
		}
	}
	if len(a.Classes) > 1 {
		summaries = append(summaries[:len(summaries):len(summaries)], a.All)
	}
	t.add(heading, "count", "share", "mean", "√⟨X²⟩", "its 95% interval", "τ", "Theorem 2 bounds")
	for _, s := range summaries {
		t.add(s.Label, fmt.Sprint(s.Count), percent(s.Share), number(s.Mean), number(s.RMS),
			number(s.Interval.Low)+" to "+number(s.Interval.High), s.Tau.String(), number(s.Lower)+" to "+number(s.Upper))
	}
	return t
}

// candidates are the splits among which the best was chosen.
func candidates(a luggage.Analysis) []luggage.Split {
	if len(a.Splits) == 0 {
		return a.Quantiles
	}
	return a.Splits
}

// Splits is the paper's Table 2 for the sample. Like [Savings] and [Ranking], it
// shows the quantile splits if the sample has a single class.
func Splits(a luggage.Analysis) *figure.DataTable {
	t := table{caption: titled(a, inUnit(a, "Effective aisle-clearing times"))}
	t.add("slow group", "p", "τ slow", "τ fast", "C", "τ̂_mix", "mixture")
	for _, s := range candidates(a) {
		t.add(s.Slow, percent(s.P), s.TauSlow.String(), s.TauFast.String(), s.C.String(), s.TauMix.String(), fmt.Sprint(s.Concavity))
	}
	return t.figure()
}

// Savings is the table of what each split saves, asymptotically and in the cabin.
func Savings(a luggage.Analysis) *figure.DataTable { return savingTable(a, candidates(a)).figure() }

func savingTable(a luggage.Analysis, splits []luggage.Split) table {
	t, n := table{caption: "Time saved against random boarding"}, fmt.Sprint("N = ", a.Options.Cabin.Passengers)
	if len(splits) > 0 && splits[0].SlowClasses == nil {
		t.caption += ", if each time were known"
	}
	t.caption = titled(a, t.caption)
	t.add("slow group", "p", "N → ∞", "95% interval", "wins", "precise τ_A", n, "fast first, N → ∞", "fast first, "+n)
	for _, s := range splits {
		t.add(s.Slow, percent(s.P), figure.Percent(s.Saving), percent(s.Interval.Low)+" to "+percent(s.Interval.High), fmt.Sprintf("%.0f%%", 100*s.Wins),
			figure.Percent(s.PreciseSaving), figure.Percent(s.Simulated), figure.Percent(s.FastFirstSaving), figure.Percent(s.FastFirstSimulated))
	}
	return t
}

func savingKey(a luggage.Analysis) string {
	return fmt.Sprintf("A saving is 1 − T/T_random, for slow first unless marked. “N → ∞” takes τ̂_mix for random boarding's τ_A, as the paper's Fig. 11 does;\n"+
		"“precise τ_A” estimates it; “N = %d” is simulated. “Wins” is how often a split is the best in resamples. ± is Monte Carlo error only.", a.Options.Cabin.Passengers)
}
