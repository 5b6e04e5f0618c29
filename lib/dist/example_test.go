package dist_test

import (
	"fmt"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/slowfirst/boarding/lib/dist"
)

func Example() {
	x := dist.Mixture{
		Parts:  []dist.Dist{dist.Constant(5), distuv.Weibull{K: 1.7, Lambda: 16}},
		Shares: []float64{0.45, 0.55},
	}
	fmt.Printf("⟨X⟩ = %.2f, √⟨X²⟩ = %.2f, error: %v\n", dist.Mean(x), dist.RMS(x), dist.Check(x))
	// Output:
	// ⟨X⟩ = 10.10, √⟨X²⟩ = 12.82, error: <nil>
}
