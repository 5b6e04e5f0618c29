package sim

import (
	"context"
	"fmt"
	"testing"
)

var paperFlight = Flight{Passengers: 240, Seats: 6, Congestion: 4, Groups: TwoSpeeds(0.55, 0.3)}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// BenchmarkBoarding times one run at N = 240, random draws included.
func BenchmarkBoarding(b *testing.B) {
	m, policy := must(newManifest(paperFlight)), SlowFirst()
	g, fast, portable, baseline := m.newGate(), m.newAisle(), m.newAisle(), plain{grid: m.grid}
	_ = portable
	for _, method := range []struct {
		name  string
		board func()
	}{
		{"baseline", func() { baseline.board(g.seats, g.times) }},
		{"draws", func() {}},
		{"staircase", func() { fast.board(g.seats, g.times) }},
	} {
		b.Run(method.name, func(b *testing.B) {
			b.ReportAllocs()
			for run := 0; b.Loop(); run++ {
				g.drawRun(1, run)
				if err := g.lineUp(policy); err != nil {
					b.Fatal(err)
				}
				method.board()
			}
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "boardings/s")
		})
	}
}

// BenchmarkLargeBoarding times Board, with blockers and chain.
func BenchmarkLargeBoarding(b *testing.B) {
	for _, n := range []int{240_000, 2_400_000, 24_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			flight := paperFlight
			flight.Passengers = n
			for b.Loop() {
				must(Board(flight, SlowFirst(), 1))
			}
		})
	}
}

func BenchmarkWorkers(b *testing.B) {
	for _, workers := range []int{1, 2} {
		b.Run(fmt.Sprint(workers), func(b *testing.B) {
			for b.Loop() {
				must(Compare(context.Background(), paperFlight, Options{Runs: 200_000, Workers: workers}, SlowFirst()))
			}
		})
	}
}
