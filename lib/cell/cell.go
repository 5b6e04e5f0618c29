// Package cell keeps notebook cells short: it turns errors into failed cells,
// scales the simulations, and holds results against the paper's.
package cell

import (
	"fmt"
	"os"
)

// Must returns the value, or prints the error and fails the cell.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Check prints the error and fails the cell, unless it is nil.
func Check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// Effort picks one of three settings by the environment variable
// BOARDING_EFFORT: "low" for tests, "default" or none for reading, and "paper"
// to match the paper's precision.
func Effort[T any](low, usual, paper T) T {
	switch effort := os.Getenv("BOARDING_EFFORT"); effort {
	case "low":
		return low
	case "paper":
		return paper
	case "", "default":
	default:
		Check(fmt.Errorf("BOARDING_EFFORT is %q, but must be low, default or paper", effort))
	}
	return usual
}
