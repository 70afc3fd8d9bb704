package netfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// An xmlWalker reads XML by recursive descent.
type xmlWalker struct {
	xml   *xml.Decoder
	depth int
}

// walk calls visit for each child of the root element, which must have the given name.
func (d *xmlWalker) walk(text []byte, format string, visit func(xml.StartElement) error) error {
	d.xml = xml.NewDecoder(bytes.NewReader(text))
	d.xml.Entity = xml.HTMLEntity
	d.xml.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // the text is decoded already
	_, err := d.children(func(root xml.StartElement) error {
		switch name := root.Name.Local; {
		case name == "Workbook":
			return refuse(d.line(), "the file is an Excel XML workbook, which is not supported", saveCSV)
		case !strings.EqualFold(name, format):
			return refuse(d.line(), fmt.Sprintf("the file is XML with the root %s, not %s", quote(name), format), exportEdges)
		}
		_, err := d.children(visit)
		return err
	})
	if _, ours := errors.AsType[*Error](err); err != nil && !ours {
		cause := err.Error()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			cause = syntax.Msg
		}
		return refuse(d.line(), "the XML is not valid: "+cause, "correct it, and check that the file is complete")
	}
	return err
}

func (d *xmlWalker) line() int {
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
func (d *xmlWalker) children(visit func(xml.StartElement) error) (string, error) {
	if d.depth++; d.depth > maxDepth {
		return "", tooDeep(d.line())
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

func (d *xmlWalker) skip(xml.StartElement) error {
	_, err := d.children(d.skip)
	return err
}
