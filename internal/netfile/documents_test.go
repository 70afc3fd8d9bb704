package netfile

import (
	"slices"
	"strings"
	"testing"
)

const gmlNodes = `node [ id 1 label "a" ] node [ id 2 label "b" ] node [ id 3 label "c" graphics [ x 1 y 2 ] ]` + "\n"

var gmlReadings = []reading{
	{"values", "", "Creator \"x\"\ngraph\n[\n# a comment\n" + gmlNodes + "edge [ source 1 target 2 value .5 ] edge [ source 3 target 2 value 2.5E-1 ] ]", abc, `"value"`},
	{"directed", "--format gml", "graph [" + gmlNodes + "edge [ source 1 target 2 ] directed 1 ]", "a-b=0.5 c", "directed"},
	{"parallel edges", "--repeats sum", "graph [" + gmlNodes + `edge [ id "e0" source 1 target 2 ] edge [ source 2 target 1 ] ]`, "a-b=2 c", "added up"},
	{"entities", "", `graph [ node [ id 0 label "&#252; [&quot;]" ] ]`, `ü ["]`, ""},
	{"a missing weight", "", "graph [" + gmlNodes + "edge [ source 1 target 2 weight 2 ] edge [ source 3 target 2 ] ]", "a-b=2 c", "warning: skipped 1 link"},
}

var gmlRefusals = []refusal{
	{"cut short", "", "graph [\n" + gmlNodes + "edge [ source 1", 3, "never closes"},
	{"open quote", "", "graph [ node [ id 1\nlabel \"a ] ]", 2, "quote"},
	{"no key", "", "graph [ node [ id 1\n2 ] ]", 2, "needs a key"},
	{"unknown node", "", "graph [\n" + gmlNodes + "edge [ source 1 target 9 ] ]", 3, "not among the nodes"},
	{"two graphs", "", "graph [ node [ id 1 ] ]\ngraph [ ]", 2, "second graph"},
	{"nesting", "", "graph [" + strings.Repeat(" a [", 300), 1, "limit of 200"},
}

func gexfText(graph, attributes, nodes, edges string) string {
	return `<?xml version='1.0' encoding='utf-8'?>` + "\n" + `<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">` + "\n<graph " + graph + ">" +
		attributes + "\n<nodes>" + nodes + "</nodes>\n<edges>" + edges + "</edges></graph></gexf>\n"
}

const gexfNodes = `<node id="0" label="a"/><node id="1" label="b"/><node id="2" label="c"/>`

var gexfReadings = []reading{
	{"the weight 1 is left out", "", gexfText("", "", gexfNodes, `<edge source="0" target="1" weight="0.5"/><edge source="1" target="2"/>`), "a-b=0.5 b-c", ""},
	{"the weight 0", "", gexfText("", "", gexfNodes, `<edge source="0" target="1" weight="0"/>`), "a b c", "0 is no link"},
	{"version 1.3", "--format gexf", strings.Replace(gexfText(`defaultedgetype="directed"`, "", gexfNodes, `<edge source="0" target="1"/><edge source="1" target="2" type="mutual"/>`),
		"www.gexf.net/1.2draft", "gexf.net/1.3", 1), "a-b=0.5 b-c", "directed"},
	{"attributes", "", gexfText("", `<attributes class="edge"><attribute id="0" title="pdr" type="float"><default>0.25</default></attribute></attributes>`, gexfNodes,
		`<edge source="0" target="1"><attvalues><attvalue for="0" value="0.5"/></attvalues></edge><edge source="1" target="2"/>`), abc, `"pdr"`},
	{"hierarchy", "", gexfText("", "", `<node id="g"><nodes>`+gexfNodes+`</nodes></node>`, `<edge source="0" target="1"/>`), "a-b c", "1 group"},
	{"dynamic", "", gexfText(`mode="dynamic"`, "", gexfNodes, `<edge source="0" target="1" start="1" end="2"/>`), "a-b c", "warning: the graph is dynamic"},
}

var gexfRefusals = []refusal{
	{"cut short", "", `<?xml version="1.0"?><gexf version="1.2">`, 1, "not valid"},
	{"negative", "", gexfText("", "", gexfNodes, `<edge source="0" target="1" weight="-1"/>`), 5, "negative"},
}

var dotReadings = []reading{
	{"chain and defaults", "", "// -- \ngraph G {\n graph [label=\"x\"]\n edge [weight=0.25]\n a -- b [weight=\".5\"]\n b -- c; d }", abc + " d", ""},
	{"arcs", "--format dot", `digraph { a -> b -> c; c -> b; "c" -> d [dir=both] }`, "a-b=0.5 b-c c-d", "directed"},
	{"subgraphs and ports", "", "graph { a:n -- {b c}; subgraph cluster { edge [weight=2]; b -- c } c -- d }", "a-b a-c b-c=2 c-d", ""},
	{"strict", "--repeats sum", "strict graph { a -- b; b -- a [weight=0.5]; a -- b }", "a-b=0.5", ""},
	{"igraph", "", "graph {\n 0 [ name=\"a\\\"\" ];\n 1 [ name=b ];\n 1 -- 0 [\n weight=1e-07\n ];\n}", `a"-b=1e-07`, "names from"},
	{"numbers as labels", "", `graph { a -- b [label=0.5] }`, "a-b", "--columns value=label"},
}

