package surface

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"math"
	"slices"
)

func (r *raster) encode() ([]byte, error) {
	file, err := encodePNG(r.pixels)
	if err != nil {
		return nil, err
	}
	const headerEnd = 33 // the signature and the IHDR chunk
	return slices.Insert(file, headerEnd, resolutionChunk(r.dpi)...), nil
}

// encodePNG uses a palette, which is several times smaller and faster to
// compress than true colour. A slower level would save only a tenth.
func encodePNG(img *image.RGBA) ([]byte, error) {
	var file bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, quantize(img))
	return file.Bytes(), err
}

// resolutionChunk returns the pHYs chunk, which image/png does not write.
func resolutionChunk(dpi float64) []byte {
	perMetre := uint32(math.Round(dpi / 0.0254))
	chunk := append(binary.BigEndian.AppendUint32(nil, 9), "pHYs"...)
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = binary.BigEndian.AppendUint32(chunk, perMetre)
	chunk = append(chunk, 1) // the unit is the metre
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
