package netfile

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A preamble is what the comments above a KONECT or SNAP edge list declare.
type preamble struct {
	konect     bool
	bipartite  bool // the two columns number different nodes
	multiple   bool // a pair's rows are parallel links, which add up
	ratings    bool
	dynamic    bool // rows add and remove links
	sense      sense
	directedBy string

	saysDirected            bool // in prose, which is no rule of a format
	statedNodes, statedRows int  // 0 if not stated
}

var (
	konectKind   = regexp.MustCompile(`(?i)\A%\s*(sym|asym|bip)\b\s*(\w*)`)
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
			weights := strings.ToLower(m[2])
			p.multiple = weights == "positive" || weights == "multiposweighted" || weights == "multisigned"
			p.ratings, p.dynamic = weights == "weighted" || weights == "multiweighted", weights == "dynamic"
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

// replay adds to l the links of a dynamic KONECT file that no later row removes.
func (e *edgeList) replay(l *links) error {
	type event struct {
		line  int
		ends  [2]int32
		time  float64
		added bool
	}
	var last []event // of each link
	index := map[[2]int32]int{}
	err := e.readRows(func(sc *table.Scanner, from, to int32, _ float64, s sense) error {
		sign, _ := table.Guess(string(sc.Field(2)))
		time, _ := table.Guess(string(sc.Field(3)))
		if sign.Value != 1 && sign.Value != -1 {
			return refuse(sc.Line, "the third column of a dynamic KONECT file is "+quote(string(sc.Field(2))), "write +1 to add the link, or -1 to remove it")
		}
		if s == bothWays && from > to {
			from, to = to, from
		}
		now := event{sc.Line, [2]int32{from, to}, time.Value, sign.Value > 0}
		if k, ok := index[now.ends]; !ok {
			index[now.ends], last = len(last), append(last, now)
		} else if now.time >= last[k].time {
			last[k] = now
		}
		return nil
	})
	for _, v := range last {
		if v.added && err == nil {
			err = l.add(v.line, v.ends[0], v.ends[1], 1, e.sense)
		}
	}
	e.in.warnf("the rows of this dynamic KONECT file add and remove links; the answer is for the network after the last of them")
	return err
}

// compareCounts warns of a file that was cut short. SNAP counts a link that it
// lists both ways once in some files, and twice in others.
func (p preamble) compareCounts(in *input, nodes, rows int) {
	if p.statedRows > rows {
		in.warnf("a comment announces %d links, but the file has %d; it may be incomplete", p.statedRows, rows)
	}
	if p.statedNodes > nodes {
		in.warnf("a comment announces %d nodes, but only the %d that have links are counted", p.statedNodes, nodes)
	}
}
