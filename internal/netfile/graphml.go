package netfile

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// GraphML is XML with node and edge elements, whose attributes are declared by
// key elements. All XML comes here, so that other kinds are refused by name.
var graphMLFormat = format{
	name:    "graphml",
	detect:  func(in *input) (bool, error) { return xmlStart.Match(head(in.text)), nil },
	read:    readGraphML,
	ignores: []string{"header", "separator", "decimal"},
}

var (
	xmlStart = regexp.MustCompile(`(?i)\A\s*<(\?xml|!--|!doctype|(\w+:)?graph(ml)?[\s>]|\w+\s+xmlns)`)
	// generatedID matches the ids that igraph and yEd make up.
	generatedID = regexp.MustCompile(`\An\d+(::n\d+)*\z`)
)

func readGraphML(in *input) (*parsed, error) {
	doc, err := decodeGraphML(in)
	if err != nil {
		return nil, err
	}
	doc.dropGroups(in)
	p := &parsed{how: "GraphML", nodes: newNodes(in), links: &links{in: in}}
	for _, node := range doc.nodes {
		if err := declareListed(p.nodes, node.line, node.id); err != nil {
			return nil, err
		}
	}
	if err := doc.addLinks(in, p); err != nil {
		return nil, err
	}
	if name := doc.rename(p.nodes); name != "" {
		p.how += ", names from " + quote(name)
	}
	if p.positions = doc.positions(); p.positions != nil {
		p.how += ", positions from x and y"
	}
	return p, nil
}

// dropGroups removes the nodes that only hold other nodes, as yEd's groups do.
func (doc *graphML) dropGroups(in *input) {
	if !slices.ContainsFunc(doc.nodes, func(node element) bool { return node.isGroup }) {
		return
	}
	linked := map[string]bool{}
	for _, edge := range doc.edges {
		linked[edge.ends[0]], linked[edge.ends[1]] = true, true
	}
	before := len(doc.nodes)
	doc.nodes = slices.DeleteFunc(doc.nodes, func(node element) bool { return node.isGroup && !linked[node.id] })
	in.notef("nested graphs were flattened, which leaves out %s", phrase.Count(before-len(doc.nodes), "group without links"))
}

func (doc *graphML) addLinks(in *input, p *parsed) error {
	var found attributes
	for _, edge := range doc.edges {
		for _, a := range edge.data {
			found.add(a.name, a.value)
		}
	}
	for _, a := range doc.edgeDefaults {
		found.add(a.name, a.value)
	}
	name, err := in.chooseAttribute(found)
	if err != nil {
		return err
	}
	var scale *scale
	if name == "" {
		p.how += ", each link counts as 1"
	} else {
		p.how += ", value attribute " + quote(name)
		if scale, err = in.newScale(name); err != nil {
			return err
		}
	}
	for _, edge := range doc.edges {
		if edge.sense == oneWay {
			p.links.directedBy = "its edges are marked so"
		}
		if err := addListed(p, scale, edge.line, edge.ends, edge.get(name, doc.edgeDefaults), edge.sense); err != nil {
			return err
		}
	}
	if scale != nil {
		return scale.finish()
	}
	return nil
}

// rename replaces made-up ids by the names or labels of the nodes, if each has
// its own, and returns the attribute that it used.
func (doc *graphML) rename(n *nodes) string {
	if slices.ContainsFunc(doc.nodes, func(node element) bool { return !generatedID.MatchString(node.id) }) {
		return ""
	}
	for _, attribute := range []string{"name", "label"} {
		var names []string
		seen := map[string]bool{"": true}
		for _, node := range doc.nodes {
			if name := tidyName(node.get(attribute, nil)); !seen[name] {
				names, seen[name] = append(names, name), true
			}
		}
		if len(names) == len(n.names) {
			n.names = names
			return attribute
		}
	}
	return ""
}

// positions returns nil unless every node has x and y. A missing z is 0.
func (doc *graphML) positions() []rgg.Point {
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

func unsupportedXML(line int, root string) error {
	if root == "Workbook" {
		return refuse(line, "the file is an Excel XML workbook, which is not supported", saveCSV)
	}
	return refuse(line, fmt.Sprintf("the file is XML with the root %s, not GraphML", quote(root)), exportEdges)
}
