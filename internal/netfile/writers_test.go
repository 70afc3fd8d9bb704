package netfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A sample is a connected, undirected graph.
type sample struct {
	names    []string
	weights  [][]float64
	weighted bool
}

// each joins what write makes of each link i < j.
func (g sample) each(write func(i, j int, w float64) string) string {
	var b strings.Builder
	for i, row := range g.weights {
		for j := i + 1; j < len(row); j++ {
			if row[j] > 0 {
				b.WriteString(write(i, j, row[j]))
			}
		}
	}
	return b.String()
}

func (g sample) count() int { return len(g.each(func(int, int, float64) string { return "." })) }

// edges fills in a template for each link, and leaves out «…» if the graph has
// no weights. $a and $b are names, $i and $j numbers from 0, $I and $J from 1.
// $k and $K count the links, $w is a Python float and $g a short one.
func (g sample) edges(template string) string {
	k, template := -1, g.optional(template)
	return g.each(func(i, j int, w float64) string {
		k++
		return expand(template, func(c byte) string {
			switch c {
			case 'a', 'b':
				return g.names[[]int{i, j}[c-'a']]
			case 'w':
				return python(w)
			case 'g':
				return short(w)
			}
			return strconv.Itoa([]int{i, j, k, i + 1, j + 1, k + 1}[strings.IndexByte("ijkIJK", c)])
		})
	})
}

// nodes fills in $a, $i and $I for each node.
func (g sample) nodes(template string) string {
	var b strings.Builder
	for i, name := range g.names {
		b.WriteString(expand(template, func(c byte) string {
			return []string{name, strconv.Itoa(i), strconv.Itoa(i + 1)}[strings.IndexByte("aiI", c)]
		}))
	}
	return b.String()
}

func expand(template string, value func(byte) string) string {
	parts := strings.Split(template, "$")
	for k := 1; k < len(parts); k++ {
		parts[k] = value(parts[k][0]) + parts[k][1:]
	}
	return strings.Join(parts, "")
}

func (g sample) optional(template string) string {
	before, rest, _ := strings.Cut(template, "«")
	inner, after, _ := strings.Cut(rest, "»")
	if g.weighted {
		return before + inner + after
	}
	return before + after
}

