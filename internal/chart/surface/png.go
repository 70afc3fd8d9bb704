package surface

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// raster is a vgimg whose lengths are pixels.
type raster struct {
	*vgimg.Canvas
	pixels              *image.RGBA
	dpi                 float64
	width               vg.Length
	dashed, translucent bool
}

func newRaster(page Page) *raster {
	dots := func(l vg.Length) int { return max(int(math.Round(l.Dots(page.DPI))), 1) }
	pixels := image.NewRGBA(image.Rect(0, 0, dots(page.Size.X), dots(page.Size.Y)))
	context := gg.NewContextForRGBA(pixels) // without which vgimg would hold the pixels twice
	context.SetLineCapButt()
	context.InvertY()
	return &raster{Canvas: vgimg.NewWith(vgimg.UseImageWithContext(pixels, context), vgimg.UseDPI(72)), pixels: pixels, dpi: page.DPI}
}

func (r *raster) SetLineWidth(w vg.Length) { r.width = w }

func (r *raster) SetLineDash(pattern []vg.Length, offset vg.Length) {
	r.dashed = len(pattern) > 0
	r.Canvas.SetLineDash(pattern, offset)
}

func (r *raster) SetColor(c color.Color) {
	r.translucent = nrgba(c).A < 0xff
	r.Canvas.SetColor(c)
}

// Stroke goes in pieces, because the time of vgimg grows with the square of a
// path's length. They overlap at a corner, which would show in dashes or a tint.
func (r *raster) Stroke(path vg.Path) {
	const piece = 16
	closed := path[len(path)-1].Type == vg.CloseComp
	r.Canvas.SetLineWidth(r.width)
	if whole := max(vg.Length(math.Round(r.width.Points())), 1); r.width > 0 && snap(path, whole) {
		r.Canvas.SetLineWidth(whole)
		if closed { // vgimg leaves out the last corner
			path.Line(path[1].Pos)
		}
	}
	start := 0
	for i, c := range path {
		if c.Type == vg.MoveComp && i > 0 {
			r.Canvas.Stroke(path[start:i])
			start = i
		} else if i-start > piece && !r.dashed && !r.translucent && !closed {
			r.Canvas.Stroke(path[start : i+1])
			back := path[i-1].Pos.Sub(c.Pos) // half a pixel of it gives the next piece its join
			start = i - 1
			path[start].Pos = c.Pos.Add(back.Scale(vg.Length(min(1, 0.5/math.Sqrt(back.Dot(back).Points())))))
		}
	}
	r.Canvas.Stroke(path[start:])
}

func (r *raster) Fill(path vg.Path) {
	snap(path, 0)
	r.Canvas.Fill(path)
}

// snap moves a rectangle or a rule so that its edges, half its width to either
// side, lie between pixels and are sharp. It reports whether path is one.
func snap(path vg.Path, width vg.Length) bool {
	for i, c := range path {
		if i > 5 || i > 0 && c.Type != vg.CloseComp && (c.Type != vg.LineComp || c.Pos.X != path[i-1].Pos.X && c.Pos.Y != path[i-1].Pos.Y) {
			return false
		}
	}
	round := func(x vg.Length) vg.Length { return vg.Length(math.Floor(float64(x-width/2)+0.501)) + width/2 } // a tie must not hang on the last bit
	for i, c := range path {
		path[i].Pos = vg.Point{X: round(c.Pos.X), Y: round(c.Pos.Y)}
	}
	return true
}

func (r *raster) label(t label) { r.Canvas.Fill(t.outline()) }

// encode uses a palette, which is several times smaller and faster to compress
// than vgimg's true colour. A slower level would save only a tenth.
func (r *raster) encode() ([]byte, error) {
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, quantize(r.pixels)); err != nil {
		return nil, err
	}
	const headerEnd = 33 // the signature and the IHDR chunk
	return slices.Insert(file.Bytes(), headerEnd, resolutionChunk(r.dpi)...), nil
}

// resolutionChunk returns the pHYs chunk, which image/png does not write.
func resolutionChunk(dpi float64) []byte {
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(dpi/0.0254)))
	chunk := slices.Concat([]byte("\x00\x00\x00\x09pHYs"), perMetre, perMetre, []byte{1}) // 1 is the metre
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
