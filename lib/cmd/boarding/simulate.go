package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/slowfirst/boarding/lib/dist"
	"github.com/slowfirst/boarding/lib/internal/valid"
	"github.com/slowfirst/boarding/lib/luggage"
	"github.com/slowfirst/boarding/lib/sim"
)

type simulateCommand struct {
	Policy []string `default:"slow-first" placeholder:"NAME" help:"One or more of: ${policies}. The others are compared with the first (default: ${default})."`
	Zones  int      `default:"3" help:"Zones of rows, for the policies that have them."`
	Ahead  float64  `default:"0.5" help:"For slow-in-middle: the share of the others who board before the slow group."`
	Order  []int    `placeholder:"GROUP" help:"For ordered: the groups in queue order, with 1 the slowest."`
	Runs   int      `default:"10000" help:"Boardings for each policy."`

	Passengers int     `group:"Cabin" default:"240" help:"Passengers on a full plane."`
	Seats      int     `group:"Cabin" default:"6" help:"Seats in a row."`
	Congestion float64 `group:"Cabin" default:"4" help:"Length of the queue over that of the aisle."`

	SlowShare *float64 `group:"Passengers" placeholder:"P" help:"Share of slow passengers, whose time is 1 (default: 0.55)."`
	Ratio     *float64 `group:"Passengers" placeholder:"C" help:"Time of the fast passengers (default: 0.3)."`
	Groups    *string  `group:"Passengers" placeholder:"SHARE:TIME,..." help:"Any number of groups instead."`
	Luggage   string   `group:"Passengers" placeholder:"FILE" help:"Resample the times of a luggage file instead; \"reconstructed\" is the bundled sample."`
	Split     *int     `group:"Passengers" placeholder:"M" help:"Make the best M groups of the file's classes (default: 2)."`
	ByTime    bool     `group:"Passengers" help:"Split the file by each passenger's own time, as if it were known."`

	Empty         float64 `group:"Real cabins" placeholder:"SHARE" help:"Share of the seats that stay empty."`
	Ignoring      float64 `group:"Real cabins" placeholder:"SHARE" help:"Share who ignore the call and join the queue anywhere."`
	Misclassified float64 `group:"Real cabins" placeholder:"SHARE" help:"Share who are called with another group."`
	SeatDelay     float64 `group:"Real cabins" placeholder:"TIME" help:"Extra time for each seated neighbour to get past."`

	shardFlags
}

func (c *simulateCommand) Run(ctx context.Context, out *console) error {
	r := &simulateRequest{
		Policies: c.Policy, Zones: c.Zones, Ahead: c.Ahead, Order: c.Order, Runs: c.Runs, Seed: c.Seed,
		Passengers: c.Passengers, Seats: c.Seats, Congestion: c.Congestion,
		Empty: c.Empty, Ignoring: c.Ignoring, Misclassified: c.Misclassified, SeatDelay: c.SeatDelay,
	}
	var err error
	switch twoSpeeds := c.SlowShare != nil || c.Ratio != nil; {
	case twoSpeeds && c.Groups != nil || c.Luggage != "" && (twoSpeeds || c.Groups != nil):
		err = errors.New("give only one of --slow-share with --ratio, --groups and --luggage")
	case c.Luggage != "":
		err = c.fromLuggage(ctx, out, r)
	case c.Split != nil || c.ByTime:
		err = errors.New("--split and --by-time need --luggage")
	default:
		err = c.fromFlags(r)
	}
	if err != nil {
		return err
	}
	return c.serve(ctx, out, "simulate", r)
}

func (c *simulateCommand) fromFlags(r *simulateRequest) error {
	pairs, err := parsePairs("--groups", "share:time", given(c.Groups, ""))
	if c.Groups == nil {
		p, ratio := given(c.SlowShare, 0.55), given(c.Ratio, 0.3)
		pairs, err = [][2]float64{{p, 1}, {1 - p, ratio}}, cmp.Or(valid.Fraction("--slow-share", p), valid.Fraction("--ratio", ratio))
	}
	slices.SortStableFunc(pairs, func(a, b [2]float64) int { return cmp.Compare(b[1], a[1]) })
	for _, pair := range pairs {
		r.Groups = append(r.Groups, requestGroup{Share: pair[0], Values: []float64{pair[1]}, Shares: []float64{1}})
	}
	return err
}

func (c *simulateCommand) fromLuggage(ctx context.Context, out *console, r *simulateRequest) (err error) {
	sample := luggage.Reconstructed()
	if c.Luggage != "reconstructed" {
		if sample, err = luggage.Read(ctx, c.Luggage, luggage.Format{}); err != nil {
			return err
		}
	}
	for _, note := range sample.Notes {
		fmt.Fprintln(out.Stderr, note)
	}
	split := luggage.GroupByClass
	if c.ByTime {
		split = luggage.GroupByTime
	}
	grouping, err := split(ctx, sample, given(c.Split, 2), luggage.Options{
		Cabin: luggage.Cabin{Passengers: 240, Seats: 6, Congestion: c.Congestion}, Precision: 0.02, Workers: c.Workers,
	})
	if err != nil {
		return err
	}
	if sample.Generated {
		r.Sample = sample.Name
	}
	for i, g := range grouping.Groups {
		atoms, _ := dist.Atoms(g.Time)
		r.Groups = append(r.Groups, requestGroup{grouping.Labels[i], g.Share, atoms.Values, atoms.Shares})
	}
	return nil
}

type simulateRequest struct {
	Policies      []string       `json:"policies"`
	Zones         int            `json:"zones"`
	Ahead         float64        `json:"ahead"`
	Order         []int          `json:"order,omitempty"`
	Passengers    int            `json:"passengers"`
	Seats         int            `json:"seats"`
	Congestion    float64        `json:"congestion"`
	Sample        string         `json:"sample,omitempty"` // the name of a generated one
	Groups        []requestGroup `json:"groups"`
	Empty         float64        `json:"empty,omitempty"`
	Ignoring      float64        `json:"ignoring,omitempty"`
	Misclassified float64        `json:"misclassified,omitempty"`
	SeatDelay     float64        `json:"seat_delay,omitempty"`
	Runs          int            `json:"runs"`
	Seed          uint64         `json:"seed"`
}

type requestGroup struct {
	Label  string    `json:"label,omitempty"`
	Share  float64   `json:"share"`
	Values []float64 `json:"values"`
	Shares []float64 `json:"shares"`
}

func (r *simulateRequest) compute(ctx context.Context, workers int) (result, error) {
	flight := sim.Flight{
		Passengers: r.Passengers, Seats: r.Seats, Congestion: r.Congestion,
		Empty: r.Empty, Ignoring: r.Ignoring, Misclassified: r.Misclassified, SeatDelay: r.SeatDelay,
	}
	for _, g := range r.Groups {
		flight.Groups = append(flight.Groups, sim.Group{Share: g.Share, Time: dist.Discrete{Values: g.Values, Shares: g.Shares}})
	}
	policies, err := r.policies()
	if err != nil {
		return nil, err
	}
	outcomes, err := sim.Compare(ctx, flight, sim.Options{Runs: r.Runs, Seed: r.Seed, Workers: workers}, policies...)
	if err != nil {
		return nil, err
	}
	return newSimulateResult(r, outcomes)
}
