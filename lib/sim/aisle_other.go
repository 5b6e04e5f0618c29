//go:build !amd64 || purego

package sim

const hasVector = false

func boardLanes([]lane, int, int, int64, int64) (int, int) { panic("sim: no vector code") }
