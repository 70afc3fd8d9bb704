package surface

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestPNGHasItsSizeResolutionAndColours(t *testing.T) {
	s, err := New("png", Page{Size: vg.Point{X: 2 * vg.Inch, Y: vg.Inch}, DPI: 300})
	if err != nil {
		t.Fatal(err)
	}
	blue := color.NRGBA{0, 0x72, 0xb2, 0xff}
	s.SetColor(blue)
	s.Fill(vg.Rectangle{Max: vg.Point{X: 36, Y: 36}}.Path())
	file, err := s.Encode()
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(file)) // which verifies each chunk's checksum
	if err != nil {
		t.Fatal(err)
	}
	if got := img.Bounds().Size(); got != image.Pt(600, 300) {
		t.Errorf("size %v", got)
	}
	if got := color.NRGBAModel.Convert(img.At(10, 290)); got != blue {
		t.Errorf("the lower left is %v", got)
	}
	if got := color.GrayModel.Convert(img.At(10, 10)); got != (color.Gray{0xff}) {
		t.Errorf("the upper left is %v", got)
	}
	_, chunk, found := bytes.Cut(file, []byte("pHYs"))
	if !found || binary.BigEndian.Uint32(chunk) != 11811 || chunk[8] != 1 {
		t.Error("the file does not state 300 dpi")
	}
}

func TestInkHasTheAreaOfItsShape(t *testing.T) {
	at := func(x, y vg.Length) vg.PathComp { return vg.PathComp{Type: vg.LineComp, Pos: vg.Point{X: x, Y: y}} }
	from := vg.PathComp{Pos: vg.Point{X: 10, Y: 50}}
	ring := vg.Path{from, {Type: vg.ArcComp, Pos: vg.Point{X: 50, Y: 50}, Radius: 40, Start: math.Pi, Angle: 2 * math.Pi}, {Type: vg.CloseComp}}
	for name, c := range map[string]struct {
		path   vg.Path
		dashes []vg.Length
		area   float64 // of a stroke of width 4
	}{
		"slant":          {vg.Path{from, at(90, 110)}, nil, 400},
		"dashes":         {vg.Path{from, at(90, 110)}, []vg.Length{6, 4}, 240},
		"left bend":      {vg.Path{from, at(40, 10), at(80, 40)}, nil, 400 - 4 + math.Pi},
		"right bend":     {vg.Path{from, at(40, 90), at(80, 60)}, nil, 400 - 4 + math.Pi},
		"there and back": {vg.Path{from, at(90, 110), at(50, 80)}, nil, 400 + 2*math.Pi},
		"ring":           {ring, nil, 320 * math.Pi},
	} {
		img := Paint(vg.Rectangle{Max: vg.Point{X: 120, Y: 120}}, 720, func(canvas vg.Canvas) {
			canvas.SetLineWidth(4)
			canvas.SetLineDash(c.dashes, 0)
			canvas.Stroke(c.path)
		})
		area := 0.0
		for i := 0; i < len(img.Pix); i += 4 {
			area += float64(255-img.Pix[i]) / 255 / 100
		}
		if math.Abs(area/c.area-1) > 0.01 { // joins are polygons, and overlaps add up at an edge
			t.Errorf("%s: %g square points, want %g", name, area, c.area)
		}
	}
}

func TestQuantizeKeepsFlatAreasExactAndTheRestClose(t *testing.T) {
	img := image.NewRGBA(image.Rect(0, 0, 101, 200))
	flat := color.RGBA{201, 7, 93, 255}
	for y := range 200 {
		for x := range 101 {
			img.SetRGBA(x, y, flat)
			if y < 50 {
				img.SetRGBA(x, y, color.RGBA{uint8(2 * x), uint8(4 * y), 0, 255})
			}
		}
	}
	out := quantize(img)
	for y := range 200 {
		for x := range 101 {
			got, want := out.At(x, y).(color.RGBA), img.RGBAAt(x, y)
			off := max(got.R, want.R) - min(got.R, want.R) + max(got.G, want.G) - min(got.G, want.G)
			if y >= 50 && got != flat || off > 20 { // 256 colours cover this square at a spacing of 13
				t.Fatalf("(%d, %d) is %v, want %v", x, y, got, want)
			}
		}
	}
}

func TestPDFHasItsTitleRoundJoinsAndRepeatableBytes(t *testing.T) {
	var file []byte
	for range 30 {
		square := vg.Rectangle{Max: vg.Point{X: vg.Inch, Y: vg.Inch}}
		s, err := New("pdf", Page{Size: square.Max, DPI: 50, Title: "ab"})
		if err != nil {
			t.Fatal(err)
		}
		s.Flatten(square, func(vg.Canvas) {})
		s.Flatten(square, func(c vg.Canvas) { c.Fill(square.Path()) })
		before := file
		if file, err = s.Encode(); err != nil || before != nil && !bytes.Equal(file, before) {
			t.Fatalf("the bytes vary, or %v", err)
		}
	}
	for _, want := range []string{"/Title (\xfe\xff\x00a\x00b)", "/CreationDate (D:1970", "/ModDate (D:1970"} {
		if !bytes.Contains(file, []byte(want)) {
			t.Errorf("the file lacks %q", want)
		}
	}
	_, stream, _ := bytes.Cut(file, []byte("stream\n"))
	page, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	if commands, err := io.ReadAll(page); err != nil || !bytes.Contains(commands, []byte("\n1 j\n")) {
		t.Errorf("the page is %q, error %v", commands, err)
	}
}
