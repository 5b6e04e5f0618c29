//go:build !amd64 || purego

package tau

const hasVector = false

func addVector(*staircase, []float64, []float64, []int32) int { panic("tau: no vector code") }

func locateVector(*staircase, []float64, []int32) int { panic("tau: no vector code") }
