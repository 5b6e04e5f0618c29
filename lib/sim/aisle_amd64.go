//go:build !purego

package sim

import "golang.org/x/sys/cpu"

var hasVector = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// boardLanes does lane.board for each passenger in each lane, from passenger who
// of lane i, and returns where it stopped.
//
//go:noescape
func boardLanes(lanes []lane, who, i int, row, width int64) (stopWho, stopLane int)
