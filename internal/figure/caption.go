package figure

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// caption is the default one of a chart that shows the metrics against the axes
// with the given labels, at the last iteration if last is set.
func (d *drawing) caption(metrics string, axes []string, last bool) string {
	text := metrics
	for i, label := range axes {
		axes[i] = inSentence(label)
	}
	if against := setting.List(axes, "and"); against != "" {
		text += " against " + against
	}
	if last {
		text += ", at the last iteration"
	}
	return text + d.heldKeys() + "."
}

// heldKeys names the values to which where holds swept keys, since neither the
// axes nor the legend do.
func (d *drawing) heldKeys() string {
	var held []int
	for k, key := range d.keys {
		if d.Where[key.Name] != nil && d.follows(k, nil) {
			held = append(held, k)
		}
	}
	if len(held) == 0 {
		return ""
	}
	return ", for " + newNamer(d.selection).describe(d.selection, held)
}

// divergence is a sentence on the runs that the means leave out, if there are any.
func (s selection) divergence() string {
	diverged := s.diverged()
	if diverged == 0 {
		return ""
	}
	return fmt.Sprintf(" The means leave out the runs that diverged, %d in all.", diverged)
}

// evidence counts what stands behind the means of a chart.
type evidence struct{ runs, deployments extent }

func (e *evidence) add(runs, deployments int) {
	e.runs.include(runs)
	e.deployments.include(deployments)
}

// sentence is empty for single runs.
func (e evidence) sentence(intervals bool) string {
	var text string
	switch {
	case e.runs.most <= 1:
		return ""
	case e.deployments.most <= 1:
		text = fmt.Sprintf(" Means of %s runs", e.runs)
	case e.deployments == e.runs:
		text = fmt.Sprintf(" Means of %s deployments", e.deployments)
	default:
		text = fmt.Sprintf(" Means of %s runs on %s deployments", e.runs, e.deployments)
	}
	if intervals {
		text += ", with 95% intervals"
	}
	return text + "."
}

// extent is the range of some counts above 0.
type extent struct{ least, most int }

func (e *extent) include(n int) {
	if n > 0 {
		e.least, e.most = min(cmp.Or(e.least, n), n), max(e.most, n)
	}
}

func (e extent) String() string {
	if e.least == e.most {
		return strconv.Itoa(e.most)
	}
	return fmt.Sprintf("%d to %d", e.least, e.most)
}

// inSentence drops the capital of a label that begins with an ordinary word.
func inSentence(label string) string {
	word, _, _ := strings.Cut(label, " ")
	if len(word) < 2 || strings.ContainsFunc(word[1:], func(r rune) bool { return r < 'a' || r > 'z' }) || word[0] < 'A' || word[0] > 'Z' {
		return label
	}
	return strings.ToLower(label[:1]) + label[1:]
}
