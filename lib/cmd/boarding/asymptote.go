package main

import (
	"context"
	"fmt"

	"github.com/slowfirst/boarding/lib/geodesic"
	"github.com/slowfirst/boarding/lib/internal/valid"
)

type asymptoteCommand struct {
	Congestion float64 `default:"4" help:"Length of the queue over that of the aisle."`
	Groups     string  `default:"0.55:1,0.45:0.3" placeholder:"SHARE:TAU,..." help:"The groups in queue order (default: ${default})."`
	Passengers int     `default:"240" help:"N, for the boarding time 2√N·W*."`
	jsonFlag
}

type asymptoteResult struct {
	Version      int     `json:"version"`
	Weight       float64 `json:"weight"`
	Passengers   int     `json:"passengers"`
	Time         float64 `json:"time"`
	RandomWeight float64 `json:"random_weight"` // with τ_A = τ̂_mix
}

func (c *asymptoteCommand) Run(_ context.Context, out *console) error {
	pairs, err := parsePairs("--groups", "share:τ", c.Groups)
	if err != nil {
		return err
	}
	if err := valid.Count("passengers", c.Passengers, 1, 1e15); err != nil {
		return err
	}
	var groups []geodesic.Group
	for _, pair := range pairs {
		groups = append(groups, geodesic.Group{Share: pair[0], Tau: pair[1]})
	}
	curve, err := geodesic.Solve(c.Congestion, groups)
	if err != nil {
		return err
	}
	random, err := geodesic.Random(c.Congestion, 1)
	if err != nil {
		return err
	}
	return c.print(out, asymptoteResult{resultVersion, curve.Weight, c.Passengers, curve.Time(c.Passengers), random.Weight * geodesic.Mix(groups)})
}

func (r asymptoteResult) rows() [][]string {
	return [][]string{
		{"weight W*", number(r.Weight)},
		{fmt.Sprintf("time 2√N·W* at N = %d", r.Passengers), number(r.Time)},
		{"W* of random boarding, if τ_A² = Σ share·τ²", number(r.RandomWeight)},
	}
}
