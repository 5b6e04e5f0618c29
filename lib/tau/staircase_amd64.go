//go:build !purego

package tau

import "golang.org/x/sys/cpu"

var hasVector = cpu.X86.HasAVX2

// addVector is staircase.addPortable in AVX2.
//
//go:noescape
func addVector(s *staircase, keys, weights []float64, indices []int32) int

// locateVector is staircase.bucketOf four keys at a time. It returns how many it did.
//
//go:noescape
func locateVector(s *staircase, keys []float64, indices []int32) int

// oneSlot[j] is the mask that selects slot j.
//
//nolint:unused // by the assembly alone
var oneSlot = func() (masks [slots][slots]int64) {
	for j := range masks {
		masks[j][j] = -1
	}
	return masks
}()

// after[j] is the mask that selects the floors after j in a block of four.
//
//nolint:unused // by the assembly alone
var after = [4][4]int64{{0, -1, -1, -1}, {0, 0, -1, -1}, {0, 0, 0, -1}}
