package netfile

import (
	"fmt"
	"math"

	"github.com/fiedler/fiedler/pkg/rgg"
)

// The WGS 84 ellipsoid.
const (
	equatorRadius       = 6378137.0 // metres
	eccentricitySquared = 6.69437999014e-3
)

// maxReach is how far from their centre, in metres, places may lie. Projection
// shortens a distance there by 0.05%.
const maxReach = 200e3

type vector [3]float64

func (a vector) dot(b vector) float64 {
	return float64(a[0]*b[0]) + float64(a[1]*b[1]) + float64(a[2]*b[2])
}

// project replaces longitude X and latitude Y by metres east and north on the
// plane that touches the Earth at the middle of the points. Z stays.
func project(in *input, points []rgg.Point) error {
	var longitude, latitude mean
	for _, p := range points {
		// Longitudes are taken from the first, in case they straddle the date line.
		longitude.add(math.Remainder(p.X-points[0].X, 360))
		latitude.add(p.Y)
	}
	centre := rgg.Point{X: math.Remainder(points[0].X+longitude.value, 360), Y: latitude.value}
	sinLon, cosLon := sinCos(centre.X)
	sinLat, cosLat := sinCos(centre.Y)
	origin, east, north := onEarth(centre), vector{-sinLon, cosLon, 0}, vector{-sinLat * cosLon, -sinLat * sinLon, cosLat}
	for i, p := range points {
		at := onEarth(p)
		offset := vector{at[0] - origin[0], at[1] - origin[1], at[2] - origin[2]}
		if offset.dot(offset) > maxReach*maxReach {
			return refuse(0, fmt.Sprintf("latitudes and longitudes lie more than %g km from their centre, too far for a flat map", maxReach/1000),
				"check them, or give x and y in metres from a projection that suits the region")
		}
		points[i].X, points[i].Y = offset.dot(east), offset.dot(north)
	}
	in.notef("latitude and longitude (WGS 84) were projected to metres east and north of latitude %.5f, longitude %.5f", centre.Y, centre.X)
	return nil
}

// onEarth returns the Earth-centred coordinates of a longitude X and latitude Y.
func onEarth(p rgg.Point) vector {
	sinLon, cosLon := sinCos(p.X)
	sinLat, cosLat := sinCos(p.Y)
	r := equatorRadius / math.Sqrt(1-float64(eccentricitySquared*sinLat*sinLat))
	return vector{float64(r * cosLat * cosLon), float64(r * cosLat * sinLon), float64(r * (1 - eccentricitySquared) * sinLat)}
}

// sinCos sums the Taylor series for an angle in degrees. Unlike math.Sincos, it
// gives the same bits on every architecture.
func sinCos(degrees float64) (sin, cos float64) {
	x := float64(math.Remainder(degrees, 360) * (math.Pi / 180))
	sin, cos = 1, 1
	for k := 30.0; k > 0; k -= 2 {
		sin = 1 - float64(sin*x*x)/(k*(k+1))
		cos = 1 - float64(cos*x*x)/(k*(k-1))
	}
	return float64(sin * x), cos
}

// looksGeographic recognises a cluster far smaller than a metre that lies many
// metres from the origin, within the range of degrees.
func looksGeographic(points []rgg.Point) bool {
	first := points[0]
	for _, p := range points {
		if math.Abs(p.X-first.X) > 0.2 || math.Abs(p.Y-first.Y) > 0.2 {
			return false
		}
	}
	far, near := max(math.Abs(first.X), math.Abs(first.Y)), min(math.Abs(first.X), math.Abs(first.Y))
	return len(points) > 1 && far > 5 && far <= 180 && near <= 90 && first != points[1]
}
