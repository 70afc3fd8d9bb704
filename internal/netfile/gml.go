package netfile

import (
	"bytes"
	"cmp"
	"html"
	"regexp"
	"strings"
)

// GML is a list of keys and values, where a value is a number, a string or
// another list in square brackets.
var gmlFormat = format{name: "gml", fit: announcedBy(gmlStart), read: readGML, ignores: notTable}

var (
	gmlStart = regexp.MustCompile(`(?im)(^|")\s*graph\s*\[\s*(#|\w+\s*\[|\w+\s+["\d+-]|\])`)
	anyID    = regexp.MustCompile(``)
)

type gmlDecoder struct {
	doc         document
	text        []byte
	line, depth int
}

func readGML(in *input) (*parsed, error) {
	d, graphs := &gmlDecoder{doc: document{in: in}, text: in.text, line: 1}, 0
	_, err := d.list(func(key string) error {
		if key != "graph" {
			return d.skip(key)
		}
		if graphs++; graphs > 1 {
			return secondGraph(d.line)
		}
		return d.graph()
	})
	if err != nil {
		return nil, err
	}
	return d.doc.network("GML", anyID)
}

func (d *gmlDecoder) graph() error {
	data, err := d.list(func(key string) error {
		e, add := element{line: d.line}, d.doc.addNode
		if key != "node" && key != "edge" {
			return d.skip(key)
		}
		var err error
		e.data, err = d.list(d.skip)
		e.id, e.ends, e.isGroup = e.take("id"), [2]string{e.take("source"), e.take("target")}, e.take("isGroup") == "1"
		if key == "edge" {
			add = d.doc.addEdge
		}
		return cmp.Or(err, add(e))
	})
	direction := bothWays
	if directed := (element{data: data}).get("directed", nil); directed == "1" {
		direction = oneWay
	} else if directed != "" && directed != "0" {
		err = cmp.Or(err, refuse(0, "directed is "+quote(directed), "write 0 or 1"))
	}
	for k := range d.doc.edges {
		d.doc.edges[k].sense = direction
	}
	return err
}

// list reads to the end of a list, and returns its numbers and strings. inner
// has to read each list within it to its end.
func (d *gmlDecoder) list(inner func(key string) error) (data []attribute, err error) {
	opened, isTop := d.line, d.depth == 0
	if d.depth++; d.depth > maxDepth {
		return nil, tooDeep(d.line)
	}
	defer func() { d.depth-- }()
	for {
		key := d.token()
		switch {
		case key == "" && isTop, key == "]" && !isTop:
			return data, nil
		case key == "":
			return nil, refuse(opened, "a list opens here and never closes", "check that the file is complete")
		case strings.ContainsAny(key[:1], `[]"+-.0123456789`):
			return nil, refuse(d.line, quote(key)+" stands where GML needs a key", "put a value with blanks in double quotes, and check the brackets")
		}
		switch line, value := d.line, d.token(); {
		case value == "[":
			err = inner(strings.ToLower(key))
		case value == "" || value == "]":
			err = refuse(line, "the key "+quote(key)+" has no value", "give it one, and check that the file is complete")
		case value == `"`:
			err = refuse(d.line, "a quote opens here and never closes", "close or remove it")
		case len(data) < maxAttributes:
			data = append(data, attribute{key, html.UnescapeString(strings.Trim(value, `"`))})
		}
		if err != nil {
			return nil, err
		}
	}
}

func (d *gmlDecoder) skip(string) error {
	_, err := d.list(d.skip)
	return err
}

// token returns a word, a bracket or a string with its quotes; or "" at the end.
func (d *gmlDecoder) token() string {
	for len(d.text) > 0 {
		size, c := 1, d.text[0]
		switch {
		case c == '"':
			size = bytes.IndexByte(d.text[1:], '"') + 2
		case c == '#':
			line, _, _ := bytes.Cut(d.text, []byte("\n"))
			size = len(line)
		case c > ' ' && c != '[' && c != ']':
			for size < len(d.text) && d.text[size] > ' ' && strings.IndexByte(`[]"`, d.text[size]) < 0 {
				size++
			}
		}
		token := d.text[:size]
		d.text, d.line = d.text[size:], d.line+bytes.Count(token, []byte("\n"))
		if c > ' ' && c != '#' {
			return string(token)
		}
	}
	return ""
}
