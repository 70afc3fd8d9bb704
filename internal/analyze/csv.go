package analyze

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/fiedler/fiedler/internal/results"
)

func csvNumber(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// writeCSV writes one row for each node, component by component.
func (r *result) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write([]string{"node", "component", "degree", "fiedler", "side"}); err != nil {
		return err
	}
	degrees := r.graph.Degrees()
	for c, nodes := range r.components {
		for k, i := range nodes {
			var fiedler, side string
			if c == 0 && r.largest.cut != nil {
				fiedler, side = csvNumber(r.largest.fiedler[k]), "larger"
				if r.largest.cut.onSide[k] {
					side = "smaller"
				}
			}
			row := []string{results.SafeText(r.file.Names[i]), strconv.Itoa(c + 1), csvNumber(degrees[i]), fiedler, side}
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}
