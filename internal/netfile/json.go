package netfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var jsonStart = regexp.MustCompile(`\A(\s*//.*\n)*\s*(\{\s*(["'}/“]|\w+\s*:)|\[\s*[\[{\]"])`)

// A jsonGraph is an object with lists of nodes and links, or a NetJSON collection of one.
type jsonGraph struct {
	document
	members    map[string]string // by their keys in lower case; "" for the lists
	collection *jsonGraph
}

// A jsonWalker decodes valid JSON piece by piece, to know each piece's line.
type jsonWalker struct {
	*json.Decoder
	in           *input
	offset, line int
}

func decodeJSON(in *input) (*jsonGraph, error) {
	// Checking the syntax first gives exact offsets, and bounds the nesting.
	if !json.Valid(in.text) {
		err, line := json.Unmarshal(in.text, new(struct{})), 0
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line = 1 + bytes.Count(in.text[:max(syntax.Offset-1, 0)], []byte("\n"))
		}
		return nil, refuse(line, fmt.Sprintf("the JSON is not valid: %v", err), "correct it; JSON has no comments, NaN, single quotes or commas before a closing bracket")
	}
	w := &jsonWalker{Decoder: json.NewDecoder(bytes.NewReader(in.text)), in: in, line: 1}
	g, err := w.graph()
	if _, ours := errors.AsType[*Error](err); err != nil && !ours {
		return nil, refuse(w.here(), "the file is JSON, but not a NetJSON NetworkGraph or node-link data: "+err.Error(), exportEdges)
	}
	return g, err
}

// here returns the line of the next value.
func (w *jsonWalker) here() int {
	next := len(w.in.text) - len(bytes.TrimLeft(w.in.text[w.InputOffset():], ",: \t\n"))
	w.line += bytes.Count(w.in.text[w.offset:next], []byte("\n"))
	w.offset = next
	return w.line
}

// each calls visit for each member of the object or list that opens next.
func (w *jsonWalker) each(open json.Delim, visit func(key string) error) error {
	token, err := w.Token()
	if err != nil || token == nil {
		return err
	}
	if token != open {
		return fmt.Errorf("expected %q here", open)
	}
	for w.More() {
		key := ""
		if open == '{' {
			if token, err = w.Token(); err != nil {
				return err
			}
			key, _ = token.(string)
		}
		if err := visit(key); err != nil {
			return err
		}
	}
	_, err = w.Token()
	return err
}

var tupleBrackets = strings.NewReplacer("[", "(", "]", ")", ",", ", ")

// jsonText returns a valid value as text: "" for null or an object, and a list
// as the tuple that networkx made it from.
func jsonText(raw json.RawMessage) (text string) {
	switch raw[0] {
	case '"':
		_ = json.Unmarshal(raw, &text) // it is valid
		return text
	case '[':
		var compact bytes.Buffer
		_ = json.Compact(&compact, raw)
		return tupleBrackets.Replace(compact.String())
	case 'n', '{':
		return ""
	}
	return string(raw)
}

func (w *jsonWalker) graph() (*jsonGraph, error) {
	g := &jsonGraph{document: document{in: w.in}, members: map[string]string{}}
	return g, w.each('{', func(key string) (err error) {
		key = strings.ToLower(key)
		g.members[key] = ""
		switch {
		case key == "nodes":
			return w.elements(g.addNode)
		case key == "links" || key == "edges" && g.members["type"] != "NetworkGraph":
			g.members["links"] = ""
			return w.elements(g.addEdge)
		case key == "collection":
			return w.each('[', func(string) (err error) {
				if g.collection != nil {
					return refuse(w.here(), "the NetJSON collection has a second member", "save the NetworkGraph that you need as a file of its own")
				}
				g.collection, err = w.graph()
				return err
			})
		}
		var raw json.RawMessage
		if err = w.Decode(&raw); err == nil {
			g.members[key] = jsonText(raw)
		}
		return err
	})
}

type jsonObject map[string]json.RawMessage

// attributes appends the members, in the order of their keys.
func (o jsonObject) attributes(data []attribute) []attribute {
	start := len(data)
	for key, raw := range o {
		data = append(data, attribute{key, jsonText(raw)})
	}
	slices.SortFunc(data[start:], func(a, b attribute) int { return strings.Compare(a.name, b.name) })
	return data
}

// elements reads a list of nodes or links. Some programs keep the attributes
// of one in an object within it.
func (w *jsonWalker) elements(add func(element) error) error {
	members := jsonObject{}
	return w.each('[', func(string) error {
		e := element{line: w.here()}
		if clear(members); w.Decode(&members) != nil {
			return errors.New("a node or a link is not an object")
		}
		e.data = members.attributes(make([]attribute, 0, len(members)))
		for _, key := range []string{"attributes", "data"} {
			if raw := members[key]; raw != nil {
				var inner jsonObject
				_ = json.Unmarshal(raw, &inner) // anything but an object stays an attribute
				e.data = inner.attributes(e.data)
			}
		}
		e.id, e.ends = e.take("id"), [2]string{e.take("source"), e.take("target")}
		return add(e)
	})
}
