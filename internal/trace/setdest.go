package trace

import (
	"bytes"
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A movement file of ns-2, as setdest, BonnMotion and SUMO write it, is Tcl:
//
//	$node_(7) set X_ 150.0
//	$ns_ at 2.0 "$node_(7) setdest 300.0 80.0 1.5"
//
// The second line sends the node straight towards x and y at a speed in m/s.
var setdestLine = regexp.MustCompile(`(?m)^[^#\n]*\$node_?\([^)]+\)[ \t]+(set[ \t]+X_|setdest)[ \t]`)

func isSetdest(text []byte) bool { return setdestLine.Match(head(text)) }

// A command is a line about one node.
type command struct {
	line int
	time float64 // −∞ before the simulation starts
	node int32
	axis int        // the coordinate to set, or setdest
	args [3]float64 // the coordinate, or x, y and speed
}

const setdest = -1

func (in *input) readSetdest() (*Recording, error) {
	var commands []command
	nodes, number, foreign := numbering{}, 0, 0
	if _, err := in.clock.read(1, []byte("0")); err != nil { // a simulation starts at 0
		return nil, err
	}
	for line := range bytes.Lines(in.Text()) {
		number++
		line, _, _ = bytes.Cut(line, []byte("#"))
		words := bytes.FieldsFunc(line, func(c rune) bool { return c <= ' ' || c == '"' || c == ';' || c == '\\' })
		c := command{line: number, time: math.Inf(-1)}
		if len(words) > 3 && string(words[1]) == "at" {
			var err error
			if c.time, err = in.clock.read(number, words[2]); err != nil {
				return nil, err
			}
			words = words[3:]
		}
		switch {
		case len(words) == 0 || string(words[0]) == "$god_": // hop counts, for the statistics of ns-2
		case !slices.ContainsFunc(words, movesNode):
			foreign++
		case !c.parse(words, nodes):
			return nil, in.Refuse(number, "the line is not a movement in plain numbers", `write $node_(0) set X_ 1.5 or $ns_ at 2.0 "$node_(0) setdest X Y SPEED"`)
		case len(commands) == maxRows:
			return nil, in.tooManyRows(number)
		default:
			commands = append(commands, c)
		}
	}
	if foreign > 0 {
		in.Notef("skipped %s", phrase.Count(foreign, "line without a movement"))
	}
	names := nodes.names()
	r, err := in.newRecording("setdest", names.Sorted)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(commands, func(a, b command) int { return cmp.Compare(a.time, b.time) })
	commands = sortBy(commands, len(r.Names), func(c *command) int32 { return names.Index[c.node] })
	if err := in.follow(r, commands); err != nil {
		return nil, err
	}
	in.describe(r, "an ns-2 movement file: nodes go straight to each destination, and a step has their positions at its start")
	return r, nil
}

var axes = map[string]int{"X_": 0, "Y_": 1, "Z_": 2, "setdest": setdest}

func movesNode(word []byte) bool {
	_, ok := axes[string(word)]
	return ok
}

var nodeWord = regexp.MustCompile(`\A\$\w+\((\w+)\)\z`)

func (c *command) parse(words [][]byte, nodes numbering) bool {
	name := nodeWord.FindSubmatch(words[0])
	switch {
	case name != nil && len(words) == 5 && string(words[1]) == "setdest":
		c.axis, words = setdest, words[2:]
	case name != nil && len(words) == 4 && string(words[1]) == "set" && movesNode(words[2]) && axes[string(words[2])] != setdest:
		c.axis, words = axes[string(words[2])], words[3:]
	default:
		return false
	}
	c.node = nodes.number(name[1])
	for k, word := range words {
		var err error
		if c.args[k], err = strconv.ParseFloat(string(word), 64); err != nil || !(math.Abs(c.args[k]) < 1e100) {
			return false
		}
	}
	return c.args[2] >= 0
}

// A leg is a node's motion from some time on.
type leg struct {
	time         float64
	at, velocity rgg.Point
}

// follow sets the tracks from the commands, which are by node and then by time.
func (in *input) follow(r *Recording, commands []command) error {
	type pacedMove struct {
		move
		pace rgg.Point
	}
	var moves []pacedMove
	t, underWay := r.timeline, 0
	for node := range int32(len(r.Names)) {
		own := commands
		if end := slices.IndexFunc(own, func(c command) bool { return c.node != own[0].node }); end >= 0 {
			own, commands = own[:end], own[end:]
		}
		legs, ok := legsOf(own, t.first)
		if !ok {
			return in.Refuse(own[0].line, "node "+r.Names[node]+" has no position at the start", "set its X_ and Y_ before it moves")
		}
		if legs[len(legs)-1].time > in.clock.most {
			underWay++
		}
		for _, l := range legs {
			// A leg shows from the first step that starts on it.
			if first := math.Ceil((l.time - t.first - t.slack) / t.step); first < float64(r.Steps) {
				step := int32(first)
				moves = append(moves, pacedMove{move{step, node, advance(l.at, l.velocity, t.startOf(step)-l.time)}, advance(rgg.Point{}, l.velocity, t.step)})
			}
		}
	}
	if underWay > 0 {
		in.Notef("the recording ends with its last command, at %s, with %s still under way", t.format(in.clock.most), phrase.Count(underWay, "node"))
	}
	for _, m := range sortBy(moves, r.Steps, func(m *pacedMove) int32 { return m.step }) {
		r.tracks.moves, r.tracks.paces = append(r.tracks.moves, m.move), append(r.tracks.paces, m.pace)
	}
	r.setStart()
	return nil
}

// legsOf follows the commands of one node. It reports false if they do not say where it starts.
func legsOf(commands []command, start float64) ([]leg, bool) {
	legs := []leg{{time: start}}
	var placed [3]bool
	for _, c := range commands {
		time := max(c.time, start)
		if legs[len(legs)-1].time > time { // the arrival that this command forestalls
			legs = legs[:len(legs)-1]
		}
		last := legs[len(legs)-1]
		at := advance(last.at, last.velocity, time-last.time)
		if c.axis != setdest {
			*[]*float64{&at.X, &at.Y, &at.Z}[c.axis] = c.args[0]
			placed[c.axis] = placed[c.axis] || time == start
			legs = append(legs, leg{time: time, at: at})
			continue
		}
		dx, dy := c.args[0]-at.X, c.args[1]-at.Y
		duration := math.Sqrt(float64(dx*dx)+float64(dy*dy)) / c.args[2]
		if !(duration > 0) || math.IsInf(duration, 0) {
			legs = append(legs, leg{time: time, at: at})
			continue
		}
		legs = append(legs, leg{time, at, rgg.Point{X: dx / duration, Y: dy / duration}},
			leg{time: time + duration, at: rgg.Point{X: c.args[0], Y: c.args[1], Z: at.Z}})
	}
	return legs, placed[0] && placed[1]
}
