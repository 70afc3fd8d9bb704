package netfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A document lists its nodes, and edges between them, each with attributes.
// GraphML, GEXF, GML, DOT and both kinds of JSON are decoded into one.
type document struct {
	in                         *input
	nodes, edges               []element
	nodeDefaults, edgeDefaults []attribute
}

// An element is a node or an edge.
type element struct {
	line    int
	id      string
	ends    [2]string
	sense   sense
	isGroup bool // holds other nodes
	data    []attribute
}

type attribute struct{ name, value string }

// maxDepth is how deep the parts of a document may nest.
const maxDepth = 200

func tooDeep(line int) error {
	return refuse(line, fmt.Sprintf("the parts of the graph nest deeper than the limit of %d", maxDepth), "flatten the graph")
}

func secondGraph(line int) error {
	return refuse(line, "the file has a second graph", "save the one that you need as a file of its own")
}

// get returns the value of an attribute. An exact name goes before one in
// another letter case, and both before a default.
func (e element) get(name string, defaults []attribute) string {
	exact := func(a attribute) bool { return a.name == name }
	similar := func(a attribute) bool { return strings.EqualFold(a.name, name) }
	for _, list := range [][]attribute{e.data, defaults} {
		for _, matches := range []func(attribute) bool{exact, similar} {
			if i := slices.IndexFunc(list, matches); i >= 0 {
				return list[i].value
			}
		}
	}
	return ""
}

// take removes the first attribute of a name, in any letter case, and returns its value.
func (e *element) take(name string) (value string) {
	if i := slices.IndexFunc(e.data, func(a attribute) bool { return strings.EqualFold(a.name, name) }); i >= 0 {
		value = e.data[i].value
		e.data = slices.Delete(e.data, i, i+1)
	}
	return value
}

func (doc *document) addNode(node element) error {
	if doc.nodes = append(doc.nodes, node); len(doc.nodes) > doc.in.limits.nodes {
		return doc.in.tooManyNodes(node.line)
	}
	return nil
}

func (doc *document) addEdge(edge element) error {
	if doc.edges = append(doc.edges, edge); len(doc.edges) > doc.in.limits.rows {
		return doc.in.tooManyLinks(edge.line)
	}
	return nil
}

// weighOne is for a format in which an edge without a weight has the weight 1.
func (doc *document) weighOne() {
	if slices.ContainsFunc(doc.edges, func(edge element) bool { return edge.get("weight", nil) != "" }) {
		doc.edgeDefaults = append(doc.edgeDefaults, attribute{"weight", "1"})
	}
}

// numberedID matches the ids that programs make up for nodes that have a name.
var numberedID = regexp.MustCompile(`\An?\d+\z`)

// network reads the document. If all ids match madeUp, labels name the nodes.
func (doc *document) network(how string, madeUp *regexp.Regexp) (*parsed, error) {
	doc.dropGroups()
	var found attributes
	for _, edge := range doc.edges {
		for _, a := range edge.data {
			found.add(a.name, a.value)
		}
	}
	for _, a := range doc.edgeDefaults {
		found.add(a.name, a.value)
	}
	name, err := doc.in.chooseAttribute(found)
	if err != nil {
		return nil, err
	}
	var scale *scale
	if name == "" {
		how += ", each link counts as 1"
	} else {
		how += ", value attribute " + quote(name)
		if scale, err = doc.in.newScale(name); err != nil {
			return nil, err
		}
	}
	p, err := doc.link(name, scale)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(doc.nodes, func(node element) bool { return !madeUp.MatchString(node.id) }) {
		for _, attribute := range []string{"name", "label"} {
			if p.nodes.rename(func(i int) string { return doc.nodes[i].get(attribute, nil) }) {
				how += ", names from " + quote(attribute)
				break
			}
		}
	}
	if p.positions = doc.positions(); p.positions != nil {
		how += ", positions from x and y"
	}
	p.how = how
	return p, nil
}

// dropGroups removes the nodes that only hold other nodes, as yEd's groups do.
func (doc *document) dropGroups() {
	if !slices.ContainsFunc(doc.nodes, func(node element) bool { return node.isGroup }) {
		return
	}
	linked := map[string]bool{}
	for _, edge := range doc.edges {
		linked[edge.ends[0]], linked[edge.ends[1]] = true, true
	}
	before := len(doc.nodes)
	doc.nodes = slices.DeleteFunc(doc.nodes, func(node element) bool { return node.isGroup && !linked[node.id] })
	doc.in.notef("nested graphs were flattened, which leaves out %s", phrase.Count(before-len(doc.nodes), "group without links"))
}

// declare numbers the nodes. Ids are text: they are tidied as names in a table
// are, unless that would make two of them one.
func (doc *document) declare(exact bool) (*nodes, error) {
	n := newNodes(doc.in)
	n.exact = exact
	for _, node := range doc.nodes {
		if tidyName(node.id) == "" {
			return nil, refuse(node.line, "the node has no id", "give each node one")
		}
		if _, isNew := n.declare(node.id); !isNew && exact {
			return nil, refuse(node.line, "a second node has the id "+quote(node.id), "give each node its own")
		} else if !isNew {
			return doc.declare(true)
		}
	}
	return n, nil
}

// link turns the edges into links, with the values of one attribute. Without a
// scale, each counts as 1.
func (doc *document) link(attribute string, s *scale) (*parsed, error) {
	n, err := doc.declare(false)
	if err != nil {
		return nil, err
	}
	p := &parsed{nodes: n, links: &links{in: doc.in}}
	for _, edge := range doc.edges {
		var ends [2]int32
		for k, id := range edge.ends {
			if strings.TrimSpace(id) == "" {
				return nil, refuse(edge.line, "the link lacks its source or its target", "give it both")
			}
			var isNew bool
			if ends[k], isNew = n.declare(id); isNew {
				return nil, refuse(edge.line, "the link ends at "+quote(id)+", which is not among the nodes", "add that node, or correct the link")
			}
		}
		if edge.sense == oneWay {
			p.links.directedBy = "its edges are marked so"
		}
		weight, ok := 1.0, true
		if s != nil {
			weight, ok, err = s.convert(edge.line, edge.get(attribute, doc.edgeDefaults))
		}
		if ok {
			err = p.links.add(edge.line, ends[0], ends[1], weight, edge.sense)
		}
		if err != nil {
			return nil, err
		}
	}
	if s != nil {
		return p, s.finish()
	}
	return p, nil
}

// positions returns nil unless every node has x and y. A missing z is 0.
func (doc *document) positions() []rgg.Point {
	var points []rgg.Point
	for _, node := range doc.nodes {
		var xyz [3]float64
		for k, axis := range []string{"x", "y", "z"} {
			text := node.get(axis, doc.nodeDefaults)
			n, ok := table.Parse(text, table.Point)
			if (!ok || !isFinite(n.Value)) && (axis != "z" || text != "") {
				return nil
			}
			xyz[k] = n.Value
		}
		points = append(points, rgg.Point{X: xyz[0], Y: xyz[1], Z: xyz[2]})
	}
	return points
}
