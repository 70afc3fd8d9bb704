package netfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// options reads flags such as "--format edges". The words links and positions
// set what is expected.
func options(t testing.TB, flags string) (o Options) {
	t.Helper()
	for words := strings.Fields(flags); len(words) > 0; words = words[1:] {
		i := slices.IndexFunc(Settings, func(s Setting) bool { return "--"+s.Name == words[0] })
		switch words[0] {
		case "links":
			o.Expect = Links
		case "positions":
			o.Expect = Positions
		case "config":
			o.Spelling = ConfigKeys
		default:
			words = words[1:]
			if err := Settings[i].Set(&o, words[0]); err != nil {
				t.Fatal(err)
			}
		}
	}
	return o
}

// render writes a network as "a-b=0.5 b-c d@1,2,0 e": its links, without a
// weight of 1, then its positions, then the nodes that have neither.
func render(n *Network) string {
	var parts []string
	shown := make([]bool, len(n.Names))
	if n.Graph != nil {
		for _, l := range n.Graph.Links() {
			link := fmt.Sprintf("%s-%s=%.10g", n.Names[l.I], n.Names[l.J], l.Weight)
			parts = append(parts, strings.TrimSuffix(link, "=1"))
			shown[l.I], shown[l.J] = true, true
		}
	}
	for i, name := range n.Names {
		if n.Positions != nil {
			p := n.Positions[i]
			parts = append(parts, fmt.Sprintf("%s@%.10g,%.10g,%.10g", name, p.X, p.Y, p.Z))
		} else if !shown[i] {
			parts = append(parts, name)
		}
	}
	return strings.Join(parts, " ")
}

// A reading is a file, and the network and a note that it should give.
type reading struct{ name, flags, text, want, note string }

func checkReadings(t *testing.T, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			n, err := Read(strings.NewReader(r.text), "f", options(t, r.flags))
			if err != nil {
				t.Fatal(err)
			}
			notes := strings.Join(n.Notes, "\n")
			for _, warning := range n.Warnings {
				notes += "\nwarning: " + warning
			}
			if got := render(n); got != r.want {
				t.Errorf("got  %s\nwant %s\n%s", got, r.want, notes)
			}
			if !strings.HasPrefix(notes, "read as ") || !strings.Contains(notes, r.note) {
				t.Errorf("the notes lack %q:\n%s", r.note, notes)
			}
		})
	}
}

// A refusal is a file, and the line and a part of the message that refuse it.
type refusal struct {
	name, flags, text string
	line              int
	message           string
}

func checkRefusals(t *testing.T, refusals []refusal) {
	t.Helper()
	for _, r := range refusals {
		t.Run(r.name, func(t *testing.T) {
			n, err := Read(strings.NewReader(r.text), "f", options(t, r.flags))
			e, ok := errors.AsType[*Error](err)
			if !ok {
				t.Fatalf("read %s\n%s", render(n), strings.Join(n.Notes, "\n"))
			}
			if e.File != "f" || e.Line != r.line || e.Remedy == "" || !strings.Contains(e.Error(), r.message) {
				t.Errorf("got %v\nwant line %d and %q", e, r.line, r.message)
			}
		})
	}
}
