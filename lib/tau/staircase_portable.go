package tau

import "math"

// addPortable takes elements until one needs addSlowly, and returns how many it
// took. It compares integers and is unrolled, so that the compiler emits
// conditional moves and no branches.
func (s *staircase) addPortable(keys, weights []float64, indices []int32) int {
	for i, k := range keys {
		index := int(indices[i])
		b, floors := &s.buckets[index], (*[4]float64)(s.floors[index:])
		key, floor := math.Float64bits(k), math.Float64bits(floors[0])
		base := max(max(max(floor, b.below(0, key)), max(b.below(1, key), b.below(2, key))),
			max(max(b.below(3, key), b.below(4, key)), max(b.below(5, key), b.below(6, key), b.below(7, key))))
		sum := math.Float64frombits(base) + weights[i]
		if sum > s.limit {
			return i
		}
		height := math.Float64bits(sum)
		free := b.sweep(7, key, floor, height, slots)
		free = b.sweep(6, key, floor, height, free)
		free = b.sweep(5, key, floor, height, free)
		free = b.sweep(4, key, floor, height, free)
		free = b.sweep(3, key, floor, height, free)
		free = b.sweep(2, key, floor, height, free)
		free = b.sweep(1, key, floor, height, free)
		free = b.sweep(0, key, floor, height, free)
		if free >= slots {
			return i
		}
		b.keys[free], b.heights[free] = key, height
		floors[1] = math.Float64frombits(max(math.Float64bits(floors[1]), height))
		floors[2] = math.Float64frombits(max(math.Float64bits(floors[2]), height))
		if floors[3] < sum {
			s.raise(index+3, sum)
		}
	}
	return len(keys)
}

// below returns the height of slot j if it lies below the key, and else 0.
func (b *bucket) below(j uint, key uint64) uint64 {
	height := b.heights[j]
	if b.keys[j] >= key {
		height = 0
	}
	return height
}

// sweep empties slot j and returns it, if the floor or a new step hides it.
func (b *bucket) sweep(j uint, key, floor, height uint64, free uint) uint {
	if b.keys[j] < key {
		height = floor
	}
	old := b.heights[j]
	if old <= height {
		old, free = 0, j
	}
	b.heights[j] = old
	return free
}
