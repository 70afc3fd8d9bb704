package surface

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/cmplx"
	"slices"

	"golang.org/x/image/vector"
	"gonum.org/v1/plot/vg"
)

// raster paints pixels. A path costs its length plus the area of its bounds.
type raster struct {
	pixels *image.RGBA
	dpi    float64
	cover  vector.Rasterizer
	mask   []uint8
}

// polyline is points in pixels, with y downwards.
type polyline = []complex128

func newRaster(page Page) *raster {
	width, height := math.Round(page.Size.X.Dots(page.DPI)), math.Round(page.Size.Y.Dots(page.DPI))
	r := &raster{pixels: image.NewRGBA(image.Rect(0, 0, max(int(width), 1), max(int(height), 1))), dpi: page.DPI}
	draw.Draw(r.pixels, r.pixels.Rect, image.White, image.Point{}, draw.Src)
	return r
}

// pixel rounds, so that the length between two points that differ is never 0.
func (r *raster) pixel(p vg.Point) complex128 {
	dots := func(l vg.Length) float64 { return math.Round(l.Dots(r.dpi)*1024) / 1024 }
	return complex(dots(p.X), float64(r.pixels.Rect.Dy())-dots(p.Y))
}

func length(z complex128) float64 { return math.Sqrt(real(z)*real(z) + imag(z)*imag(z)) }

