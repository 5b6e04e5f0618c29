// Package sim simulates the paper's discrete model of boarding, exactly.
//
// Row r is at position r, and a passenger takes up k/h rows of aisle, where k is
// the congestion and h the number of seats in a row. Everyone walks, in no time,
// to their row or to the back of the passenger ahead. At the row a passenger
// blocks the aisle for their aisle-clearing time, then sits down.
//
// [Replay] boards a given queue, [Board] a random one, and [Compare] many.
package sim

import (
	"cmp"
	"fmt"
	"math"

	"github.com/slowfirst/boarding/lib/dist"
	"github.com/slowfirst/boarding/lib/internal/valid"
)

const (
	maxPassengers = 30_000_000
	maxSeats      = 1000
	maxGroups     = 10_000
)

// A Flight is a cabin and its passengers. With the last four fields zero, it is
// the paper's model.
type Flight struct {
	Passengers int     // N on a full plane, a multiple of Seats, at most 3·10⁷
	Seats      int     // h, the seats in a row
	Congestion float64 // k, the length of a full plane's queue over that of the aisle
	Groups     []Group // slowest first

	Empty         float64 // share of the seats, chosen at random, that stay empty
	Ignoring      float64 // chance that a passenger ignores the call and joins the queue anywhere
	Misclassified float64 // chance that a passenger is called with one of the other groups
	SeatDelay     float64 // extra time for each earlier passenger between the aisle and one's seat
}

// Rows returns the number of rows.
func (f Flight) Rows() int { return f.Passengers / max(f.Seats, 1) }

// A Group is a share of the passengers with one distribution of times. Its size
// is the same in every boarding: its share of the passengers, rounded.
type Group struct {
	Share float64
	Time  dist.Dist
}

// TwoSpeeds returns a slow share p with time 1, and the rest with time c.
func TwoSpeeds(p, c float64) []Group {
	return []Group{{p, dist.Constant(1)}, {1 - p, dist.Constant(c)}}
}

// A Passenger has a seat and a time. [Replay] needs only Row and Time.
type Passenger struct {
	Row   int     // from 1, at the door
	Side  int     // of the aisle, 0 or 1; side 0 has the odd seat
	Depth int     // the number of seats between this one and the aisle
	Group int     // index in Flight.Groups of the group they are called with
	Time  float64 // X, the aisle-clearing time
	// Lottery is uniform between 0 and 1, for a Rank that splits a group at
	// random. The queues of the paper's three policies leave it 0.
	Lottery float64
}

// aboard returns the number of passengers who fly.
func (f Flight) aboard() int { return int(math.Round(float64(f.Passengers) * (1 - f.Empty))) }

func (f Flight) check() error {
	if err := cmp.Or(
		valid.Count("passengers", f.Passengers, 1, maxPassengers),
		valid.Count("seats in a row", f.Seats, 1, maxSeats),
		valid.Congestion(f.Congestion),
		valid.Count("the number of groups", len(f.Groups), 1, maxGroups),
		valid.Fraction("the share of empty seats", f.Empty),
		valid.Fraction("the share who ignore the call", f.Ignoring),
		valid.Fraction("the misclassified share", f.Misclassified),
	); err != nil {
		return err
	}
	if f.Passengers%f.Seats != 0 {
		return fmt.Errorf("%d passengers do not fill rows of %d seats", f.Passengers, f.Seats)
	}
	if f.aboard() == 0 {
		return fmt.Errorf("an empty share of %v leaves no passengers", f.Empty)
	}
	if err := valid.Time(f.SeatDelay); err != nil {
		return fmt.Errorf("seat delay: %w", err)
	}
	shares := make([]float64, len(f.Groups))
	for i, g := range f.Groups {
		if err := dist.Check(g.Time); err != nil {
			return fmt.Errorf("group %d: %w", i+1, err)
		}
		shares[i] = g.Share
	}
	return valid.Shares(shares)
}
