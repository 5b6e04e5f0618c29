package tau_test

import (
	"fmt"
	"testing"

	"github.com/slowfirst/boarding/lib/luggage"
	"github.com/slowfirst/boarding/lib/tau"
)

// BenchmarkPrecision aims at the error of Table 4's τ_A, 0.00012 in 0.443, on the
// reconstructed luggage times. The paper drew 3.7·10¹⁰ points for it.
func BenchmarkPrecision(b *testing.B) {
	x := luggage.Reconstructed().Times()
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint("workers=", workers), func(b *testing.B) {
			for b.Loop() {
				result, err := tau.Estimate(b.Context(), x, tau.Options{Precision: 0.00027, Seed: 1, Workers: workers})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(result.Points), "points")
				b.ReportMetric(result.Tau.StdErr, "stderr")
			}
		})
	}
}
