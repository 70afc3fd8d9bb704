package judge

import (
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

func TestOnlyThePoorPointIsFound(t *testing.T) {
	table := &results.Table{Keys: []*setting.Key{{Name: "links.p"}}}
	for i, estimate := range []float64{1.01, 1.5} {
		table.Points = append(table.Points, results.Point{Values: []setting.Value{setting.Number(float64(i))}, Series: []results.Series{
			{Metric: &experiments.Metric{Name: "estimate"}, Samples: []results.Sample{{Mean: estimate, Runs: 1}}},
			{Metric: &experiments.Metric{Name: "exact"}, Samples: []results.Sample{{Mean: 1, Runs: 1}}},
		}})
	}
	f := Config(make([]experiments.Settings, 2), table)
	if len(f.Points[0]) != 0 || len(f.Points[1]) != 1 || !strings.HasSuffix(f.Summary[0], "links.p = 1") {
		t.Errorf("got %+v", f)
	}
}
