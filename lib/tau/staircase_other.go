//go:build !amd64 || purego

package tau

const hasVector = false

func addVector(s *staircase, keys, weights []float64) int { return s.addPortable(keys, weights) }
