package results

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
)

// digits is the number of significant digits of a mean or a standard error.
const digits = 12

// WriteCSV writes one row for each point, metric and recorded iteration.
func (t *Table) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	var row []string
	for _, k := range t.Keys {
		row = append(row, k.Name)
	}
	if err := out.Write(append(row, "iteration", "metric", "mean", "stderr", "runs")); err != nil {
		return err
	}
	for _, p := range t.Points {
		for i, k := range t.Keys {
			row[i] = formatValue(k, p.Values[i])
		}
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
