//go:build !purego

package tau

import "golang.org/x/sys/cpu"

var hasVector = cpu.X86.HasAVX2

// addVector is staircase.addPortable in AVX2.
//
//go:noescape
func addVector(s *staircase, keys, weights []float64) int
