package netfile

import (
	"cmp"
	"encoding/xml"
	"regexp"

	"gonum.org/v1/gonum/graph/formats/gexf12"
)

// GEXF is Gephi's XML. Gonum decodes its parts one by one, which gives each its
// line and serves versions 1.1 to 1.3 alike.
var gexfFormat = format{name: "gexf", fit: announcedBy(gexfStart), read: readGEXF, ignores: notTable}

var gexfStart = regexp.MustCompile(`(?i)\A\s*(<[?!][^>]*>\s*)*<(\w+:)?gexf[\s>]`)

type gexfDecoder struct {
	xmlWalker
	doc    document
	titles map[[2]string]string // of the attributes, by class and id
	sense  sense
}

func readGEXF(in *input) (*parsed, error) {
	d, graphs := &gexfDecoder{doc: document{in: in}, titles: map[[2]string]string{}}, 0
	err := d.walk(in.text, "GEXF", func(e xml.StartElement) error {
		if tag(e) != "graph" {
			return d.skip(e)
		}
		if graphs++; graphs > 1 {
			return secondGraph(d.line())
		}
		if attr(e, "mode") == "dynamic" {
			in.warnf("the graph is dynamic, but its times were not read: every node and link counts, with its first value")
		}
		d.sense = cmp.Or(senseOf([]byte(attr(e, "defaultedgetype"))), bothWays)
		_, err := d.children(d.part)
		return err
	})
	if err != nil {
		return nil, err
	}
	d.doc.weighOne()
	return d.doc.network("GEXF", numberedID)
}

func (d *gexfDecoder) part(e xml.StartElement) (err error) {
	line := d.line()
	switch tag(e) {
	case "nodes", "edges":
		_, err = d.children(d.part)
		return err
	case "attributes":
		var list gexf12.Attributes
		err = d.xml.DecodeElement(&list, &e)
		d.declare(list)
		return err
	case "node":
		var node gexf12.Node
		return cmp.Or(d.xml.DecodeElement(&node, &e), d.addNode(line, node))
	case "edge":
		var edge gexf12.Edge
		return cmp.Or(d.xml.DecodeElement(&edge, &e), d.addEdge(line, edge, attr(e, "weight")))
	}
	return d.skip(e)
}

func (d *gexfDecoder) declare(list gexf12.Attributes) {
	defaults := &d.doc.nodeDefaults
	if list.Class == "edge" {
		defaults = &d.doc.edgeDefaults
	}
	for _, a := range list.Attributes {
		d.titles[[2]string{list.Class, a.ID}] = a.Title
		if a.Default != "" && len(*defaults) < maxAttributes {
			*defaults = append(*defaults, attribute{cmp.Or(a.Title, a.ID), a.Default})
		}
	}
}

func (d *gexfDecoder) data(class, label string, values *gexf12.AttValues) (data []attribute) {
	if label != "" {
		data = append(data, attribute{"label", label})
	}
	if values != nil {
		for _, v := range values.AttValues {
			data = append(data, attribute{cmp.Or(d.titles[[2]string{class, v.For}], v.For), v.Value})
		}
	}
	return data
}

func (d *gexfDecoder) addNode(line int, node gexf12.Node) error {
	if node.Edges != nil {
		return refuse(line, "the node holds edges of its own, which is not supported", "list all edges in the graph's edges element")
	}
	isGroup := node.Nodes != nil && len(node.Nodes.Nodes) > 0
	err := d.doc.addNode(element{line: line, id: node.ID, isGroup: isGroup, data: d.data("node", node.Label, node.AttValues)})
	for k := 0; isGroup && err == nil && k < len(node.Nodes.Nodes); k++ {
		err = d.addNode(line, node.Nodes.Nodes[k])
	}
	return err
}

// addEdge takes the weight as text, since gonum gives 0 for a missing one.
func (d *gexfDecoder) addEdge(line int, edge gexf12.Edge, weight string) error {
	data := d.data("edge", edge.Label, edge.AttValues)
	if weight != "" {
		data = append(data, attribute{"weight", weight})
	}
	return d.doc.addEdge(element{line: line, ends: [2]string{edge.Source, edge.Target}, sense: cmp.Or(senseOf([]byte(edge.Type)), d.sense), data: data})
}
