package judge

import (
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// places names each point by the swept keys that tell it from the others. As in a legend,
// that leaves out a key which is constant, or paired with an earlier one.
func places(t *results.Table) []string {
	type place struct {
		name  string
		value setting.Value
	}
	names, distinct := make([]string, len(t.Points)), 1
	for j, key := range t.Keys {
		longer := map[place]bool{}
		for i, p := range t.Points {
			longer[place{names[i], p.Values[j]}] = true
		}
		if len(longer) == distinct {
			continue
		}
		distinct = len(longer)
		for i, p := range t.Points {
			if names[i] != "" {
				names[i] += ", "
			}
			names[i] += key.Name + " = " + key.Format(p.Values[j])
		}
	}
	return names
}
