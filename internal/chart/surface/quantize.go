package surface

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
)

// shade is a colour that occurs in an image.
type shade struct {
	r, g, b  int32
	weight   float32 // grows with the pixels that have it
	distance int32   // squared, to the nearest entry of the palette
	entry    uint8
}

// run is a stretch of equal pixels.
type run struct{ shade, length int32 }

// quantize reduces an opaque image to 256 colours. It adds to the palette, each
// time, the colour with the largest error weighted by its area. So flat areas
// keep their colours, and only anti-aliased edges move.
func quantize(img *image.RGBA) *image.Paletted {
	const unseen = 9 // one level in each channel
	shades, runs := census(img.Pix)
	var palette color.Palette
	for next := 0; next >= 0 && len(palette) < 256; {
		chosen, entry := shades[next], uint8(len(palette))
		palette = append(palette, color.RGBA{uint8(chosen.r), uint8(chosen.g), uint8(chosen.b), 255})
		next = -1
		var worst float32
		for i := range shades {
			s := &shades[i]
			dr, dg, db := s.r-chosen.r, s.g-chosen.g, s.b-chosen.b
			if d := 3*dr*dr + 4*dg*dg + 2*db*db; d < s.distance {
				s.distance, s.entry = d, entry
			}
			if loss := float32(s.distance-unseen) * s.weight; loss > worst {
				worst, next = loss, i
			}
		}
	}
	out := image.NewPaletted(img.Rect, palette)
	rest := out.Pix
	for _, r := range runs {
		if entry := shades[r.shade].entry; entry != 0 {
			for i := range r.length {
				rest[i] = entry
			}
		}
		rest = rest[r.length:]
	}
	return out
}

// census lists the colours of RGBA pixels in order of appearance.
func census(pix []byte) ([]shade, []run) {
	var shades []shade
	runs := make([]run, 0, len(pix)/64) // enough for a chart of lines
	index := map[uint32]int32{}
	for len(pix) > 0 {
		pixel, n := binary.LittleEndian.Uint32(pix), 4
		for pair := uint64(pixel)<<32 | uint64(pixel); n+8 <= len(pix) && binary.LittleEndian.Uint64(pix[n:]) == pair; {
			n += 8
		}
		i, seen := index[pixel]
		if !seen {
			i = int32(len(shades))
			index[pixel] = i
			shades = append(shades, shade{r: int32(pix[0]), g: int32(pix[1]), b: int32(pix[2]), distance: math.MaxInt32})
		}
		shades[i].weight += float32(n / 4)
		runs = append(runs, run{i, int32(n / 4)})
		pix = pix[n:]
	}
	return shades, runs
}
