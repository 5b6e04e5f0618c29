package scene

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// An Axis has a range and ticks.
type Axis struct {
	Label        string
	Min, Max     float64
	Log, Percent bool
	Named        bool // its ticks name categories, so it has no grid and no zoom
	Ticks        []Tick
}

// A Tick is a labelled place on an axis.
type Tick struct {
	At    float64
	Label string
}

// Share returns how far along the axis v lies: 0 at Min and 1 at Max.
func (a Axis) Share(v float64) float64 {
	if a.Log {
		return (math.Log(v) - math.Log(a.Min)) / (math.Log(a.Max) - math.Log(a.Min))
	}
	return (v - a.Min) / (a.Max - a.Min)
}

// At is the inverse of Share, and is exact at both ends.
func (a Axis) At(share float64) float64 {
	switch {
	case share == 0:
		return a.Min
	case share == 1:
		return a.Max
	case a.Log:
		return math.Exp(math.Log(a.Min) + share*(math.Log(a.Max)-math.Log(a.Min)))
	}
	return a.Min + share*(a.Max-a.Min)
}

// Digits is the number of significant digits that places a point on the axis
// to a small part of a pixel.
func (a Axis) Digits() int {
	return 5 + max(0, int(math.Log10(max(-a.Min, a.Max)/(a.Max-a.Min))))
}

// SetTicks chooses round values in the range. With whole set they are integers.
func (a *Axis) SetTicks(whole bool) {
	values := logTicks(*a)
	if len(values) < 3 {
		step := RoundStep((a.Max - a.Min) / 7)
		if whole && a.Max-a.Min <= 20 {
			step = RoundStep(max((a.Max-a.Min)/10, 1))
		}
		values = Multiples(step, a.Min, a.Max)
	}
	powers := a.Log && !a.Percent && (a.Max >= 1e5 || a.Min < 1e-4) && !slices.ContainsFunc(values, func(v float64) bool {
		return !strings.HasPrefix(strconv.FormatFloat(v, 'e', -1, 64), "1e")
	})
	a.Ticks = nil
	for _, v := range values {
		label := Number(v, 14, a.Percent)
		if powers {
			label = scientific(v)
		}
		a.Ticks = append(a.Ticks, Tick{v, label})
	}
}

func logTicks(a Axis) (values []float64) {
	if !a.Log {
		return nil
	}
	decades := math.Log10(a.Max) - math.Log10(a.Min)
	leads := []float64{1}
	if decades < 2.8 {
		leads = []float64{1, 2, 5}
	}
	stride := int(decades/9) + 1
	for e := int(math.Floor(math.Log10(a.Min))); e <= int(math.Ceil(math.Log10(a.Max))); e++ {
		for _, lead := range leads {
			if v := Round(lead*math.Pow10(e), 3); e%stride == 0 && v >= a.Min && v <= a.Max {
				values = append(values, v)
			}
		}
	}
	return values
}

// RoundStep returns the least of 1, 2 or 5 times a power of ten that reaches least.
func RoundStep(least float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(least))))
	for _, lead := range []float64{1, 2, 5} {
		if lead*unit >= least*(1-1e-9) {
			return lead * unit
		}
	}
	return 10 * unit
}

// Multiples lists the multiples of step from lo to hi.
func Multiples(step, lo, hi float64) (values []float64) {
	for i := math.Ceil(lo/step - 1e-9); i <= hi/step+1e-9; i++ {
		values = append(values, Round(i*step, 14))
	}
	return values
}
