package judge

import (
	"fmt"
	"slices"
)

// topic is what a line of the summary is about. Each is printed once, for the point that ranks first.
type topic int

const (
	ofAccuracy topic = iota
	ofCoverage
	ofTarget
	ofSplits
	ofShare
	ofLeast
	ofLargest
)

// line is what one point has to say on a topic.
type line struct {
	topic topic
	rank  float64 // the highest is printed
	text  string
}

func (p *point) say(t topic, rank float64, format string, args ...any) {
	p.lines = append(p.lines, line{t, rank, fmt.Sprintf(format, args...)})
}

type summary [ofLargest + 1]struct {
	line
	place  string
	points int
	differ bool
}

func (s *summary) add(place string, lines []line) {
	for _, l := range lines {
		best := &s[l.topic]
		best.differ = best.differ || best.points > 0 && l.text != best.text
		if best.points++; best.points == 1 || l.rank > best.rank {
			best.line, best.place = l, place
		}
	}
}

func (s *summary) text() (lines []string) {
	for _, best := range s {
		text, which := best.text, map[topic]string{ofLeast: "least", ofLargest: "largest"}[best.topic]
		if which == "" {
			which = "worst"
		}
		switch {
		case best.points == 0:
			continue
		case best.differ:
			text += fmt.Sprintf(" (the %s of %d points, at %s)", which, best.points, best.place)
		case best.points > 1:
			text += fmt.Sprintf(" (at each of %d points)", best.points)
		}
		if !slices.Contains(lines, text) {
			lines = append(lines, text)
		}
	}
	return lines
}
