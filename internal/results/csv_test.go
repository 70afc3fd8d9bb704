package results

import (
	"math"
	"strings"
	"testing"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/setting"
)

func TestWriteCSV(t *testing.T) {
	table := Table{
		Keys: []*setting.Key{{Name: "links.p", Type: setting.Float}, {Name: "record.node", Type: setting.Text}},
		Points: []Point{{
			Values: []setting.Value{setting.Number(-0.5), setting.Word(`=SUM("a",1)`)},
			Series: []Series{
				{Metric: &experiments.Metric{Name: "mse"}, Samples: []Sample{{1, 1.0 / 3, 2e-9 / 3, 8}, {20, math.Copysign(0, -1), math.NaN(), 1}}},
				{Metric: &experiments.Metric{Name: "rounds"}, Samples: []Sample{{experiments.PerRun, math.NaN(), math.NaN(), 0}}},
			},
		}},
	}
	const want = `links.p,record.node,iteration,metric,mean,stderr,runs
-0.5,"'=SUM(""a"",1)",1,mse,0.333333333333,6.66666666667e-10,8
-0.5,"'=SUM(""a"",1)",20,mse,0,,1
-0.5,"'=SUM(""a"",1)",,rounds,,,0
`
	var got strings.Builder
	if err := table.WriteCSV(&got); err != nil || got.String() != want {
		t.Errorf("error %v, CSV:\n%s", err, &got)
	}
}

func TestSafeText(t *testing.T) {
	for _, s := range []string{"=1+1", "+A1", "-1+2", "@SUM(A1)", "\t=1", " =1", "-inf"} {
		if got := SafeText(s); got != "'"+s {
			t.Errorf("%q became %q", s, got)
		}
	}
	for _, s := range []string{"", "a=b", "-1", "+2.5", "λ"} {
		if got := SafeText(s); got != s {
			t.Errorf("%q became %q", s, got)
		}
	}
}
