package rgg

// BoundingArea returns the area in m² of the least upright rectangle that holds
// the points, seen from above.
func BoundingArea(points []Point) float64 {
	if len(points) == 0 {
		return 0
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
	}
	return (high.X - low.X) * (high.Y - low.Y)
}
