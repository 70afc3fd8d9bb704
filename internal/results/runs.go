package results

import (
	"encoding/binary"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/fiedler/fiedler/experiments"
)

// Lasts holds the last value of each metric, run after run. Those of a run that
// diverged are NaN.
type Lasts []float64

// Add returns l with the runs in lanes from to to−1 of b, whose cells are arranged as in layout.
func (l Lasts) Add(layout experiments.Layout, b *experiments.Batch, from, to int) Lasts {
	for lane := from; lane < to; lane++ {
		cell := -1
		for _, m := range layout.Metrics {
			if cell++; !m.PerRun {
				cell += len(layout.Iterations) - 1
			}
			if b.Diverged[lane] {
				l = append(l, math.NaN())
			} else {
				l = append(l, b.Values[cell][lane])
			}
		}
	}
	return l
}

// Append appends the stored form of l to b: each number in eight bytes, little-endian.
func (l Lasts) Append(b []byte) []byte {
	for _, x := range l {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
	}
	return b
}

// ParseLasts reads n numbers at the start of b, and returns the rest of b. It is
// not ok if b is too short.
func ParseLasts(b []byte, n int) (l Lasts, rest []byte, ok bool) {
	if n < 0 || len(b)/8 < n {
		return nil, b, false
	}
	for word := range slices.Chunk(b[:8*n], 8) {
		l = append(l, math.Float64frombits(binary.LittleEndian.Uint64(word)))
	}
	return l, b[8*n:], true
}

// Fill sets the Runs of each series, which are those of the layout.
func (l Lasts) Fill(series []Series) {
	for i := range series {
		series[i].Runs = make([]float64, len(l)/len(series))
		for run := range series[i].Runs {
			series[i].Runs[run] = l[run*len(series)+i]
		}
	}
}

// runColumns follow the swept keys in the file of runs.
var runColumns = []string{"deployment", "run", "metric", "value"}

// WriteRuns writes one row for each recorded run and metric.
func (t *Table) WriteRuns(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write(t.header(runColumns)); err != nil {
		return err
	}
	for _, p := range t.Points {
		if len(p.Series) == 0 {
			continue
		}
		row, total := t.sweptCells(p), len(p.Series[0].Runs)
		runs := total / max(p.Deployments, 1)
		for i := range total {
			row = append(row[:len(t.Keys)], strconv.Itoa(i/runs+1), strconv.Itoa(i%runs+1))
			for _, series := range p.Series {
				row = append(row[:len(t.Keys)+2], series.Metric.Name, formatNumber(series.Runs[i]))
				if err := out.Write(row); err != nil {
					return err
				}
			}
		}
	}
	out.Flush()
	return out.Error()
}
