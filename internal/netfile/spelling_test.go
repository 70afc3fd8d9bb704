package netfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// A style is one of the many ways to save the same table.
type style struct {
	separator, lineEnd, title, quote string
	comma, percent, blankRows        bool
}

func drawStyle(t *rapid.T) style {
	pick := func(label string, from ...string) string { return rapid.SampledFrom(from).Draw(t, label) }
	return style{
		separator: pick("separator", ",", ";", "\t", " ", "|", ", "),
		lineEnd:   pick("line end", "\n", "\r\n", "\r"),
		title:     pick("title", "", "\ufeff", "# measured, roughly\n", "Links of the lab on its first floor\n\n"),
		quote:     pick("quote", "", `"`),
		comma:     rapid.Bool().Draw(t, "decimal comma"),
		percent:   rapid.Bool().Draw(t, "percent"),
		blankRows: rapid.Bool().Draw(t, "blank rows"),
	}
}

func (s style) number(v float64) string {
	text := strconv.FormatFloat(v, 'f', -1, 64)
	if s.percent {
		text = strconv.FormatFloat(100*v, 'f', -1, 64) + "%"
	}
	if s.comma {
		text = strings.Replace(text, ".", ",", 1)
	}
	return text
}

func (s style) write(rows [][]string) string {
	text := s.title
	for _, row := range rows {
		var cells []string
		for _, cell := range row {
			quote := s.quote
			if cell == "" || strings.Contains(cell, s.separator[:1]) {
				quote = `"`
			}
			cells = append(cells, quote+cell+quote)
		}
		text += strings.Join(cells, s.separator) + "\n"
		if s.blankRows {
			text += "\n"
		}
	}
	return strings.ReplaceAll(text, "\n", s.lineEnd)
}

// drawNetwork returns names in their sorted order, and the weights of a ring
// with at least one chord.
func drawNetwork(t *rapid.T) (names []string, weights map[[2]int]float64) {
	pattern := rapid.SampledFrom([]string{"%d", "n%d", "Room %d", "10.0.0.%d", "Zürich, %d"}).Draw(t, "names")
	n, weights := rapid.IntRange(4, 9).Draw(t, "nodes"), map[[2]int]float64{}
	for i := range n {
		names = append(names, fmt.Sprintf(pattern, i+1))
		for j := range i {
			if j == 0 || j == i-1 || rapid.Bool().Draw(t, "linked") {
				weights[[2]int{j, i}] = float64(rapid.IntRange(1, 16).Draw(t, "sixteenths")) / 16
			}
		}
	}
	return names, weights
}

func edgeRows(t *rapid.T, s style, names []string, weights map[[2]int]float64) (rows [][]string) {
	for i := range names {
		for j := range names {
			if w, ok := weights[[2]int{i, j}]; ok {
				rows = append(rows, []string{names[j], names[i], s.number(w)})
			}
		}
	}
	rows = rapid.Permutation(rows).Draw(t, "rows")
	header := rapid.SampledFrom([][]string{nil, {"lähde", "kohde", "paino"}, {"SOURCE", "TARGET", "WEIGHT"}, {"Von", "Nach", "Gewicht"}}).Draw(t, "header")
	if header == nil {
		return rows
	}
	rows = append([][]string{header}, rows...)
	if roleOf(header[0]) == "" {
		return rows
	}
	order := rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "columns")
	for k, row := range rows {
		row = append(slices.Clone(row), map[bool]string{true: "floor", false: strconv.Itoa(k % 3)}[k == 0])
		rows[k] = []string{row[order[0]], row[order[1]], row[order[2]], row[order[3]]}
	}
	return rows
}

func matrixRows(s style, names []string, weights map[[2]int]float64) [][]string {
	rows := [][]string{append([]string{""}, names...)}
	for i, name := range names {
		row := []string{name}
		for j := range names {
			row = append(row, s.number(weights[[2]int{min(i, j), max(i, j)}]))
		}
		rows = append(rows, row)
	}
	return rows
}

func TestSpellingDoesNotMatter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names, weights := drawNetwork(t)
		s := drawStyle(t)
		for _, text := range []string{s.write(edgeRows(t, s, names, weights)), s.write(matrixRows(s, names, weights))} {
			n, err := Read(strings.NewReader(text), "f", Options{})
			if err != nil {
				t.Fatalf("%v\n%q", err, text)
			}
			same := slices.Equal(n.Names, names) && n.Graph != nil && len(n.Graph.Links()) == len(weights)
			for k := 0; same && k < len(weights); k++ {
				l := n.Graph.Links()[k]
				same = l.Weight == weights[[2]int{l.I, l.J}]
			}
			if !same {
				t.Fatalf("%q\nwas read as %s\n%s", text, render(n), strings.Join(n.Notes, "\n"))
			}
		}
	})
}
