package netfile

import (
	"fmt"
	"regexp"
	"strings"
)

// A NetJSON NetworkGraph lists nodes, and links with a routing cost.
var netJSONFormat = format{name: "netjson", read: readNetJSON, ignores: append([]string{"columns"}, notTable...),
	fit: func(in *input) fit {
		return fitIf(jsonStart.Match(head(in.text)) && netJSONType.Match(in.text), certain)
	}}

var netJSONType = regexp.MustCompile(`"(?i:type"\s*:\s*"\s*Network(Graph|Collection))\s*"`)

func readNetJSON(in *input) (*parsed, error) {
	g, err := decodeJSON(in)
	if err != nil {
		return nil, err
	}
	if strings.EqualFold(g.members["type"], "NetworkCollection") {
		if g = g.collection; g == nil {
			return nil, refuse(0, "the NetJSON collection is empty", "check that the export is complete")
		}
	}
	if _, ok := g.members["links"]; !ok || fold(g.members["type"]) != "networkgraph" && in.Format == "" {
		return nil, g.otherKind()
	}
	var scale *scale
	switch metric := g.members["metric"]; {
	case in.Values == "none":
	case in.Values != "":
		scale, err = in.newScale("cost")
	case fold(metric) == "etx":
		scale, err = in.newScale("ETX")
	default:
		in.notef("the metric is %s, not ETX, so each link counts as 1; %s uses 1/cost", quote(metric), in.spell("values", "cost"))
	}
	if err != nil {
		return nil, err
	}
	p, err := g.link("cost", scale)
	if err != nil {
		return nil, err
	}
	// A cost is that of one direction, but most exports list a link only once.
	p.how, p.links.onceIsBoth = "a NetJSON NetworkGraph", true
	return p, nil
}

func (g *jsonGraph) otherKind() error {
	if g.members["type"] == "FeatureCollection" {
		return refuse(0, "the file is GeoJSON, which is not supported", "export the points as CSV with the columns name,latitude,longitude")
	}
	return refuse(0, fmt.Sprintf(`the file is JSON of type %s, without the "nodes" and "links" of NetJSON or node-link data`, quote(g.members["type"])), exportEdges)
}
