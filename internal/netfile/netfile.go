// Package netfile reads a network from a file.
package netfile

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/textenc"
	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A Network is the content of a file. Node i is Names[i].
type Network struct {
	Names     []string
	Graph     *graph.Graph // nil for a file of positions
	Positions []rgg.Point  // nil unless the file places every node
	Format    string       // a choice of the format setting
	Notes     []string     // the first says how the file was read
	SHA256    string       // of the file's bytes, in hexadecimal
}

func formatNames() []string {
	return []string{"edges", "matrix", "positions", "mtx", "graphml", "netjson", "k7"}
}

// ReadFile reads the network in the file at path.
func ReadFile(path string, o Options) (*Network, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: err.Error(), err: err}
	}
	defer f.Close()
	return Read(f, path, o)
}

// Read reads a network from r. Errors call it name.
func Read(r io.Reader, name string, o Options) (*Network, error) {
	if err := o.normalize(); err != nil {
		return nil, err
	}
	raw, err := io.ReadAll(r)
	if err != nil {
		return nil, &Error{File: name, Cause: err.Error(), err: err}
	}
	text, _, err := textenc.Decode(raw)
	if err != nil {
		return nil, &Error{File: name, Cause: err.Error(), err: err}
	}
	n := &Network{Format: "edges", SHA256: fmt.Sprintf("%x", sha256.Sum256(raw))}
	if o.Expect == Positions || o.Format == "positions" {
		n.Format = "positions"
	}
	n.Notes = []string{"read as " + n.Format}
	index := map[string]int{}
	node := func(s string) int {
		if _, ok := index[s]; !ok {
			index[s] = len(n.Names)
			n.Names = append(n.Names, s)
		}
		return index[s]
	}
	arcs := map[[2]int]float64{}
	var order [][2]int
	for k, line := range strings.Split(string(text), "\n") {
		f := strings.FieldsFunc(line, func(c rune) bool { return c == ' ' || c == '\t' || c == ',' })
		if len(f) < 2 || f[0][0] == '#' || f[0][0] == '%' {
			continue
		}
		v := []float64{1, 1, 1, 0}
		for c := 1; c < min(len(f), 4); c++ {
			if v[c], err = strconv.ParseFloat(f[c], 64); err != nil && c == 2 {
				break
			}
		}
		switch {
		case len(f) > 2 && err != nil && k == 0:
		case len(f) > 2 && err != nil:
			return nil, &Error{File: name, Line: k + 1, Cause: "not a number", Remedy: "try " + o.spell("format", "edges")}
		case n.Format == "positions":
			node(f[0])
			n.Positions = append(n.Positions, rgg.Point{X: v[1], Y: v[2], Z: v[3]})
		default:
			pair := [2]int{node(f[0]), node(f[1])}
			arcs[pair] = v[2]
			order = append(order, pair)
		}
	}
	if n.Format == "positions" {
		return n, nil
	}
	var links []graph.Link
	for _, p := range order {
		w, ok := arcs[p]
		if back, both := arcs[[2]int{p[1], p[0]}]; both {
			w = (w + back) / 2
		}
		delete(arcs, p)
		delete(arcs, [2]int{p[1], p[0]})
		if ok && w > 0 && p[0] != p[1] {
			links = append(links, graph.Link{I: p[0], J: p[1], Weight: w})
		}
	}
	if n.Graph, err = graph.New(len(n.Names), links); err != nil {
		return nil, &Error{File: name, Cause: err.Error()}
	}
	return n, nil
}
