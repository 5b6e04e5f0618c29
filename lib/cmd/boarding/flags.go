package main

import (
	"fmt"
	"strconv"
	"strings"
)

// A numberList is a flag such as 1,2.5. Kong's own lists take -2 for a flag.
type numberList []float64

func (l *numberList) UnmarshalText(text []byte) error {
	for field := range strings.SplitSeq(string(text), ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil {
			return fmt.Errorf("%q is not a number", field)
		}
		*l = append(*l, x)
	}
	return nil
}

// parsePairs reads a list such as 0.55:1,0.45:0.3.
func parsePairs(flag, form string, list string) (pairs [][2]float64, err error) {
	for text := range strings.SplitSeq(list, ",") {
		left, right, _ := strings.Cut(text, ":")
		a, errA := strconv.ParseFloat(strings.TrimSpace(left), 64)
		b, errB := strconv.ParseFloat(strings.TrimSpace(right), 64)
		if errA != nil || errB != nil {
			return nil, fmt.Errorf("%s: %q is not of the form %s", flag, text, form)
		}
		pairs = append(pairs, [2]float64{a, b})
	}
	return pairs, nil
}

func given[T any](flag *T, otherwise T) T {
	if flag == nil {
		return otherwise
	}
	return *flag
}
