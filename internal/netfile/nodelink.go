package netfile

import (
	"cmp"
	"slices"
	"strconv"
)

// Node-link JSON is what networkx and D3 write: "nodes", and "links" or
// "edges". All other JSON comes here too, to be refused by name.
var nodeLinkFormat = format{name: "nodelink", fit: announcedBy(jsonStart), read: readNodeLink, ignores: notTable}

func readNodeLink(in *input) (*parsed, error) {
	g, err := decodeJSON(in)
	if err != nil {
		return nil, err
	}
	if _, ok := g.members["links"]; !ok || len(g.nodes) == 0 {
		return nil, g.otherKind()
	}
	if metric := g.members["metric"]; metric != "" && in.Format == "" {
		return nil, in.ask(0, "the file has the metric "+quote(metric)+`, as NetJSON does, but lacks its "type": "NetworkGraph"`, "",
			with("format", "netjson", ""), with("format", "nodelink", ""))
	}
	how, ids := "node-link JSON", map[string]bool{}
	for i := range g.nodes {
		node := &g.nodes[i]
		node.id = cmp.Or(node.id, node.get("key", nil), node.get("name", nil), strconv.Itoa(i))
		ids[node.id] = true
	}
	// D3 before version 4, and networkx before 2, give a node's place in the list.
	byID := !slices.ContainsFunc(g.edges, func(e element) bool { return !ids[e.ends[0]] || !ids[e.ends[1]] })
	byPlace := !byID && !slices.ContainsFunc(g.edges, func(e element) bool { return g.place(e.ends[0]) < 0 || g.place(e.ends[1]) < 0 })
	if byPlace && slices.ContainsFunc(g.edges, func(e element) bool { return ids[e.ends[0]] || ids[e.ends[1]] }) {
		in.warnf("some links do not end at the id of a node, so all ends were read as places in the list of nodes, from 0")
	}
	if byPlace {
		how += ", whose links give the places of their nodes"
	}
	direction := map[string]sense{"true": oneWay, "false": bothWays}[g.members["directed"]]
	for k := range g.edges {
		edge := &g.edges[k]
		if edge.sense = direction; byPlace {
			edge.ends = [2]string{g.nodes[g.place(edge.ends[0])].id, g.nodes[g.place(edge.ends[1])].id}
		}
	}
	return g.network(how, numberedID)
}

// place reads an end as an index into the nodes, or returns -1.
func (g *jsonGraph) place(end string) int {
	if i, ok := smallInteger([]byte(end)); ok && i < len(g.nodes) {
		return i
	}
	return -1
}
