package netfile

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// maxDepth is how deep XML elements may nest.
const maxDepth = 200

// A graphML is the part of a document that matters here.
type graphML struct {
	nodes, edges               []element
	nodeDefaults, edgeDefaults []attribute
}

// An element is a node or an edge.
type element struct {
	line    int
	id      string
	ends    [2]string
	sense   sense
	isGroup bool // holds a graph
	data    []attribute
}

type attribute struct{ name, value string }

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

// A graphMLDecoder builds a graphML by recursive descent.
type graphMLDecoder struct {
	xml   *xml.Decoder
	in    *input
	doc   graphML
	keys  map[string]string // an attribute's name by its key's id
	depth int
}

func decodeGraphML(in *input) (*graphML, error) {
	d := &graphMLDecoder{xml: xml.NewDecoder(bytes.NewReader(in.text)), in: in, keys: map[string]string{}}
	d.xml.Entity = xml.HTMLEntity
	d.xml.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // the text is decoded already
	graphs := 0
	_, err := d.children(func(root xml.StartElement) error {
		if !strings.EqualFold(root.Name.Local, "graphml") {
			return unsupportedXML(d.line(), root.Name.Local)
		}
		_, err := d.children(func(e xml.StartElement) error {
			switch tag(e) {
			case "key":
				return d.key(e)
			case "graph":
				if graphs++; graphs > 1 {
					return refuse(d.line(), "the file has a second graph", "save the one that you need as a file of its own")
				}
				return d.graph(e)
			}
			return d.skip(e)
		})
		return err
	})
	if _, ours := errors.AsType[*Error](err); err != nil && !ours {
		cause := err.Error()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			cause = syntax.Msg
		}
		return nil, refuse(d.line(), "the XML is not valid: "+cause, "correct it, and check that the file is complete")
	}
	return &d.doc, err
}

func (d *graphMLDecoder) line() int {
	line, _ := d.xml.InputPos()
	return line
}

func tag(e xml.StartElement) string { return strings.ToLower(e.Name.Local) }

func attr(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if strings.EqualFold(a.Name.Local, name) {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// children reads to the end of the current element, and returns its own text.
// visit has to read each child to its end.
func (d *graphMLDecoder) children(visit func(xml.StartElement) error) (string, error) {
	if d.depth++; d.depth > maxDepth {
		return "", refuse(d.line(), fmt.Sprintf("elements nest deeper than the limit of %d", maxDepth), "flatten the graph")
	}
	defer func() { d.depth-- }()
	var text []byte
	for {
		token, err := d.xml.Token()
		if errors.Is(err, io.EOF) {
			return "", nil // only at the top; within an element it is a syntax error
		}
		switch t := token.(type) {
		case xml.StartElement:
			err = visit(t)
		case xml.CharData:
			if len(text) > 0 || len(bytes.TrimSpace(t)) > 0 {
				text = append(text, t...)
			}
		case xml.EndElement:
			return string(bytes.TrimSpace(text)), nil
		}
		if err != nil {
			return "", err
		}
	}
}

func (d *graphMLDecoder) skip(xml.StartElement) error {
	_, err := d.children(d.skip)
	return err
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
			return d.element(&d.doc.nodes, element{id: attr(child, "id")})
		case "edge":
			edge := element{ends: [2]string{attr(child, "source"), attr(child, "target")}, sense: byDefault}
			switch strings.ToLower(attr(child, "directed")) {
			case "true", "1":
				edge.sense = oneWay
			case "false", "0":
				edge.sense = bothWays
			}
			return d.element(&d.doc.edges, edge)
		case "hyperedge", "locator":
			return refuse(d.line(), "a GraphML "+tag(child)+" is not supported", "list all nodes, and edges between two of them, in this file")
		}
		return d.skip(child)
	})
	return err
}

// element reads the content of a node or an edge, and adds it to list.
func (d *graphMLDecoder) element(list *[]element, e element) error {
	e.line = d.line()
	if len(d.doc.nodes) > d.in.limits.nodes {
		return d.in.tooManyNodes(e.line)
	}
	if len(d.doc.edges) > d.in.limits.rows {
		return d.in.tooManyLinks(e.line)
	}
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
	*list = append(*list, e)
	return err
}
