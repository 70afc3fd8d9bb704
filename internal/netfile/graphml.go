package netfile

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"regexp"
	"strings"
)

// GraphML is XML with node and edge elements, whose attributes are declared by
// key elements. All XML but GEXF comes here, so that other kinds are refused by name.
var graphMLFormat = format{name: "graphml", fit: announcedBy(xmlStart), read: readGraphML, ignores: notTable}

var (
	xmlStart = regexp.MustCompile(`(?i)\A\s*<(\?xml|!--|!doctype|(\w+:)?graph(ml)?[\s>]|\w+\s+xmlns)`)
	// generatedID matches the ids that igraph and yEd make up.
	generatedID = regexp.MustCompile(`\An\d+(::n\d+)*\z`)
)

type graphMLDecoder struct {
	xmlWalker
	doc  document
	keys map[string]string // an attribute's name by its key's id
}

func readGraphML(in *input) (*parsed, error) {
	d, graphs := &graphMLDecoder{doc: document{in: in}, keys: map[string]string{}}, 0
	err := d.walk(in.text, "GraphML", func(e xml.StartElement) error {
		switch tag(e) {
		case "key":
			return d.key(e)
		case "graph":
			if graphs++; graphs > 1 {
				return secondGraph(d.line())
			}
			return d.graph(e)
		}
		return d.skip(e)
	})
	if err != nil {
		return nil, err
	}
	return d.doc.network("GraphML", generatedID)
}

func (d *graphMLDecoder) key(e xml.StartElement) error {
	if len(d.keys) == maxAttributes {
		return refuse(d.line(), fmt.Sprintf("the file has more than the limit of %d keys", maxAttributes), "export fewer attributes")
	}
	name, domain := cmp.Or(attr(e, "attr.name"), attr(e, "id")), strings.ToLower(attr(e, "for"))
	d.keys[attr(e, "id")] = name
	_, err := d.children(func(child xml.StartElement) error {
		value, err := d.children(d.skip)
		if tag(child) == "default" && len(d.doc.nodeDefaults)+len(d.doc.edgeDefaults) < 2*maxAttributes {
			all := domain == "all" || domain == ""
			if all || domain == "node" {
				d.doc.nodeDefaults = append(d.doc.nodeDefaults, attribute{name, value})
			}
			if all || domain == "edge" {
				d.doc.edgeDefaults = append(d.doc.edgeDefaults, attribute{name, value})
			}
		}
		return err
	})
	return err
}

func (d *graphMLDecoder) graph(e xml.StartElement) error {
	byDefault := senseOf([]byte(attr(e, "edgedefault")))
	if text := attr(e, "edgedefault"); text != "" && byDefault == unstated {
		return refuse(d.line(), "edgedefault is "+quote(text), "write directed or undirected")
	}
	_, err := d.children(func(child xml.StartElement) error {
		switch tag(child) {
		case "node":
			return d.element(d.doc.addNode, element{id: attr(child, "id")})
		case "edge":
			edge := element{ends: [2]string{attr(child, "source"), attr(child, "target")}, sense: byDefault}
			switch strings.ToLower(attr(child, "directed")) {
			case "true", "1":
				edge.sense = oneWay
			case "false", "0":
				edge.sense = bothWays
			}
			return d.element(d.doc.addEdge, edge)
		case "hyperedge", "locator":
			return refuse(d.line(), "a GraphML "+tag(child)+" is not supported", "list all nodes, and edges between two of them, in this file")
		}
		return d.skip(child)
	})
	return err
}

// element reads the content of a node or an edge, and adds it.
func (d *graphMLDecoder) element(add func(element) error, e element) error {
	e.line = d.line()
	// yEd keeps the text of a node or an edge inside its drawing.
	var drawing func(xml.StartElement) error
	drawing = func(child xml.StartElement) error {
		text, err := d.children(drawing)
		if name := tag(child); text != "" && (name == "nodelabel" || name == "edgelabel") {
			e.data = append(e.data, attribute{"label", text})
		}
		return err
	}
	_, err := d.children(func(child xml.StartElement) error {
		switch tag(child) {
		case "graph":
			e.isGroup = true
			return d.graph(child)
		case "data":
			text, err := d.children(drawing)
			if key := attr(child, "key"); text != "" {
				e.data = append(e.data, attribute{cmp.Or(d.keys[key], key), text})
			}
			return err
		}
		return d.skip(child)
	})
	return cmp.Or(err, add(e))
}
