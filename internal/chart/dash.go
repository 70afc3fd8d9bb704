package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

// trendWindow is the reach, in x, of the moving mean that gives a line's trend.
const trendWindow vg.Length = 3

// trendSteps returns the length of each segment of the smoothed line.
func trendSteps(line []vg.Point) []vg.Length {
	steps := make([]vg.Length, len(line))
	var before vg.Point
	for i, p := range line {
		sum, reach := p, 0
		for k := 1; k <= min(i, len(line)-1-i, 50) && within(line[i+k].X-line[i-k].X, -2*trendWindow, 2*trendWindow); k++ {
			sum, reach = sum.Add(line[i-k]).Add(line[i+k]), k
		}
		mean := sum.Scale(1 / vg.Length(2*reach+1))
		steps[i], before = distance(before, mean), mean
	}
	return steps[1:]
}

// rough reports whether noise makes the lines much longer than their trend.
func rough(lines [][]vg.Point) bool {
	var length, trend vg.Length
	for _, line := range lines {
		for i, step := range trendSteps(line) {
			length, trend = length+distance(line[i], line[i+1]), trend+step
		}
	}
	return length > 1.1*trend
}

// dashAlongTrend cuts lines into dashes that are measured along their trend.
// Measured along each wiggle, the patterns of noisy curves would all look alike.
func dashAlongTrend(lines [][]vg.Point, pattern []vg.Length) [][]vg.Point {
	var dashes [][]vg.Point
	for _, line := range lines {
		phase, left, piece := 0, pattern[0], []vg.Point{line[0]}
		for i, step := range trendSteps(line) {
			from, to := line[i], line[i+1]
			for step > left {
				from = from.Add(to.Sub(from).Scale(left / step))
				if phase%2 == 0 {
					dashes = append(dashes, append(piece, from))
				}
				step -= left
				phase++
				left, piece = pattern[phase%len(pattern)], []vg.Point{from}
			}
			left -= step
			piece = append(piece, to)
		}
		if phase%2 == 0 {
			dashes = append(dashes, slices.Clip(piece))
		}
	}
	return dashes
}
