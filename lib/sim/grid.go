package sim

import (
	"fmt"
	"math"
)

// A grid measures the aisle in whole units, because ties matter: at k = 4 and
// h = 6, three passengers fill exactly two rows, and floating point misses that.
type grid struct {
	row, width int64 // units in a row, and in a passenger
}

// newGrid reads the congestion as the simplest fraction within rounding of it,
// so 4.2 is 21/5 and 1.0/3 is a third.
func newGrid(congestion float64, seats, rows, passengers int) (grid, error) {
	// A passenger as long as the cabin blocks all of it, as any longer one does.
	k := min(congestion, float64(seats)*float64(rows))
	num, den, lastNum, lastDen := 1.0, 0.0, 0.0, 1.0
	for rest := k; ; rest = 1 / (rest - math.Floor(rest)) {
		// Continued fractions. A queue compares k only with fractions whose
		// denominator is a number of passengers, so one just past that will do.
		term := min(math.Floor(rest), math.Floor((float64(passengers)-lastDen)/den)+1)
		if den == 0 {
			term = math.Floor(rest)
		}
		num, den, lastNum, lastDen = term*num+lastNum, term*den+lastDen, num, den
		if den > float64(passengers) || math.Abs(num/den-k) <= 1e-14*k {
			break
		}
	}
	if den*float64(seats)*float64(rows)+num*float64(passengers) > 1<<62 {
		return grid{}, fmt.Errorf("congestion %v has too many digits for a cabin of this size", congestion)
	}
	return grid{row: int64(den) * int64(seats), width: int64(num)}, nil
}
