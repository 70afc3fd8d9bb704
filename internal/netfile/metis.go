package netfile

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

// A METIS graph has "NODES LINKS [FORMAT [WEIGHTS]]" on its first line, and then
// a line of neighbours for each node, empty if it has none. Nothing announces
// it, but no other table has the right counts and every link at both ends.
var metisFormat = format{name: "metis", read: readMETIS, ignores: append([]string{"columns"}, notTable...),
	fit: func(in *input) fit {
		if in.Columns+in.Header != "" || in.Expect == Positions {
			return ruledOut
		}
		_, err := readMETIS(in.fork([]choice{{"values", "weight"}}))
		return fitIf(err == nil, certain)
	}}

var metisHeader = regexp.MustCompile(`\A(?:\s*%.*\n)*\s*(\d{1,9})[ \t]+(\d{1,9})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,4}))?)?[ \t]*(?:\n|\z)`)

// A metis is the state of reading one.
type metis struct {
	links       *links
	scale       *scale
	size, edges int
	skip        int // the numbers before a node's neighbours: its size and weights
	stride      int // 2 if each neighbour has a weight
}

func readMETIS(in *input) (*parsed, error) {
	header := metisHeader.FindSubmatch(head(in.text))
	if header == nil {
		return nil, refuse(1, "the METIS header is missing or malformed", "start the file with the numbers of nodes and links")
	}
	number := func(k int) int {
		v, _ := strconv.Atoi(string(header[k])) // 0 if it is left out
		return v
	}
	scale, err := in.newScale("")
	flags, headerLine := number(3), 1+bytes.Count(bytes.TrimSuffix(header[0], []byte("\n")), []byte("\n"))
	m := &metis{&links{in: in}, scale, number(1), number(2), flags/100 + flags/10%10*max(number(4), 1), 1 + flags%10}
	body := in.text[len(header[0]):]
	if m.size > in.limits.nodes {
		return nil, in.tooManyNodes(headerLine)
	}
	line, node := headerLine, 0
	for text := range bytes.Lines(body) {
		line++
		switch fields := bytes.Fields(text); {
		case len(fields) > 0 && fields[0][0] == '%', len(fields) == 0 && node == m.size:
		case node == m.size:
			err = refuse(line, fmt.Sprintf("there are more rows than the %d nodes that line %d announces", m.size, headerLine), "correct that line")
		default:
			err = m.addRow(line, node, fields)
			node++
		}
		if err != nil {
			return nil, err
		}
	}
	// An editor may drop the empty line of a last node without links.
	if node < m.size-1 || len(m.links.ends) != 2*m.edges || m.edges == 0 && node < m.size {
		return nil, refuse(headerLine, fmt.Sprintf("%d nodes and %d links are announced, but %d rows list %d ends of links", m.size, m.edges, node, len(m.links.ends)),
			"list each link at both its ends, and check that the file is complete")
	}
	return &parsed{how: "a METIS graph, nodes numbered from 1", nodes: countedNodes(m.size), links: m.links}, cmp.Or(m.checkSymmetry(), scale.finish())
}

func (m *metis) addRow(line, node int, fields [][]byte) error {
	if len(fields) < m.skip || (len(fields)-m.skip)%m.stride != 0 {
		return refuse(line, "the row lacks a weight that the header announces", "complete it")
	}
	for pair := range slices.Chunk(fields[m.skip:], m.stride) {
		to, err := vertexNumber(line, pair[0], m.size)
		weight := 1.0
		switch {
		case err != nil:
		case to == node:
			err = refuse(line, fmt.Sprintf("node %d lists itself, which METIS does not allow", node+1), "remove the loop")
		case m.stride == 2 && m.scale.meaning != "none":
			weight, _, err = m.scale.convert(line, string(pair[1]))
		}
		if err = cmp.Or(err, m.links.add(line, int32(node), int32(to), weight, unstated)); err != nil {
			return err
		}
	}
	return nil
}

// checkSymmetry wants each link once at each end, with one weight.
func (m *metis) checkSymmetry() error {
	rows := *m.links // pairs uses its receiver up
	for p := range rows.pairs(m.size) {
		if p.up.count != 1 || p.up != p.down {
			return refuse(0, fmt.Sprintf("nodes %d and %d do not list each other once, with the same weight", p.i+1, p.j+1), "list each link at both its ends")
		}
	}
	m.links.isMatrix = true
	return nil
}
