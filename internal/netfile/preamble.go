package netfile

import (
	"regexp"
	"strconv"
	"strings"
)

// A preamble is what the comments above a KONECT or SNAP edge list declare.
type preamble struct {
	konect     bool
	bipartite  bool // the two columns number different nodes
	sense      sense
	directedBy string

	saysDirected            bool // in prose, which is no rule of a format
	statedNodes, statedRows int  // 0 if not stated
}

var (
	konectKind   = regexp.MustCompile(`(?i)\A%\s*(sym|asym|bip)\b`)
	konectCounts = regexp.MustCompile(`\A%\s*(\d+)\s+(\d+)\s+(\d+)\s*\z`)
	snapCounts   = regexp.MustCompile(`\A#\s*Nodes:\s*(\d+)\s+Edges:\s*(\d+)`)
)

func readPreamble(s *sheet) (p preamble) {
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // a count too large for an int is merely wrong
		return n
	}
	for _, c := range s.comments {
		if m := konectKind.FindStringSubmatch(c.text); m != nil && !p.konect {
			kind := strings.ToLower(m[1])
			p.konect, p.bipartite, p.sense = true, kind == "bip", bothWays
			if kind == "asym" {
				p.sense, p.directedBy = unstated, "KONECT marks it asym"
			}
		} else if m := konectCounts.FindStringSubmatch(c.text); m != nil && p.konect {
			p.statedRows, p.statedNodes = number(m[1]), number(m[2])
			if p.bipartite {
				p.statedNodes += number(m[3])
			}
		} else if m := snapCounts.FindStringSubmatch(c.text); m != nil {
			p.statedNodes, p.statedRows = number(m[1]), number(m[2])
		} else if strings.HasPrefix(c.text, "# Directed graph") {
			p.saysDirected = true
		}
	}
	return p
}

func (p preamble) kindOfList() string {
	switch {
	case p.bipartite:
		return "a bipartite KONECT edge list, with the nodes named left N and right N"
	case p.konect:
		return "a KONECT edge list"
	}
	return "an edge list"
}

// compareCounts warns of a file that was cut short. SNAP counts a link that it
// lists both ways once in some files, and twice in others.
func (p preamble) compareCounts(in *input, nodes, rows int) {
	if p.statedRows > rows {
		in.notef("a comment announces %d links, but the file has %d; it may be incomplete", p.statedRows, rows)
	}
	if p.statedNodes > nodes {
		in.notef("a comment announces %d nodes, but only the %d that have links are counted", p.statedNodes, nodes)
	}
}
