package netfile

import (
	"strings"
	"testing"
)

const (
	banner = "%%MatrixMarket matrix "
	k7Head = "{\"channels\": [11, 12], \"node_count\": 3}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\n"
)

func graphMLText(keys, edgeDefault, body string) string {
	return `<?xml version="1.0"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + keys +
		"\n" + `<graph edgedefault="` + edgeDefault + `">` + "\n" + body + "\n</graph></graphml>\n"
}

func netJSONText(metric, links string) string {
	return `{"type": "NetworkGraph", "metric": ` + metric + `,` + "\n" +
		`"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],` + "\n" + `"links": [` + "\n" + links + "]}"
}

const (
	weightKey = `<key id="d0" for="edge" attr.name="weight"><default>0.25</default></key>`
	abcNodes  = `<node id="a"/><node id="b"/><node id="c"/>`
	abcEdges  = `<edge source="a" target="b"><data key="d0">0.5</data></edge><edge source="b" target="c"/>`
	abcLinks  = `{"source": "a", "target": "b", "cost": 2},` + "\n" + `{"source": "b", "target": "c", "cost": "4"}`
)

var formatReadings = []reading{
	{"mtx symmetric", "", banner + "coordinate real symmetric\n% c\n4 4 2\n2 1 .5\n3 2 2.5D-1\n", numbered + " 4", "Matrix Market"},
	{"mtx general", "", banner + "coordinate real general\n3 3 3\n2 1 .5\n1 2 .5\n3 2 .5\n", numbered, "not symmetric"},
	{"mtx pattern", "", "%MatrixMarket MATRIX Coordinate Pattern General\n2 2 3\n1 1\n1 2\n2 1\n", "1-2", "self-loop"},
	{"mtx array", "", banner + "array real general\n2 2\n0\n1\n0\n0\n", "1-2=0.5", ""},
	{"mtx symmetric array", "", banner + "array real symmetric\n3 3\n0\n.5\n0\n0\n.25\n0\n", numbered, ""},
	{"mtx structure", "--values none", banner + "coordinate real symmetric\n2 2 1\n2 1 -3\n", "1-2", ""},
	{"mtx duplicates", "", banner + "coordinate real general\n2 2 3\n1 2 .25\n1 2 .25\n2 1 .5\n", "1-2=0.5", "added up"},
	{"mtx duplicates, by flag", "--repeats mean", banner + "coordinate real symmetric\n2 2 2\n2 1 .25\n2 1 .75\n", "1-2=0.5", "averaged"},
	{"mtx Laplacian", "", banner + "coordinate real symmetric\n3 3 5\n1 1 .5\n2 1 -.5\n2 2 .75\n3 2 -.25\n3 3 .25\n", numbered, "Laplacian"},
	{"mtx ignores", "--decimal comma", banner + "coordinate real symmetric\n2 2 1\n2 1 .5\n", "1-2=0.5", "no effect"},

	{"K7", "", k7Head + "t,1,2,11,-70,1,9\nt,1,2,11.0,-70,0.5,9\nt,1,2,12,-70,0.25,9\nt,2,1,,-70,0.5,9\nt,2,3,12,-70,1,9\n", numbered, "2 channels"},
	{"K7 with all and one channel", "--combine max", k7Head + "t,1,2,,,1,9\nt,1,2,11,,0,9\n", "1-2=0.75", "announces 3 nodes"},
	{"K7 over time", "", k7Head + "t,1,2,,,1,9\nu,1,2,,,0,9\n", "1-2=0.25", "warning: the trace measures its links several times"},
	{"K7 unlisted channel", "--combine max", k7Head + "t,1,2,11,,1,9\nt,1,2,13,,1,9\n", "1-2=0.5", "does not list (line 4)"},

	{"NetJSON", "", netJSONText(`"etx"`, abcLinks), abc, "inverse"},
	{"NetJSON other metric", "", netJSONText(`"TQ"`, abcLinks), "a-b b-c", `"TQ", not ETX`},
	{"NetJSON null metric", "--values cost", netJSONText(`null`, abcLinks), abc, ""},
	{"NetJSON one way, by flag", "--directed yes", netJSONText(`"ETX"`, abcLinks), "a-b=0.25 b-c=0.125", ""},
	{"NetJSON collection", "", `{"type": "NetworkCollection", "collection": [` + netJSONText(`"ETX"`, abcLinks) + "]}", abc, ""},

	{"GraphML default", "", graphMLText(weightKey, "undirected", abcNodes+abcEdges), abc, `attribute "weight"`},
	{"GraphML edges first", "", graphMLText(weightKey, "undirected", abcEdges+abcNodes), abc, ""},
	{"GraphML directed", "", graphMLText("", "directed", abcNodes+`<edge source="a" target="b"/><edge source="b" target="c" directed="false"/>`), "a-b=0.5 b-c", "directed"},
	{"GraphML parallel edges", "", graphMLText(weightKey, "undirected", abcNodes+abcEdges+`<edge source="b" target="a"/>`), "a-b=0.375 b-c=0.25", "repeated"},
	{"GraphML other numbers", "", graphMLText(`<key id="d0" attr.name="speed"/>`, "undirected", abcNodes+abcEdges), "a-b b-c", "--columns value=speed"},
	{"GraphML chosen attribute", "--columns value=speed", graphMLText(strings.Replace(weightKey, "weight", "speed", 1), "undirected", abcNodes+abcEdges), abc, ""},
	{"GraphML in Latin-2", "", "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xa3'/></graph></graphml>", "Ł", "iso-8859-2"},
	{"Gephi", "positions", graphMLText(`<key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>`, "undirected",
		`<node id="a"><data key="x">1</data><data key="y">-2.5</data></node>`), "a@1,-2.5,0", "positions"},
	{"igraph", "", graphMLText(`<key id="v_name" for="node" attr.name="name"/>`, "undirected",
		`<node id="n0"><data key="v_name">a</data></node><node id="n1"><data key="v_name">b</data></node><edge source="n0" target="n1"/>`), "a-b", "names from"},
	{"yEd", "--directed no", graphMLText(`<key id="d6" for="node" yfiles.type="nodegraphics"/>`, "directed",
		`<node id="n0"><graph edgedefault="directed">`+
			`<node id="n0::n0"><data key="d6"><y:ShapeNode><y:NodeLabel>a<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node></graph></node>`+
			`<node id="n1"><data key="d6"><y:ShapeNode><y:NodeLabel>b</y:NodeLabel></y:ShapeNode></data></node>`+
			`<edge source="n0::n0" target="n1"/>`), "a-b", "1 group"},
}