var dotRefusals = []refusal{
	{"syntax", "", "graph {\n a -- b\n c -- }", 3, "not valid"},
	{"an arc in a graph", "", "graph { a -> b }", 0, "directed edge"},
	{"line of an edge", "", "graph {\n a -- b [label=\"--\n\"] /* -- */\n b -- c [weight=-1] }", 4, "negative"},
	{"two graphs", "", "graph { a } graph { b }", 0, "second graph"},
	{"nesting", "", "graph " + strings.Repeat("{", 300), 1, "limit of 200"},
}

var nodeLinkReadings = []reading{
	{"networkx 3", "", `{"directed": true, "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "edges": [{"source": 2, "target": 0}]}`, "2-0=0.5 1", "directed"},
	{"tuples", "", `{"nodes": [{"id": [0, 0]}, {"id": [0,1]}], "links": [{"source": [0, 0], "target": [0, 1]}]}`, "(0, 0)-(0, 1)", ""},
	{"D3", "--format nodelink", `{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": 0, "target": 1, "value": 0.5}, {"source": 1, "target": 2, "value": 0.25}]}`, abc, "places"},
	{"places or ids", "", `{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}`, "1-2", "warning: some links"},
	{"graphology", "", `{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "a", "target": "b", "attributes": {"weight": 0.5}}]}`, "a-b=0.5", ""},
}

var nodeLinkRefusals = []refusal{
	{"adjacency data", "", `{"nodes": [{"id": 0}], "adjacency": [[]]}`, 0, `"links"`},
	{"NetJSON without its type", "", strings.Replace(netJSONText(`"ETX"`, abcLinks), "type", "kind", 1), 0, "--format netjson"},
	{"unknown node", "", `{"nodes": [{"id": "a"}], "links": [` + "\n" + `{"source": "a", "target": "b"}]}`, 2, "not among the nodes"},
}

const pajekVertices = "*Network x\n*Vertices 3\n1 \"a\" 0.1 0.2\n2 \"b\"\n3 c ic Red\n"

var pajekReadings = []reading{
	{"edges and arcs", "", pajekVertices + "*Arcs\n2 3 0.5\n% c\n*Edges\n1 2 0.5 c Blue\n", abc, "names from the labels"},
	{"no value", "--format pajek", "*vertices 4\n*edges\n1 2 c Blue\n2 3 2\n", "1-2 2-3=2 4", "numbered"},
	{"lists", "", pajekVertices + "*Edgeslist\n1 2 3\n2\n", "a-b a-c", ""},
	{"matrix", "", pajekVertices + "*Matrix\n0 .5 0\n.5 0 .25\n0 .25 0\n", abc, ""},
	{"two modes", "", "*Vertices 3 1\n*Matrix\n1 2\n", "1-2 1-3=2", ""},
	{"project", "", pajekVertices + "*Edges\n1 2\n*Partition p\n*Vertices 3\n1\n1\n2\n", "a-b c", ""},
	{"times", "", pajekVertices + "*Edges\n1 2 1 [1-3]\n", "a-b c", "warning: the links have times"},
	{"relations", "", pajekVertices + "*Edges :1 \"likes\"\n1 2\n", "a-b c", "warning: the file names relations"},
}

var pajekRefusals = []refusal{
	{"from 0", "", "*Vertices 2\n*Edges\n0 1\n", 3, "from 1 to 2"},
	{"one end", "", "*Vertices 2\n*Edges\n1\n", 3, "from 1 to 2"},
	{"short matrix", "", "*Vertices 2\n*Matrix\n0 1\n1\n", 4, "3 of its 2×2"},
	{"two networks", "", pajekVertices + pajekVertices, 7, "second graph"},
	{"huge", "", "*Vertices 999999999\n", 1, "limit"},
}

var metisReadings = []reading{
	{"a node without links", "", "% c\n4 2\n2\n1 4\n\n2\n", "1-2 2-4 3", "METIS"},
	{"weights of nodes and links", "--format metis", "3 2 011 2\n7 7 2 5\n7 7 1 5 3 2\n7 7 2 2\n", "1-2=5 2-3=2", ""},
}

var metisRefusals = []refusal{
	{"counts", "--format metis", "3 3\n2\n1 3\n2\n", 1, "3 links are announced"},
	{"one way", "--format metis", "3 1\n2\n3\n\n", 0, "do not list each other"},
	{"no header", "--format metis", "a b\n", 1, "header"},
}

func TestOtherFormats(t *testing.T) {
	checkReadings(t, slices.Concat(gmlReadings, gexfReadings, dotReadings, nodeLinkReadings, pajekReadings, metisReadings))
	checkRefusals(t, slices.Concat(gmlRefusals, gexfRefusals, dotRefusals, nodeLinkRefusals, pajekRefusals, metisRefusals))
	checkRefusals(t, []refusal{{"long chain", "", "graph { a" + strings.Repeat("--a", maxChain+1) + "}", 1, "split it"}})
}

func TestFirstLinks(t *testing.T) {
	n, err := Read(strings.NewReader("from,to,etx\nz,y,2\nx,x,1\nb,a,1\nz,a,4\nb,y,1\n"), "f", Options{})
	if want := []FirstLink{{2, "z", "y", 0.5}, {4, "b", "a", 1}, {5, "z", "a", 0.25}}; err != nil || !slices.Equal(n.First, want) {
		t.Errorf("got %v, %v", n, err)
	}
}
