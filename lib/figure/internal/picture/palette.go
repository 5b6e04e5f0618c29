package picture

import (
	"cmp"
	"image"
	"image/color"
	"maps"
	"slices"
)

// paletted keeps the colours of large areas exactly, and merges the many
// near shades along smoothed edges.
func paletted(source image.Image) *image.Paletted {
	pixels := source.(*image.RGBA).Pix
	at := func(i int) color.RGBA { return color.RGBA{pixels[4*i], pixels[4*i+1], pixels[4*i+2], 255} }
	out := image.NewPaletted(source.Bounds(), nil)
	eachRun := func(visit func(c color.RGBA, run []uint8)) {
		for start, end := 0, 0; start < len(out.Pix); start = end {
			c := at(start)
			for end < len(out.Pix) && at(end) == c {
				end++
			}
			visit(c, out.Pix[start:end])
		}
	}

	const flatRun = 12 // a run this long is an area, not an edge
	counts, flat := map[color.RGBA]int{}, map[color.RGBA]int{}
	eachRun(func(c color.RGBA, run []uint8) {
		counts[c] += len(run)
		if len(run) >= flatRun {
			flat[c] += len(run)
		}
	})
	common := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B))
	})
	for _, c := range common {
		if len(out.Palette) == 256 {
			break
		}
		if out.Palette == nil || flat[c] > 400 || differ(c, out.Palette.Convert(c).(color.RGBA)) {
			out.Palette = append(out.Palette, c)
		}
	}

	index := make(map[color.RGBA]uint8, len(common))
	for _, c := range common {
		index[c] = uint8(out.Palette.Index(c))
	}
	eachRun(func(c color.RGBA, run []uint8) {
		nearest := index[c]
		for i := range run {
			run[i] = nearest
		}
	})
	return out
}

func differ(a, b color.RGBA) bool {
	const visible = 36
	r, g, bl := int(a.R)-int(b.R), int(a.G)-int(b.G), int(a.B)-int(b.B)
	return r*r+g*g+bl*bl > visible*visible
}
