package luggage_test

import (
	"context"
	"fmt"
	"log"

	"github.com/slowfirst/boarding/lib/luggage"
)

func ExampleSplits() {
	splits, err := luggage.Splits(context.Background(), luggage.Reconstructed(), luggage.Options{Precision: 0.004})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range splits[:3] {
		fmt.Printf("%s: p = %.2f, fast first beats random: %v\n", s.Slow, s.P, s.FastFirstSaving.Value > 0)
	}
	fmt.Printf("the best saves %.0f%%\n", 100*splits[0].Saving.Value)
	// Output:
	// ≥ 1 item: p = 0.55, fast first beats random: true
	// ≥ 2 items: p = 0.15, fast first beats random: true
	// ≥ 3 items: p = 0.04, fast first beats random: false
	// the best saves 13%
}
