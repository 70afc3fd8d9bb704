package surface

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

type pngSurface struct {
	canvas *vgimg.Canvas
	pixels *image.RGBA
}

// Pixels returns the number of pixels that l covers at [DPI].
func Pixels(l vg.Length) int { return int(math.Round(l.Dots(DPI))) }

func newPNG(page Page) *pngSurface {
	pixels := image.NewRGBA(image.Rect(0, 0, Pixels(page.Width), Pixels(page.Height)))
	context := gg.NewContextForRGBA(pixels) // left to itself, vgimg draws on a copy
	context.SetLineCapButt()
	context.InvertY()
	return &pngSurface{vgimg.NewWith(vgimg.UseImageWithContext(pixels, context), vgimg.UseDPI(DPI)), pixels}
}

func (s *pngSurface) Stroke(path vg.Path, pen Pen) {
	s.canvas.SetColor(pen.Colour)
	s.canvas.SetLineWidth(pen.Width)
	s.canvas.SetLineDash(pen.Dashes, 0)
	s.canvas.Stroke(path)
}

func (s *pngSurface) Fill(path vg.Path, c color.NRGBA) {
	s.canvas.SetColor(c)
	s.canvas.Fill(path)
}

func (s *pngSurface) Text(t Text) { s.Fill(t.outline(), t.Colour) }

func (s *pngSurface) Image(r vg.Rectangle, img *image.RGBA) {
	corner := image.Pt(Pixels(r.Min.X), s.pixels.Rect.Dy()-Pixels(r.Max.Y))
	draw.Draw(s.pixels, img.Rect.Add(corner), img, image.Point{}, draw.Src)
}

func (s *pngSurface) Encode() ([]byte, error) {
	file, err := encodePNG(s.pixels)
	if err != nil {
		return nil, err
	}
	const headerEnd = 33 // the signature and the IHDR chunk
	return slices.Insert(file, headerEnd, resolutionChunk()...), nil
}

// encodePNG uses a palette, which is several times smaller and faster to
// compress than true colour.
func encodePNG(img *image.RGBA) ([]byte, error) {
	var file bytes.Buffer
	err := png.Encode(&file, quantize(img))
	return file.Bytes(), err
}

// resolutionChunk returns the pHYs chunk, which image/png does not write.
func resolutionChunk() []byte {
	perMetre := uint32(math.Round(DPI / 0.0254))
	chunk := append(binary.BigEndian.AppendUint32(nil, 9), "pHYs"...)
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(chunk, 1) // the unit is the metre
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
