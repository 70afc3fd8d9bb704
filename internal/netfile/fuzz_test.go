package netfile

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func FuzzTables(f *testing.F) {
	fuzzRead(f, slices.Concat(edgeReadings, matrixReadings, positionReadings), slices.Concat(edgeRefusals, matrixRefusals, positionRefusals))
}

func FuzzFormats(f *testing.F)  { fuzzRead(f, formatReadings, formatRefusals) }
func FuzzGML(f *testing.F)      { fuzzRead(f, gmlReadings, gmlRefusals) }
func FuzzGEXF(f *testing.F)     { fuzzRead(f, gexfReadings, gexfRefusals) }
func FuzzDOT(f *testing.F)      { fuzzRead(f, dotReadings, dotRefusals) }
func FuzzNodeLink(f *testing.F) { fuzzRead(f, nodeLinkReadings, nodeLinkRefusals) }
func FuzzPajek(f *testing.F)    { fuzzRead(f, pajekReadings, pajekRefusals) }
func FuzzMETIS(f *testing.F)    { fuzzRead(f, metisReadings, metisRefusals) }

// fuzzRead checks that any file, with any choice of settings, is either refused
// with a remedy or gives a network whose parts agree.
func fuzzRead(f *testing.F, readings []reading, refusals []refusal) {
	for _, r := range readings {
		f.Add(r.text, []byte{}, options(f, r.flags).Columns)
		if format := slices.Index(Settings[0].Choices, options(f, r.flags).Format); format >= 0 {
			f.Add(r.text, []byte{0, byte(format)}, "")
		}
	}
	for i, r := range refusals {
		f.Add(r.text, []byte{byte(i), byte(i / 3)}, options(f, r.flags).Columns)
	}
	f.Fuzz(func(t *testing.T, text string, choices []byte, columns string) {
		in := &input{Options: Options{Columns: columns}, limits: limits{bytes: 1 << 20, nodes: 10_000, rows: 100_000}}
		for i, choice := range choices[:min(len(choices), len(Settings)+1)] {
			if i == 0 {
				in.Expect = Content(choice % 3)
			} else if s := Settings[i-1]; int(choice%16) < len(s.Choices) {
				*s.field(&in.Options) = s.Choices[choice%16]
			}
		}
		n, err := in.read(strings.NewReader(text))
		if err != nil {
			if e, ok := errors.AsType[*Error](err); !ok || e.Cause == "" || e.Remedy == "" {
				t.Fatalf("an error without a cause and a remedy: %v", err)
			}
			return
		}
		checkConsistent(t, n)
	})
}

func checkConsistent(t *testing.T, n *Network) {
	if n.Graph == nil && n.Positions == nil || n.Graph != nil && n.Graph.Nodes() != len(n.Names) || n.Positions != nil && len(n.Positions) != len(n.Names) {
		t.Fatalf("the parts of %+v do not agree", n)
	}
	if names := slices.Sorted(slices.Values(n.Names)); names[0] == "" || len(slices.Compact(names)) != len(n.Names) {
		t.Fatalf("a name is empty or used twice: %q", n.Names)
	}
	for _, p := range n.Positions {
		if !isFinite(p.X) || !isFinite(p.Y) || !isFinite(p.Z) {
			t.Fatalf("position %v", p)
		}
	}
}
