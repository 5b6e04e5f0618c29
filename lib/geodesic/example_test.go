package geodesic_test

import (
	"fmt"
	"log"

	"github.com/slowfirst/boarding/lib/geodesic"
)

func Example() {
	groups := []geodesic.Group{{Share: 0.55, Tau: 1}, {Share: 0.45, Tau: 0.3}}
	curve, err := geodesic.Solve(4, groups)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("W* = %.4f, and the curve leaves the slow group at r = %.3f\n", curve.Weight, curve.Row(0.55))
	// Output: W* = 1.4347, and the curve leaves the slow group at r = 0.290
}