var formatRefusals = []refusal{
	{"mtx negative", "", banner + "coordinate real general\n2 2 1\n2 1 -1\n", 3, "negative"},
	{"mtx cut short", "", banner + "coordinate real general\n2 2 2\n2 1 1\n", 2, "2 entries are announced"},
	{"mtx too long", "", banner + "coordinate pattern general\n2 2 1\n2 1\n1 2\n", 4, "more entries"},
	{"mtx from 0", "", banner + "coordinate pattern general\n2 2 1\n0 1\n", 3, "from 1 to 2"},
	{"mtx rectangular", "", banner + "coordinate pattern general\n2 3 0\n", 2, "square"},
	{"mtx complex", "", banner + "coordinate complex general\n", 1, "complex"},
	{"mtx huge", "", banner + "array real general\n9999999999 9999999999\n", 2, "limit of 10000000 nodes"},
	{"mtx without banner", "--format mtx", "2 2 1\n1 2 1\n", 1, "banner"},
	{"K7 without channels", "", "{}\ndatetime,src,dst,channel,pdr\n", 1, "channels"},
	{"K7 without pdr", "", "{\"channels\": [1]}\nsrc,dst,channel\n1,2,1\n", 2, `"pdr"`},
	{"K7 in percent", "", k7Head + "t,1,2,11,,90,9\n", 3, "--values percent"},
	{"NetJSON cost 0", "", netJSONText(`"ETX"`, strings.Replace(abcLinks, `"4"`, "0", 1)), 5, "cost of 0"},
	{"NetJSON unknown node", "", netJSONText(`"ETX"`, strings.Replace(abcLinks, `"c"`, `"d"`, 1)), 5, "not among the nodes"},
	{"NetJSON collection of two", "", `{"type": "NetworkCollection", "collection": [{},` + "\n{}]}", 2, "second member"},
	{"NetJSON syntax", "", netJSONText(`"ETX"`, abcLinks+","), 5, "not valid"},
	{"GraphML cut short", "", "<graphml>\n<graph>\n<node id='a'/>", 3, "not valid"},
	{"GraphML node twice", "", graphMLText("", "undirected", abcNodes+"\n"+abcNodes), 5, "second node"},
	{"GraphML hyperedge", "", graphMLText("", "undirected", "<hyperedge/>"), 4, "hyperedge"},
	{"GraphML two graphs", "", "<graphml><graph/><graph/></graphml>", 1, "second graph"},
	{"GraphML nesting", "", "<graphml>" + strings.Repeat("<a>", 300), 1, "limit of 200"},
	{"GraphML without positions", "positions", graphMLText("", "undirected", abcNodes), 0, "not a position for every node"},

	{"empty", "", " \n", 0, "empty"},
	{"comments only", "", "# nothing\n", 0, "no rows"},
	{"binary", "", "\x01\x02\x03\x00\xff\x07\x05", 0, "binary"},
	{"xlsx cut short", "", "PK\x03\x04\x14\x00xl/workbook.xml", 0, "xlsx"},
	{"zip", "", "PK\x03\x04\x14\x00links.csv", 0, "zip archive"},
	{"tar", "", strings.Repeat("\x00", 257) + "ustar\x0000", 0, "tar archive"},
	{"DIMACS", "", "c x\np edge 2 1\ne 1 2\n", 0, "DIMACS"},
	{"networkx adjacency list", "", "#x.py\n# GMT Mon Jan  1\n# \n0 1\n1 2\n", 0, "adjacency list"},
	{"JSON list", "", "[[1, 2],\n[2, 3]]", 1, "not a NetJSON"},
	{"other XML", "", `<?xml version="1.0"?><svg/>`, 1, `"svg"`},
	{"web page", "", "\n<!DOCTYPE html><html>", 0, "web page"},
	{"Git LFS", "", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", 0, "git lfs pull"},
}

func TestFormats(t *testing.T)        { checkReadings(t, formatReadings) }
func TestFormatRefusals(t *testing.T) { checkRefusals(t, formatRefusals) }
