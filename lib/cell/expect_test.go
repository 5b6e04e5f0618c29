package cell

import (
	"math"
	"testing"
)

func TestExpectComparesByValue(t *testing.T) {
	type step struct {
		name   string
		weight float64
	}
	tenth := 0.1
	for _, c := range []struct {
		got, want any
		same      bool
	}{
		{3 * tenth, 0.3, true}, {3*tenth - 0.3, 0.0, true}, {1.000001, 1.0, false}, {1, 1.0, false},
		{math.NaN(), math.NaN(), false}, {math.Inf(1), 1.0, false}, {math.Inf(1), math.Inf(1), true},
		{[]int(nil), []int{}, true}, {[]int(nil), []int{0}, false}, {[2]int{1, 2}, [2]int{1, 3}, false},
		{[]step{{"a", 3 * tenth}}, []step{{"a", 0.3}}, true}, {step{"a", 1}, step{"b", 1}, false},
		{map[int]int{1: 2}, map[int]int{1: 2}, true}, {nil, nil, true}, {nil, 0, false},
	} {
		if err := difference("f()", c.got, c.want); (err == nil) != c.same {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestExpectNearKeepsToItsTolerance(t *testing.T) {
	for got, near := range map[float64]bool{0.75: true, 1.25: true, 0.74: false, 1.26: false, math.NaN(): false} {
		if err := distance("f()", got, 1, 0.25); (err == nil) != near {
			t.Errorf("%v: %v", got, err)
		}
	}
}

func TestExpectSaysWhatDiffered(t *testing.T) {
	for want, err := range map[string]error{
		"f(2)\n  got      []\n  expected [4 5]":    difference("f(2)", []int{}, []int{4, 5}),
		"g(3)\n  got      0\n  expected 1.5 ± 0.1": distance("g(3)", 0, 1.5, 0.1),
	} {
		if err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
