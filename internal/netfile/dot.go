package netfile

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

// DOT is the language of Graphviz. Gonum parses it.
var dotFormat = format{name: "dot", fit: announcedBy(dotStart), read: readDOT, ignores: notTable}

var (
	dotStart = regexp.MustCompile(`(?im)(^|\*/)\s*(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\pL\w.]+)?\s*\{\s*[^'}\s]`)
	dotError = regexp.MustCompile(`\A(\d+):\d+: error: `)
	// exponent matches a number such as 1e-07, which igraph writes though DOT needs quotes around it.
	exponent = regexp.MustCompile(`\A-?[\d.]+[eE][-+]?\d+`)
)

// maxChain is how many edges one statement may chain. Gonum's parser recurses along them.
const maxChain = 100_000

type dotDecoder struct {
	doc    document
	graph  *ast.Graph
	lines  []int             // of the edge operators still to come
	line   int               // of the last one
	nodes  map[string]int    // by id
	merged map[[2]string]int // the edges of a strict graph, by their ends
}

func readDOT(in *input) (*parsed, error) {
	d := &dotDecoder{doc: document{in: in}, nodes: map[string]int{}, merged: map[[2]string]int{}}
	text, err := d.survey(in.text)
	if err != nil {
		return nil, err
	}
	file, err := dot.ParseBytes(text)
	if err != nil {
		line, cause := 0, err.Error()
		if m := dotError.FindStringSubmatch(cause); m != nil {
			line, _ = strconv.Atoi(m[1])
			cause = cause[len(m[0]):]
		}
		return nil, refuse(line, fmt.Sprintf("the DOT is not valid: %.200s", strings.ReplaceAll(cause, "graphx", "graph")), "correct it, and check that the file is complete")
	}
	if len(file.Graphs) > 1 {
		return nil, secondGraph(0)
	}
	d.graph = file.Graphs[0]
	if _, err := d.statements(d.graph.Stmts, nil); err != nil {
		return nil, err
	}
	d.doc.weighOne()
	return d.doc.network("DOT", numberedID)
}

// survey checks the limits before gonum builds its tree, and finds the lines of
// the edges, which that tree lacks. It returns text with exponents in quotes.
func (d *dotDecoder) survey(text []byte) ([]byte, error) {
	out := make([]byte, 0, len(text))
	line, depth, chain, words := 1, 0, 0, 0
	for len(text) > 0 {
		token := text[:dotToken(text)]
		switch c := token[0]; {
		case c == '=' && len(text) > 1 && text[1] <= '9' && exponent.Match(text[1:min(len(text), 40)]):
			number := exponent.Find(text[1:])
			out, text = fmt.Appendf(out, "=%q", number), text[1+len(number):]
			continue
		case c == '-' && len(token) == 2:
			if chain++; words > 1 {
				chain = 1
			}
			d.lines, words = append(d.lines, line), 0
		case c == '{':
			depth++
		case c == '}':
			depth--
		case c == '"' || c == '<' || isWordByte(c):
			words++
		}
		switch {
		case depth > maxDepth:
			return nil, tooDeep(line)
		case chain > maxChain:
			return nil, refuse(line, fmt.Sprintf("one statement chains more than the limit of %d edges", maxChain), "split it")
		case len(d.lines) > d.doc.in.limits.rows:
			return nil, d.doc.in.tooManyLinks(line)
		}
		out, text, line = append(out, token...), text[len(token):], line+bytes.Count(token, []byte("\n"))
	}
	return append(out, '\n'), nil
}

func isWordByte(c byte) bool {
	return c >= 0x80 || c == '_' || c == '.' || c-'0' <= 9 || (c|0x20)-'a' < 26
}

// dotToken returns the length of the word, string, comment or operator that text starts with.
func dotToken(text []byte) int {
	through := func(end string) int {
		before, _, _ := bytes.Cut(text[1:], []byte(end))
		return min(1+len(before)+len(end), len(text))
	}
	n := 1
	switch start := string(text[:min(len(text), 2)]); {
	case start == "--" || start == "->":
		return 2
	case start == "/*":
		return through("*/")
	case start == "//" || start[0] == '#':
		return through("\n")
	case start[0] == '"':
		for ; n < len(text) && text[n] != '"'; n++ {
			if text[n] == '\\' {
				n++
			}
		}
		n++
	case start[0] == '<':
		for open := 1; n < len(text) && open > 0; n++ {
			open += bytes.Count(text[n:n+1], []byte("<")) - bytes.Count(text[n:n+1], []byte(">"))
		}
	case isWordByte(start[0]):
		for n < len(text) && isWordByte(text[n]) {
			n++
		}
	}
	return min(n, len(text))
}

