package chart

import (
	"image"
	"image/color"
	"math"

	"github.com/fiedler/fiedler/internal/chart/surface"
)

// mostInk bounds the total length of the links that are drawn, in multiples of
// the picture's area in pixels. More would only be an even grey.
const mostInk = 8

// drawDense paints a large network straight into an image. A path for each
// link would take seconds to rasterize, and megabytes in an SVG.
func (d drawing) drawDense(p painter) {
	size := d.area.Size()
	img := image.NewRGBA(image.Rect(0, 0, surface.Pixels(size.X), surface.Pixels(size.Y)))
	points := make([]Point, d.Nodes) // in pixels
	for i, at := range d.points {
		points[i] = Point{float64((at.X - d.area.Min.X) / pixel), float64((d.area.Max.Y - at.Y) / pixel)}
	}
	shadeLinks(img, d.linkInk(points, img.Rect.Size()))
	radius := float64(d.radius() / pixel)
	for _, i := range d.order() {
		if radius > 2.5 {
			paintDisc(img, points[i], radius+0.6, mix(d.colours[i], black, 0.45))
		}
		paintDisc(img, points[i], radius, d.colours[i])
	}
	p.Image(d.area, img)
	d.drawCut(p)
}

// linkInk returns the weight of the links that cross each pixel. It takes an
// even sample of the links if they are too long in all.
func (d drawing) linkInk(points []Point, size image.Point) []float32 {
	length := func(l Link) float64 {
		dx, dy := points[l.To].X-points[l.From].X, points[l.To].Y-points[l.From].Y
		return math.Sqrt(dx*dx + dy*dy)
	}
	total := 0.0
	for _, l := range d.Links {
		total += length(l)
	}
	ink := make([]float32, size.X*size.Y)
	kept, heaviest := mostInk*float64(len(ink))/total, d.heaviest()
	for i, l := range d.Links {
		if _, draw := math.Modf(float64(i) * math.Phi); draw >= kept { // unlike a stride, this follows no pattern in the links
			continue
		}
		from, to := points[l.From], points[l.To]
		steps := math.Ceil(length(l))
		weight := float32(0.25 + 0.75*l.Weight/heaviest)
		for k := 0.5; k < steps; k++ {
			splat(ink, size, from.X+(to.X-from.X)*k/steps-0.5, from.Y+(to.Y-from.Y)*k/steps-0.5, weight)
		}
	}
	return ink
}

// splat shares weight among the four pixels around (x, y).
func splat(ink []float32, size image.Point, x, y float64, weight float32) {
	column, row := int(x), int(y)
	if x < 0 || y < 0 || column+1 >= size.X || row+1 >= size.Y {
		return
	}
	right, down := float32(x-float64(column)), float32(y-float64(row))
	i := row*size.X + column
	ink[i] += weight * (1 - right) * (1 - down)
	ink[i+1] += weight * right * (1 - down)
	ink[i+size.X] += weight * (1 - right) * down
	ink[i+size.X+1] += weight * right * down
}

// shadeLinks turns ink into greys that saturate well short of black, so that
// the nodes and the cut stand out. Few levels compress well.
func shadeLinks(img *image.RGBA, ink []float32) {
	const levels, step = 12, 10
	for i, v := range ink {
		level := 0xff - step*uint8(levels*v/(v+1)+0.5)
		img.Pix[4*i], img.Pix[4*i+1], img.Pix[4*i+2], img.Pix[4*i+3] = level, level, level, 0xff
	}
}

func paintDisc(img *image.RGBA, at Point, radius float64, c color.NRGBA) {
	r := image.Rect(int(at.X-radius-1), int(at.Y-radius-1), int(at.X+radius+2), int(at.Y+radius+2)).Intersect(img.Rect)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			dx, dy := float64(x)+0.5-at.X, float64(y)+0.5-at.Y
			if cover := radius + 0.5 - math.Sqrt(dx*dx+dy*dy); cover > 0.25 {
				img.SetRGBA(x, y, color.RGBA(mix(color.NRGBA(img.RGBAAt(x, y)), c, min(math.Round(2*cover)/2, 1))))
			}
		}
	}
}
