package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/slowfirst/boarding/lib/sim"
)

const policyNames = "slow-first, fast-first, random, slowest-first, slow-in-middle, ordered, back-to-front, " +
	"front-to-back, window-middle-aisle, reverse-pyramid, steffen, slow-first-in-zones"

func (r *simulateRequest) policies() (policies []sim.Policy, err error) {
	known := map[string]sim.Policy{
		"slow-first": sim.SlowFirst(), "fast-first": sim.FastFirst(), "random": sim.Random(),
		"slowest-first": sim.SlowestFirst(), "slow-in-middle": sim.SlowInMiddle(r.Ahead),
		"back-to-front": sim.BackToFront(r.Zones), "front-to-back": sim.FrontToBack(r.Zones),
		"window-middle-aisle": sim.WindowMiddleAisle(), "reverse-pyramid": sim.ReversePyramid(r.Zones),
		"steffen": sim.Steffen(), "slow-first-in-zones": sim.SlowFirstInZones(r.Zones),
	}
	if slices.Contains(r.Policies, "ordered") {
		if known["ordered"], err = r.ordered(); err != nil {
			return nil, err
		}
	} else if r.Order != nil {
		return nil, errors.New("--order needs --policy ordered")
	}
	for _, name := range r.Policies {
		policy, ok := known[name]
		if !ok {
			return nil, fmt.Errorf("unknown policy %q: choose from %s", name, policyNames)
		}
		policies = append(policies, policy)
	}
	return policies, nil
}

func (r *simulateRequest) ordered() (sim.Policy, error) {
	turns := make([]int, len(r.Groups))
	for group := range turns {
		turns[group] = slices.Index(r.Order, group+1)
	}
	if len(r.Order) != len(turns) || slices.Contains(turns, -1) {
		return sim.Policy{}, fmt.Errorf("--order must list each of the groups 1 to %d once", len(turns))
	}
	return sim.Policy{
		Name: "groups " + strings.Trim(fmt.Sprint(r.Order), "[]"),
		Rank: func(p sim.Passenger, _ sim.Flight) float64 { return float64(turns[p.Group]) },
	}, nil
}
