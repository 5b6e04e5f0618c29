package main

import (
	"strconv"
	"strings"

	"github.com/slowfirst/boarding/lib/dist"
)

// The "version" of the JSON results. Keys are only ever added.
const resultVersion = 1

type estimate struct {
	Value  float64 `json:"value"`
	StdErr float64 `json:"stderr"`
}

func (e estimate) String() string {
	text := dist.Estimate(e).String()
	if !strings.Contains(text, "±") { // such as a quantile of times on a lattice
		text += " ± 0"
	}
	return text
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', 8, 64) }