func scaled(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// flatten cuts curves into chords.
func (r *raster) flatten(path vg.Path) []polyline {
	var lines []polyline
	for _, c := range path {
		if c.Type == vg.MoveComp {
			lines = append(lines, nil)
		}
		line, to := lines[len(lines)-1], r.pixel(c.Pos)
		switch c.Type {
		case vg.CloseComp:
			to = line[0]
		case vg.CurveComp:
			from, a, b := line[len(line)-1], r.pixel(c.Control[0]), r.pixel(c.Control[1])
			chords := math.Ceil(1.5 * math.Sqrt(length(to-from)))
			for i := 1.0; i < chords; i++ {
				t, u := i/chords, 1-i/chords
				line = append(line, scaled(from, u*u*u)+scaled(a, 3*u*u*t)+scaled(b, 3*u*t*t)+scaled(to, t*t*t))
			}
		}
		lines[len(lines)-1] = append(line, to)
	}
	return lines
}

// snap moves a rectangle or a rule so that its edges, half its width to either
// side, lie between pixels and are sharp. It reports whether lines is one.
func snap(lines []polyline, width float64) bool {
	if len(lines) != 1 || len(lines[0]) > 6 {
		return false
	}
	line := lines[0]
	for i, p := range line[1:] {
		if d := p - line[i]; math.Abs(real(d)) > 1e-6 && math.Abs(imag(d)) > 1e-6 {
			return false
		}
	}
	round := func(x float64) float64 { return math.Floor(x-width/2+0.501) + width/2 } // a tie must not hang on the last bit
	for i, p := range line {
		line[i] = complex(round(real(p)), round(imag(p)))
	}
	return true
}

func (r *raster) stroke(path vg.Path, p pen) {
	lines, width := r.flatten(path), p.width.Dots(r.dpi)
	if whole := max(math.Round(width), 1); snap(lines, whole) {
		width = whole
	}
	if len(p.dashes) > 0 {
		lines = r.dashed(lines, p.dashes)
	}
	for i, line := range lines {
		line = slices.Compact(line)
		if len(line) > 2 && line[0] == line[len(line)-1] { // a closed line has a join at its start too
			line = append(line, line[0]+scaled(line[1]-line[0], 0.01))
		}
		outline := flank(make(polyline, 0, 4*len(line)), line, width/2)
		slices.Reverse(line)
		lines[i] = flank(outline, line, width/2)
	}
	r.paint(lines, p.colour)
}

// flank appends one side of a stroke. It goes round the outside of each bend,
// and through the corner on the inside, so that all parts wind the same way.
func flank(outline, line polyline, radius float64) polyline {
	var before complex128
	for i, to := range line[1:] {
		from := line[i]
		normal := scaled((to-from)*1i, radius/length(to-from))
		if bend := normal * cmplx.Conj(before); i > 0 && imag(bend) > 0 {
			outline = append(outline, from)
		} else if tip := (normal - before) * 1i; i > 0 && real(bend) < 0.8*radius*radius {
			outline = append(outline, from+scaled(tip, radius/length(tip)))
		}
		outline, before = append(outline, from+normal, to+normal), normal
	}
	return outline
}

func (r *raster) dashed(lines []polyline, pattern []vg.Length) []polyline {
	var dashes []polyline
	for _, line := range lines {
		phase, left, piece := 0, pattern[0].Dots(r.dpi), polyline{line[0]}
		for i, to := range line[1:] {
			from := line[i]
			for length(to-from) > left {
				if from += scaled(to-from, left/length(to-from)); phase%2 == 0 {
					dashes = append(dashes, append(piece, from))
				}
				phase++
				left, piece = pattern[phase%len(pattern)].Dots(r.dpi), polyline{from}
			}
			left, piece = left-length(to-from), append(piece, to)
		}
		if phase%2 == 0 {
			dashes = append(dashes, piece)
		}
	}
	return dashes
}

func (r *raster) fill(path vg.Path, c color.NRGBA) {
	polygons := r.flatten(path)
	snap(polygons, 0)
	r.paint(polygons, c)
}

func (r *raster) text(t label) { r.paint(r.flatten(t.outline()), t.colour) }

func (r *raster) paint(polygons []polyline, c color.NRGBA) {
	var box image.Rectangle
	for _, polygon := range polygons {
		for _, p := range polygon {
			box = box.Union(image.Rect(int(real(p)), int(imag(p)), int(real(p))+1, int(imag(p))+1))
		}
	}
	if box = box.Intersect(r.pixels.Rect); box.Empty() {
		return
	}
	size := box.Size()
	if size.Y > 64 { // up to 512 pixels the rasterizer uses fixed point, in which a long edge drifts
		size.X = max(size.X, 513)
	}
	r.cover.Reset(size.X, size.Y)
	r.cover.DrawOp = draw.Src
	for _, polygon := range polygons {
		for i, p := range polygon {
			if x, y := float32(real(p)-float64(box.Min.X)), float32(imag(p)-float64(box.Min.Y)); i == 0 {
				r.cover.MoveTo(x, y)
			} else {
				r.cover.LineTo(x, y)
			}
		}
		r.cover.ClosePath()
	}
	r.mask = slices.Grow(r.mask[:0], size.X*size.Y+8)
	mask := &image.Alpha{Pix: r.mask[:size.X*size.Y], Stride: size.X, Rect: image.Rectangle{Max: size}}
	r.cover.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	for y := range box.Dy() {
		blend(r.pixels.Pix[r.pixels.PixOffset(box.Min.X, box.Min.Y+y):], mask.Pix[y*size.X:][:box.Dx()], c)
	}
}

// blend lays c over a row of opaque pixels. Unlike [draw.DrawMask], it leaps over
// the empty stretches that make up most of a curve's bounds.
func blend(row, mask []uint8, c color.NRGBA) {
	for x := 0; x < len(mask); x++ {
		if mask[x] == 0 {
			for x+9 <= len(mask) && binary.LittleEndian.Uint64(mask[x+1:]) == 0 {
				x += 8
			}
			continue
		}
		a, p := uint32(mask[x])*uint32(c.A)/255, row[4*x:][:3]
		over := func(under, top uint8) uint8 { return uint8((uint32(under)*(255-a) + uint32(top)*a + 127) / 255) }
		p[0], p[1], p[2] = over(p[0], c.R), over(p[1], c.G), over(p[2], c.B)
	}
}

func (r *raster) image(at vg.Rectangle, img *image.RGBA) {
	corner := r.pixel(vg.Point{X: at.Min.X, Y: at.Max.Y})
	draw.Draw(r.pixels, img.Rect.Add(image.Pt(int(real(corner)), int(imag(corner)))), img, image.Point{}, draw.Src)
}
