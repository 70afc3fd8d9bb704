package netfile

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// cases says what each file in testdata/cases gives: its links and a warning,
// or a refusal and the flags that it offers.
var cases = map[string]struct{ links, warning, refusal, flags string }{
	"full-matrix.csv":          {},
	"laplacian.csv":            {links: "1-2=0.9 1-4=0.2 2-3=0.5 3-4=0.7 4-5=0.8"},
	"grid-tuples.txt":          {},
	"same-labels.gml":          {links: "0-2 1-2"},
	"scipy-uint8.mtx":          {links: "1-2 2-3"},
	"ids.graphml":              {links: "1.0-2 1-2"},
	"konect-multi-agg":         {links: "1-2=3 2-3"},
	"konect-multi-rows":        {links: "1-2=3 2-3"},
	"cubic.metis":              {},
	"dup.mtx":                  {links: "1-2=0.5 3"},
	"k7-empty-ends.k7":         {links: "0-1=0.5 1-2=0.5"},
	"nj-sym.json":              {links: "a-b b-c", warning: "only one direction for 1 of 2 pairs"},
	"nj-asym.json":             {links: "a-b=0.75 b-c", warning: "only one direction for 1 of 2 pairs"},
	"konect-dynamic":           {links: "1-2 3", warning: "add and remove links"},
	"contacts-tij.txt":         {links: "11-12 12-13 13-14 14-15", warning: "give --step"},
	"contacts-tij-seconds.txt": {refusal: "which two", flags: "--columns 2,3", warning: "give --step"},
	"category-as-weight.csv":   {warning: `"line" is taken for the link's weight`, flags: "--values none"},
	"grid-branches.csv":        {refusal: "several columns could be the link's value", flags: "--values none"},
	"pose.g2o":                 {refusal: "several columns could be the link's value", flags: "--values none"},
	"tossim-gain.txt":          {refusal: "negative", flags: "--values none"},
}

func TestCases(t *testing.T) {
	files, _ := filepath.Glob("testdata/cases/*")
	expected, err := os.ReadFile("testdata/cases/expected.tsv")
	if err != nil || len(files) != len(cases)+1 {
		t.Fatalf("%d files for %d cases: %v", len(files), len(cases), err)
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			path, warnings := filepath.Join("testdata/cases", name), ""
			n, err := ReadFile(path, Options{})
			switch {
			case c.refusal == "" && err != nil, c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)):
				t.Fatalf("got %v, want the refusal %q", err, c.refusal)
			case err == nil:
				warnings = strings.Join(n.Warnings, "\n")
			case !strings.Contains(err.Error(), c.flags):
				t.Fatalf("%v does not offer %s", err, c.flags)
			}
			if n, err = ReadFile(path, options(t, c.flags)); err != nil {
				t.Fatal(err)
			}
			if warnings += strings.Join(n.Warnings, "\n"); !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("the warnings are %q, want %q", warnings, c.warning)
			}
			if c.links != "" && render(n) != c.links {
				t.Errorf("got %s, want %s", render(n), c.links)
			}
			if _, row, listed := strings.Cut(string(expected), "\n"+name+"\t"); listed {
				want := strings.Fields(row)
				value, _ := strconv.ParseFloat(want[2], 64)
				if got := lambda2(n); want[0] == "read" && c.flags != "" || strconv.Itoa(len(n.Names)) != want[1] || math.Abs(got-value) > 1e-6 {
					t.Errorf("got %d nodes and λ2 = %v with the flags %q, want %v", len(n.Names), got, c.flags, want[:3])
				}
			}
		})
	}
}

func lambda2(n *Network) float64 {
	laplacian := mat.NewSymDense(len(n.Names), nil)
	for _, l := range n.Graph.Links() {
		laplacian.SetSym(l.I, l.J, -l.Weight)
		laplacian.SetSym(l.I, l.I, laplacian.At(l.I, l.I)+l.Weight)
		laplacian.SetSym(l.J, l.J, laplacian.At(l.J, l.J)+l.Weight)
	}
	var eigen mat.EigenSym
	eigen.Factorize(laplacian, false)
	return eigen.Values(nil)[1]
}