func short(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
func numpy(v float64) string { return fmt.Sprintf("%.18e", v) }

func python(v float64) string {
	if text := short(v); strings.Contains(text, ".") {
		return text
	}
	return short(v) + ".0"
}

// matrix writes each row after its label, which is a template as for nodes.
func (g sample) matrix(label, separator string, number func(float64) string) string {
	var b strings.Builder
	labels := strings.Split(g.nodes(label+"\n"), "\n")
	for i, row := range g.weights {
		b.WriteString(labels[i] + strings.Join(mapped(row, number), separator) + "\n")
	}
	return b.String()
}

func (g sample) withEntries(entry func(i, j int, w, degree float64) float64) sample {
	g.weights = mapped(g.weights, slices.Clone)
	for i, row := range g.weights {
		degree := 0.0
		for _, w := range row {
			degree += w
		}
		for j, w := range row {
			row[j] = entry(i, j, w, degree)
		}
	}
	return g
}

func (g sample) laplacian() sample {
	return g.withEntries(func(i, j int, w, degree float64) float64 { return map[bool]float64{true: degree}[i == j] - w })
}

func (g sample) similarity() sample {
	return g.withEntries(func(i, j int, w, _ float64) float64 { return map[bool]float64{true: 1}[i == j] + w })
}

// contacts lists each link three times, in bursts 20 s apart.
func (g sample) contacts(start int) string {
	var b strings.Builder
	for k, link := range slices.Collect(strings.Lines(strings.Repeat(g.edges("$a\t$b\n"), 3))) {
		fmt.Fprintf(&b, "%d\t%s", start+k/2*20, link)
	}
	return b.String()
}

func (g sample) metis() string {
	text := fmt.Sprintf(g.optional("%d %d« 001»\n"), len(g.names), g.count())
	for _, row := range g.weights {
		var cells []string
		for j, w := range row {
			if w > 0 {
				cells = append(cells, strconv.Itoa(j+1)+g.optional("« "+short(w)+"»"))
			}
		}
		text += strings.Join(cells, " ") + "\n"
	}
	return text
}

// workbook makes a sheet of each table, whose cells are numbers where they can be.
func workbook(tables ...string) string {
	f := excelize.NewFile()
	for k, text := range tables {
		name := fmt.Sprint("Sheet", k+1)
		_, _ = f.NewSheet(name) // a failure shows when the workbook is read
		for r, line := range strings.Split(text, "\n") {
			row := mapped(strings.Split(line, ","), func(cell string) any {
				if v, err := strconv.ParseFloat(cell, 64); err == nil {
					return v
				}
				return cell
			})
			_ = f.SetSheetRow(name, fmt.Sprint("A", r+1), &row)
		}
	}
	b, _ := f.WriteToBuffer()
	return b.String()
}

// A writer imitates a program.
type writer struct {
	name  string
	write func(g sample) string
	// numbered is set if the file lacks the names, and plain if it lacks the weights.
	numbered, plain bool
	// asks is set if a graph of any size may need a flag.
	asks bool
	// small and large bound the nodes. Below small the text is also an ordinary
	// file of another graph, and above large the imitation is slow.
	small, large int
}

func pandasMatrix(g sample) string { return g.nodes(",$a") + "\n" + g.matrix("$a,", ",", python) }
func pandasEdges(g sample) string {
	return g.optional(",source,target«,weight»\n") + g.edges("$k,$a,$b«,$w»\n")
}

func matrixMarketText(kind string, g sample, entries string) string {
	return fmt.Sprintf("%%%%MatrixMarket matrix %s\n%%\n%d %[2]d%s", kind, len(g.names), entries)
}

var writers = []writer{
	{name: "numpy.savetxt", numbered: true, write: func(g sample) string { return g.matrix("", " ", numpy) }},
	{name: "numpy.savetxt, short", numbered: true, write: func(g sample) string { return g.matrix("", ",", short) }},
	{name: "numpy.savetxt, Laplacian", numbered: true, write: func(g sample) string { return g.laplacian().matrix("", " ", numpy) }},
	{name: "numpy.savetxt, similarity", numbered: true, small: 3, write: func(g sample) string { return g.similarity().matrix("", ",", short) }},
	{name: "numpy.savetxt, edges", numbered: true, write: func(g sample) string {
		return g.each(func(i, j int, w float64) string {
			return numpy(float64(i)) + " " + numpy(float64(j)) + g.optional("« "+numpy(w)+"»\n")
		})
	}},
	{name: "scipy.io.mmwrite, sparse", numbered: true, write: func(g sample) string {
		return matrixMarketText("coordinate real symmetric", g, fmt.Sprintf(" %d\n", g.count())) +
			g.each(func(i, j int, w float64) string { return fmt.Sprintf("%d %d %.15e\n", j+1, i+1, w) })
	}},
	{name: "scipy.io.mmwrite, Laplacian", numbered: true, write: func(g sample) string {
		entries := []string{""}
		for i, row := range g.laplacian().weights {
			entries = append(entries, mapped(row[i:], func(v float64) string { return fmt.Sprintf("%.16e", v) })...)
		}
		return matrixMarketText("array real symmetric", g, strings.Join(entries, "\n")+"\n")
	}},

	{name: "pandas, matrix", write: pandasMatrix},
	{name: "pandas, Laplacian", write: func(g sample) string { return pandasMatrix(g.laplacian()) }},
	{name: "pandas, similarity", write: func(g sample) string { return pandasMatrix(g.similarity()) }},
	{name: "pandas, matrix without index", small: 3, write: func(g sample) string { return g.nodes(",$a")[1:] + "\n" + g.matrix("", ",", python) }},
	{name: "pandas, matrix without header", write: func(g sample) string { return g.matrix("$a,", ",", python) }},
	{name: "pandas, matrix with NaN", write: func(g sample) string {
		return g.nodes(",$a") + "\n" + g.matrix("$a,", ",", func(v float64) string { return map[bool]string{true: python(v)}[v > 0] })
	}},
	{name: "pandas, edges", write: pandasEdges},
	{name: "pandas, edges without index", write: func(g sample) string { return g.optional("source,target«,weight»\n") + g.edges("$a,$b«,$w»\n") }},
	{name: "pandas, edges without either", write: func(g sample) string { return g.edges("$a,$b«,$w»\n") }},
	{name: "pandas, edges without header", asks: true, small: 5, write: func(g sample) string { return g.edges("$k,$a,$b«,$w»\n") }},
	{name: "pandas, edges without names", write: func(g sample) string { return g.optional(",0,1«,2»\n") + g.edges("$k,$a,$b«,$w»\n") }},
	{name: "pandas, matrix in xlsx", large: 12, write: func(g sample) string { return workbook(pandasMatrix(g)) }},
	{name: "pandas, edges in xlsx", large: 12, write: func(g sample) string { return workbook(pandasEdges(g)) }},

	{name: "networkx.write_edgelist", write: func(g sample) string { return g.edges("$a $b {«'weight': $w»}\n") }},
	{name: "networkx.write_edgelist, tuples", numbered: true, large: 10, write: func(g sample) string { return g.edges("(0, $i) (0, $j) {«'weight': $w»}\n") }},
	{name: "networkx.write_weighted_edgelist", write: func(g sample) string { return g.edges("$a $b« $w»\n") }},
	{name: "networkx.write_gml", write: func(g sample) string {
		return "graph [\n" + g.nodes("  node [\n    id $i\n    label \"$a\"\n  ]\n") + g.edges("  edge [\n    source $i\n    target $j\n«    weight $w\n»  ]\n") + "]\n"
	}},
	{name: "networkx.write_pajek", write: func(g sample) string {
		g.weighted = true
		return fmt.Sprintln("*vertices", len(g.names)) + g.nodes("$I $a 0.0 0.0 ellipse\n") + "*edges\n" + g.edges("$I $J $w\n")
	}},
	{name: "networkx.node_link_data", write: func(g sample) string {
		return `{"directed": false, "multigraph": false, "graph": {}, "nodes": [` + g.nodes(`, {"id": "$a"}`)[2:] +
			`], "links": [` + g.edges(`, {«"weight": $w, »"source": "$a", "target": "$b"}`)[2:] + "]}"
	}},
	{name: "networkx.write_graphml", write: func(g sample) string {
		return graphMLText(g.optional(`«<key id="d0" for="edge" attr.name="weight" attr.type="double"/>»`), "undirected",
			g.nodes("<node id=\"$a\"/>\n")+g.edges("<edge source=\"$a\" target=\"$b\">«<data key=\"d0\">$w</data>»</edge>\n"))
	}},
	{name: "networkx.write_gexf", write: func(g sample) string {
		return gexfText(`defaultedgetype="undirected" mode="static" name=""`, "", g.nodes("<node id=\"$a\" label=\"$a\" />\n"),
			g.edges("<edge source=\"$a\" target=\"$b\" id=\"$k\"« weight=\"$w\"» />\n"))
	}},

	{name: "igraph, ncol", write: func(g sample) string { return g.edges("$a $b« $g»\n") }},
	{name: "igraph, GML", write: func(g sample) string {
		return "Creator \"igraph\"\nVersion 1\ngraph\n[\n  directed 0\n" + g.nodes("  node\n  [\n    id $i\n    name \"$a\"\n  ]\n") +
			g.edges("  edge\n  [\n    source $j\n    target $i\n«    weight $g\n»  ]\n") + "]\n"
	}},
	{name: "igraph, Pajek", numbered: true, write: func(g sample) string {
		return fmt.Sprintln("*Vertices", len(g.names)) + "*Edges\n" + g.edges("$I $J« $g»\n")
	}},
	{name: "igraph, DOT", numbered: true, write: func(g sample) string {
		return "/* Created by igraph */\ngraph {\n" + g.nodes("  $i;\n") + "\n" + g.edges("  $j -- $i« [\n    weight=$g\n  ]»;\n") + "}\n"
	}},
	{name: "igraph, GraphML", write: func(g sample) string {
		return graphMLText(`<key id="v_name" for="node" attr.name="name"/><key id="e_weight" for="edge" attr.name="weight"/>`, "undirected",
			g.nodes("<node id=\"n$i\"><data key=\"v_name\">$a</data></node>\n")+g.edges("<edge source=\"n$i\" target=\"n$j\">«<data key=\"e_weight\">$g</data>»</edge>\n"))
	}},

	{name: "R write.csv, matrix", numbered: true, write: func(g sample) string { return `""` + g.nodes(`,"V$I"`) + "\n" + g.matrix(`"$I",`, ",", short) }},
	{name: "R write.csv2, matrix", write: func(g sample) string {
		return `""` + g.nodes(`;"$a"`) + "\n" + g.matrix(`"$a";`, ";", func(v float64) string { return strings.Replace(short(v), ".", ",", 1) })
	}},
	{name: "R write.table, matrix", write: func(g sample) string { return g.nodes(` "$a"`)[1:] + "\n" + g.matrix(`"$a" `, " ", short) }},
	{name: "R write.csv, edges", write: func(g sample) string {
		return g.optional(`"","V1","V2"«,"V3"»`) + "\n" + g.edges(`"$K","$a","$b"«,$g»`+"\n")
	}},
	{name: "R write.table, edges", write: func(g sample) string {
		return g.optional(`"from" "to"« "weight"»`) + "\n" + g.edges(`"$K" "$a" "$b"« $g»`+"\n")
	}},

	{name: "METIS", numbered: true, write: sample.metis},
	{name: "KONECT", numbered: true, write: func(g sample) string {
		return fmt.Sprintf("%% sym %sweighted\n%% %d %d %[3]d\n", map[bool]string{true: "pos", false: "un"}[g.weighted], g.count(), len(g.names)) + g.edges("$I $J« $g»\n")
	}},
	{name: "SNAP", plain: true, write: func(g sample) string { return "# FromNodeId\tToNodeId\n" + g.edges("$a\t$b\n") + g.edges("$b\t$a\n") }},
	{name: "contacts in Unix time", plain: true, write: func(g sample) string { return g.contacts(1_700_000_000) }},
	{name: "contacts in seconds", plain: true, asks: true, small: 3, write: func(g sample) string { return g.contacts(20) }},
	{name: "tagged rows", asks: true, small: 3, write: func(g sample) string { return g.edges("link $a $b« $g»\n") }},
}
