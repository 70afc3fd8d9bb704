package trace

import (
	"bytes"
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/internal/phrase"
)

// The ONE simulator's external events and connectivity reports have the rows
//
//	TIME CONN HOST HOST up|down [INTERFACE]
//
// among others, which are about messages.
var eventRow = regexp.MustCompile(`(?m)^[ \t]*\d\S*[ \t]+CONN[ \t]+\S+[ \t]+\S+[ \t]+(?i:up|down)\b`)

var messageEvents = []string{"C", "S", "DE", "A", "DR", "R"}

func isEvents(text []byte) bool { return eventRow.Match(head(text)) }

func (in *input) readEvents() (*Recording, error) {
	l, hosts, messages := in.newLog(contacts), numbering{}, 0
	sc := table.NewScanner(in.Text(), 1, table.Dialect{Separator: table.Blanks})
	for sc.Scan() {
		if slices.Contains(messageEvents, string(sc.Field(1))) {
			messages++
			continue
		}
		change := changeOf(sc.Field(4))
		if string(sc.Field(1)) != "CONN" || change == 0 || len(sc.Fields) > 6 {
			return nil, in.Refuse(sc.Line, "the row is not an event of the ONE simulator", "write TIME CONN HOST HOST up or down, or start the line with #")
		}
		time, err := in.clock.read(sc.Line, sc.Field(0))
		if err == nil {
			err = l.add(sc.Line, row{time, change, hosts.number(sc.Field(2)), hosts.number(sc.Field(3))})
		}
		if err != nil {
			return nil, err
		}
	}
	if sc.Err != nil {
		return nil, in.Refuse(sc.Line, sc.Err.Error(), "write one event on each line")
	}
	if messages > 0 {
		in.Notef("skipped %s", phrase.Count(messages, "event about messages"))
	}
	return l.recording("one", "events of the ONE simulator: a contact is on in every step from its up to its down", hosts.names())
}

// changeOf returns +1 for the beginning of a contact, −1 for its end, and else 0.
func changeOf(state []byte) float64 {
	switch {
	case bytes.EqualFold(state, []byte("up")):
		return 1
	case bytes.EqualFold(state, []byte("down")):
		return -1
	}
	return 0
}

// A numbering numbers the nodes of a simulator in the order in which it names them.
type numbering map[string]int32

func (n numbering) number(name []byte) int32 {
	number, known := n[string(name)]
	if !known {
		number = int32(len(n))
		n[string(name)] = number
	}
	return number
}

// names puts 2 before 10.
func (n numbering) names() netfile.Names {
	sorted := slices.SortedFunc(maps.Keys(n), func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) })
	index := make([]int32, len(sorted))
	for k, name := range sorted {
		index[n[name]] = int32(k)
	}
	return netfile.Names{Sorted: sorted, Index: index}
}
