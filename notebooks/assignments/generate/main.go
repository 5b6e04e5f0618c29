// Generate prints the made-up gate log of assignment 4. Times are log-normal, with
// a median for each number of bags and a factor for each flight, and about one
// row in ten has a fault of the kind that an observer makes.
package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/slowfirst/boarding/lib/dist"
)

const (
	flights   = 20
	perFlight = 45
	clock     = "15:04:05.0"
)

var (
	bagCounts     = dist.Discrete{Values: []float64{0, 1, 2, 3, 4}, Shares: []float64{0.36, 0.40, 0.18, 0.05, 0.01}}
	medianSeconds = []float64{6, 13, 21, 31, 38}
)

func main() {
	rng := rand.New(rand.NewPCG(4, 0))
	fmt.Println("flight,seat,bags,reached,cleared")
	for flight := range flights {
		// The last flight boards across midnight.
		now := time.Date(2000, 1, 1, 23, 50-50*(flights-1-flight), 0, 0, time.UTC)
		fullBins := math.Exp(0.25 * rng.NormFloat64())
		for _, seat := range rng.Perm(240)[:perFlight] {
			bags := int(bagCounts.Quantile(rng.Float64()))
			seconds := medianSeconds[bags] * math.Exp(0.45*rng.NormFloat64())
			if bags > 0 {
				seconds *= fullBins
			}
			cleared := now.Add(time.Duration(seconds * float64(time.Second)))
			printRow(rng, fmt.Sprintf("G%02d,%d%c", flight+1, seat/6+1, 'A'+seat%6), bags, now, cleared)
			now = cleared.Add(time.Duration(rng.IntN(3000)) * time.Millisecond)
		}
	}
}

func printRow(rng *rand.Rand, who string, count int, reached, cleared time.Time) {
	bags, from, to, copies := strconv.Itoa(count), reached.Format(clock), cleared.Format(clock), 1
	switch fault := rng.IntN(100); {
	case fault < 2:
		bags = "?"
	case fault < 4:
		to = ""
	case fault < 5:
		from, to = to, from
	case fault < 6: // the watch ran on
		to = cleared.Add(10 * time.Minute).Format(clock)
	case fault < 8:
		copies = 2
	case fault < 11:
		bags = " " + bags
	case fault < 30 && count == 0:
		bags = []string{"none", "None"}[fault%2]
	case fault < 50 && count >= 3:
		bags = "3+"
	}
	for range copies {
		fmt.Printf("%s,%s,%s,%s\n", who, bags, from, to)
	}
}
