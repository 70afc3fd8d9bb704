package results

import (
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
)

// digits is the number of significant digits of a mean or a standard error.
const digits = 12

// dataColumns follow the swept keys in the CSV of statistics.
var dataColumns = []string{"iteration", "metric", "mean", "stderr", "runs"}

// WriteCSV writes one row for each point, metric and recorded iteration.
func (t *Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write(t.header(dataColumns)); err != nil {
		return err
	}
	for _, p := range t.Points {
		row := t.sweptCells(p)
		for _, series := range p.Series {
			for _, s := range series.Samples {
				row = append(row[:len(t.Keys)], formatIteration(s.Iteration), series.Metric.Name,
					formatNumber(s.Mean), formatNumber(s.StdErr), strconv.Itoa(s.Runs))
				if err := out.Write(row); err != nil {
					return err
				}
			}
		}
	}
	out.Flush()
	return out.Error()
}

// header returns the swept keys, then the columns. A column that has the name of a
// swept key gets the suffix that pandas and R give it anyway.
func (t *Table) header(columns []string) []string {
	header := setting.Names(t.Keys)
	for _, name := range columns {
		if slices.Contains(header, name) {
			name += ".1"
		}
		header = append(header, name)
	}
	return header
}

// IsData reports whether a CSV with that first line is one that WriteCSV writes, or did in any release.
func IsData(line string) bool { return endsIn(strings.TrimSuffix(line, ".1"), dataColumns) }

// IsRuns reports whether a CSV with that first line is one that WriteRuns writes.
func IsRuns(line string) bool { return endsIn(line, runColumns) }

func endsIn(line string, columns []string) bool {
	return strings.HasSuffix(","+line, ","+strings.Join(columns, ","))
}

func (t *Table) sweptCells(p Point) []string {
	cells := make([]string, len(t.Keys))
	for i, k := range t.Keys {
		cells[i] = formatValue(k, p.Values[i])
	}
	return cells
}

func formatValue(k *setting.Key, v setting.Value) string {
	if k.Numeric() {
		return k.Format(v)
	}
	return SafeText(k.Format(v))
}

func formatIteration(iteration int) string {
	if iteration == experiments.PerRun {
		return ""
	}
	return strconv.Itoa(iteration)
}

func formatNumber(x float64) string {
	switch {
	case math.IsNaN(x):
		return ""
	case x == 0:
		return "0" // never -0
	}
	return strconv.FormatFloat(x, 'g', digits, 64)
}

// SafeText returns s for a CSV cell. If a spreadsheet would run s as a formula,
// it gets a leading apostrophe.
func SafeText(s string) string {
	text := strings.TrimLeft(s, " \t\r\n")
	if text == "" || !strings.ContainsRune("=+-@", rune(text[0])) {
		return s
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && !math.IsInf(x, 0) {
		return s // a name such as -1
	}
	return "'" + s
}
