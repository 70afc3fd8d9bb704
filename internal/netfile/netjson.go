package netfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// A NetJSON NetworkGraph lists nodes, and links with a routing cost. All JSON
// comes here, so that other kinds are refused by name.
var netJSONFormat = format{
	name:    "netjson",
	detect:  func(in *input) (bool, error) { return jsonStart.Match(head(in.text)), nil },
	read:    readNetJSON,
	ignores: []string{"columns", "header", "separator", "decimal"},
}

var jsonStart = regexp.MustCompile(`\A(\s*//.*\n)*\s*(\{\s*(["'}/“]|\w+\s*:)|\[\s*[\[{\]"])`)

// jsonText is a JSON string or number, as text. It is empty for null.
type jsonText string

func (t *jsonText) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '"':
		return json.Unmarshal(data, (*string)(t))
	case '{', '[':
		return errors.New("an object or a list stands where text or a number belongs")
	case 'n':
		return nil
	}
	*t = jsonText(data)
	return nil
}

// A netJSON holds the members of a NetworkGraph or a NetworkCollection.
type netJSON struct {
	kind, metric jsonText
	nodes, links []netJSONItem
	collection   []*netJSON
	members      map[string]bool
}

type netJSONItem struct {
	ID, Source, Target, Cost jsonText
	line                     int
}

func readNetJSON(in *input) (*parsed, error) {
	// Checking the syntax first gives exact offsets, and bounds the nesting.
	if !json.Valid(in.text) {
		err, line := json.Unmarshal(in.text, new(struct{})), 0
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			line = 1 + bytes.Count(in.text[:max(syntax.Offset-1, 0)], []byte("\n"))
		}
		return nil, refuse(line, fmt.Sprintf("the JSON is not valid: %v", err), "correct it; JSON has no comments, single quotes or commas before a closing bracket")
	}
	w := &jsonWalker{Decoder: json.NewDecoder(bytes.NewReader(in.text)), in: in, line: 1}
	g, err := w.network()
	if _, ours := errors.AsType[*Error](err); ours {
		return nil, err
	} else if err != nil {
		return nil, refuse(w.here(), "the file is JSON, but not a NetJSON NetworkGraph: "+err.Error(), exportEdges)
	}
	if strings.EqualFold(string(g.kind), "NetworkCollection") {
		if len(g.collection) == 0 {
			return nil, refuse(0, "the NetJSON collection is empty", "check that the export is complete")
		}
		g = g.collection[0]
	}
	if err := g.checkKind(in); err != nil {
		return nil, err
	}
	return g.parse(in)
}

func (g *netJSON) checkKind(in *input) error {
	hasLinks := g.members["links"]
	switch {
	case hasLinks && (strings.EqualFold(strings.TrimSpace(string(g.kind)), "NetworkGraph") || in.Format != ""):
		return nil
	case g.kind == "" && g.members["nodes"] && (hasLinks || g.members["edges"]):
		return refuse(0, "the file is node-link JSON (networkx, D3), which is not supported", viaNetworkX("node_link_graph(json.load(open(FILE)))")+
			`; a NetJSON file needs "type": "NetworkGraph"`)
	case g.kind == "FeatureCollection":
		return refuse(0, "the file is GeoJSON, which is not supported", "export the points as CSV with the columns name,latitude,longitude")
	}
	return refuse(0, fmt.Sprintf(`the file is JSON of type %s, not a NetJSON "NetworkGraph" with "links"`, quote(string(g.kind))), exportEdges)
}

func (g *netJSON) parse(in *input) (*parsed, error) {
	p := &parsed{how: "a NetJSON NetworkGraph", nodes: newNodes(in), links: &links{in: in}}
	for _, node := range g.nodes {
		if err := declareListed(p.nodes, node.line, string(node.ID)); err != nil {
			return nil, err
		}
	}
	var scale *scale
	var err error
	switch {
	case in.Values == "none":
	case in.Values != "":
		scale, err = in.newScale("cost")
	case fold(string(g.metric)) == "etx":
		scale, err = in.newScale("ETX")
	default:
		in.notef("the metric is %s, not ETX, so each link counts as 1; %s uses 1/cost", quote(string(g.metric)), in.spell("values", "cost"))
	}
	if err != nil {
		return nil, err
	}
	for _, link := range g.links {
		if err := addListed(p, scale, link.line, [2]string{string(link.Source), string(link.Target)}, string(link.Cost), unstated); err != nil {
			return nil, err
		}
	}
	if scale != nil {
		return p, scale.finish()
	}
	return p, nil
}

// A jsonWalker decodes valid JSON piece by piece, to know each piece's line.
type jsonWalker struct {
	*json.Decoder
	in           *input
	offset, line int
}

// here returns the line of the next value.
func (w *jsonWalker) here() int {
	next := len(w.in.text) - len(bytes.TrimLeft(w.in.text[w.InputOffset():], ", \t\n"))
	w.line += bytes.Count(w.in.text[w.offset:next], []byte("\n"))
	w.offset = next
	return w.line
}

// each calls visit for each member of the object or list that opens next.
func (w *jsonWalker) each(open json.Delim, visit func() error) error {
	token, err := w.Token()
	if err != nil || token == nil {
		return err
	}
	if token != open {
		return fmt.Errorf("expected %q here", open)
	}
	for w.More() {
		if err := visit(); err != nil {
			return err
		}
	}
	_, err = w.Token()
	return err
}

func (w *jsonWalker) network() (*netJSON, error) {
	g := &netJSON{members: map[string]bool{}}
	return g, w.each('{', func() error {
		token, err := w.Token()
		if err != nil {
			return err
		}
		key := strings.ToLower(fmt.Sprint(token))
		g.members[key] = true
		switch key {
		case "type":
			return w.Decode(&g.kind)
		case "metric":
			return w.Decode(&g.metric)
		case "nodes":
			return w.items(&g.nodes)
		case "links":
			return w.items(&g.links)
		case "collection":
			return w.each('[', func() error {
				if len(g.collection) > 0 {
					return refuse(w.here(), "the NetJSON collection has a second member", "save the NetworkGraph that you need as a file of its own")
				}
				member, err := w.network()
				g.collection = append(g.collection, member)
				return err
			})
		}
		return w.Decode(new(json.RawMessage))
	})
}

func (w *jsonWalker) items(list *[]netJSONItem) error {
	return w.each('[', func() error {
		item := netJSONItem{line: w.here()}
		err := w.Decode(&item)
		if _, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return errors.New("a node or a link is not an object")
		}
		if len(*list) == w.in.limits.rows {
			return w.in.tooManyLinks(item.line)
		}
		*list = append(*list, item)
		return err
	})
}