// statements returns the nodes that they mention. defaults are the attributes of edges so far.
func (d *dotDecoder) statements(list []ast.Stmt, defaults []attribute) (ids []string, err error) {
	for _, statement := range list {
		var mentioned []string
		switch s := statement.(type) {
		case *ast.NodeStmt:
			if mentioned, err = d.vertex(s.Node, nil); err == nil {
				node := &d.doc.nodes[d.nodes[mentioned[0]]]
				node.data = override(node.data, s.Attrs)
			}
		case *ast.EdgeStmt:
			mentioned, err = d.edges(s, defaults)
		case *ast.Subgraph:
			mentioned, err = d.statements(s.Stmts, defaults)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				defaults = override(defaults, s.Attrs)
			}
		}
		if err != nil {
			return nil, err
		}
		ids = append(ids, mentioned...)
	}
	return ids, nil
}

// vertex declares the nodes at one end of an edge, and returns each once.
func (d *dotDecoder) vertex(v ast.Vertex, defaults []attribute) ([]string, error) {
	node, ok := v.(*ast.Node)
	if !ok {
		ids, err := d.statements(v.(*ast.Subgraph).Stmts, defaults)
		slices.Sort(ids)
		return slices.Compact(ids), err
	}
	id := unquoteDOT(node.ID)
	if _, known := d.nodes[id]; known {
		return []string{id}, nil
	}
	d.nodes[id] = len(d.doc.nodes)
	return []string{id}, d.doc.addNode(element{id: id})
}

// edges links each node of a vertex to each node of the next.
func (d *dotDecoder) edges(s *ast.EdgeStmt, defaults []attribute) ([]string, error) {
	from, err := d.vertex(s.From, defaults)
	ids, data := from, override(defaults, s.Attrs)
	for e := s.To; e != nil && err == nil; e = e.To {
		if len(d.lines) > 0 {
			d.line, d.lines = d.lines[0], d.lines[1:]
		}
		edge := element{line: d.line, sense: bothWays, data: data}
		if dir := edge.get("dir", nil); d.graph.Directed && dir != "both" && dir != "none" {
			edge.sense = oneWay
		}
		var to []string
		if to, err = d.vertex(e.Vertex, defaults); len(d.doc.edges)+len(from)*len(to) > d.doc.in.limits.rows {
			return nil, d.doc.in.tooManyLinks(edge.line)
		}
		for _, a := range from {
			for _, b := range to {
				edge.ends = [2]string{a, b}
				d.add(edge, s.Attrs)
			}
		}
		from, ids = to, append(ids, to...)
	}
	return ids, err
}

// add adds an edge. In a strict graph, a repeat only sets attributes of the first.
func (d *dotDecoder) add(edge element, own []*ast.Attr) {
	if key := edge.ends; d.graph.Strict {
		if !d.graph.Directed {
			slices.Sort(key[:])
		}
		if k, ok := d.merged[key]; ok {
			d.doc.edges[k].data = override(d.doc.edges[k].data, own)
			return
		}
		d.merged[key] = len(d.doc.edges)
	}
	d.doc.edges = append(d.doc.edges, edge)
}

// override returns data with the attributes of a statement set in it.
func override(data []attribute, attrs []*ast.Attr) []attribute {
	if len(attrs) > 0 {
		data = slices.Clone(data)
	}
	for _, a := range attrs {
		set := attribute{unquoteDOT(a.Key), unquoteDOT(a.Val)}
		if k := slices.IndexFunc(data, func(old attribute) bool { return old.name == set.name }); k >= 0 {
			data[k] = set
		} else if len(data) < maxAttributes {
			data = append(data, set)
		}
	}
	return data
}

func unquoteDOT(id string) string {
	if len(id) > 1 && (id[0] == '"' || id[0] == '<') {
		return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
	}
	return id
}
