package analyze

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"github.com/fiedler/fiedler/internal/chart"
	"github.com/fiedler/fiedler/internal/setting"
)

// sayTime writes the section of the summary about a recording.
func (r *result) sayTime(p *page) {
	t := r.time
	if len(t.Splits) == 0 {
		p.heading("The network is connected in every step")
	} else {
		p.heading("The network is split in " + percent(t.share(t.Steps-t.Connected)) + " of the steps")
	}
	rows := [][]string{
		{"steps", fmt.Sprintf("%d of %s, from %s", t.Steps, t.stepLength(), t.Time(0))},
		{"connected", fmt.Sprintf("%d (%s)", t.Connected, percent(t.share(t.Connected)))},
	}
	if len(t.Splits) > 0 {
		longest := t.longestSplit()
		rows = append(rows, []string{"splits", fmt.Sprint(len(t.Splits))},
			[]string{"mean split", inSteps(rounded(t.meanSplit(), 4))},
			[]string{"longest split", fmt.Sprintf("%s, from %s", inSteps(float64(longest.Steps)), t.Time(longest.First))})
	}
	lambda2 := precise(r.lambda2)
	if t.interval != nil {
		lambda2 += fmt.Sprintf(" (95%% interval %s to %s)", short(t.interval[0]), short(t.interval[1]))
	}
	rows = append(rows, []string{"λ2 of the mean", lambda2})
	if t.burst != nil {
		rows = append(rows, []string{"links.burst", fmt.Sprintf("%s (lag-1 correlation %.2f)", significant(*t.burst, 3), 1 - 1 / *t.burst)})
	}
	p.table(indent, rows)
	if len(t.cutOff) == 0 {
		return
	}
	p.heading("Cut off from the largest component most often")
	rows = [][]string{{"node", "steps", "share"}}
	for _, i := range t.cutOff[:min(len(t.cutOff), shownRows)] {
		rows = append(rows, []string{label(t.Names[i]), fmt.Sprint(t.CutOff[i]), percent(t.share(t.CutOff[i]))})
	}
	if more := len(t.cutOff) - shownRows; more > 0 {
		rows = append(rows, []string{"…", fmt.Sprintf("%d more", more), "with --json"})
	}
	p.table(indent, rows)
}

func inSteps(n float64) string {
	if n == 1 {
		return "1 step"
	}
	return setting.Plain(n) + " steps"
}

func (t *timeAnswer) stepLength() string {
	if t.InSeconds() {
		return precise(t.Step) + " s"
	}
	return "length " + precise(t.Step)
}

// percent never rounds a share that falls short of all to 100%.
func percent(share float64) string {
	digits := 3
	for share < 1 && rounded(share, digits) == 1 {
		digits++
	}
	return significant(100*share, digits) + "%"
}

// The field time of the JSON output.
type (
	jsonTime struct {
		Steps           int          `json:"steps"`
		Step            float64      `json:"step"`
		Start           string       `json:"start"`
		ConnectedShare  float64      `json:"connected_share"`
		Lambda2Interval *[2]float64  `json:"lambda2_interval"`
		Burst           *float64     `json:"burst"`
		Splits          int          `json:"splits"`
		MeanSplit       *float64     `json:"mean_split_steps"`
		LongestSplit    *jsonSplit   `json:"longest_split"`
		CutOff          []jsonCutOff `json:"cut_off"`
	}
	jsonSplit struct {
		Step  int    `json:"first_step"`
		Start string `json:"start"`
		Steps int    `json:"steps"`
	}
	jsonCutOff struct {
		Node  string  `json:"node"`
		Steps int     `json:"steps"`
		Share float64 `json:"share"`
	}
)

func (t *timeAnswer) json() *jsonTime {
	if t == nil {
		return nil
	}
	j := &jsonTime{
		Steps: t.Steps, Step: t.Step, Start: t.Time(0), ConnectedShare: t.share(t.Connected),
		Lambda2Interval: t.interval, Burst: t.burst, Splits: len(t.Splits),
		CutOff: convert(t.cutOff, func(i int) jsonCutOff { return jsonCutOff{t.Names[i], t.CutOff[i], t.share(t.CutOff[i])} }),
	}
	if len(t.Splits) > 0 {
		longest := t.longestSplit()
		j.MeanSplit, j.LongestSplit = new(t.meanSplit()), &jsonSplit{longest.First, t.Time(longest.First), longest.Steps}
	}
	return j
}

// writeCSV writes one row for each step.
func (t *timeAnswer) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	if err := out.Write([]string{"step", "time", "lambda2", "links", "components", "largest_component"}); err != nil {
		return err
	}
	for k, s := range t.Stretches {
		row := []string{"", "", csvNumber(t.lambda2s[k]), strconv.Itoa(s.Links), strconv.Itoa(s.Components), strconv.Itoa(s.Largest)}
		for step := s.First; step < s.First+s.Steps; step++ {
			row[0], row[1] = strconv.Itoa(step), t.Time(step)
			if err := out.Write(row); err != nil {
				return err
			}
		}
	}
	out.Flush()
	return out.Error()
}

// timeChart returns λ₂ in each step beside that of the mean. If no step is
// connected, that would be a flat line, so it shows the largest component.
func (r *result) timeChart(source string) *chart.Lines {
	t := r.time
	steps := chart.Curve{X: make([]float64, t.Steps), Y: make([]float64, t.Steps)}
	for k, s := range t.Stretches {
		for step := s.First; step < s.First+s.Steps; step++ {
			if steps.X[step], steps.Y[step] = float64(step), t.lambda2s[k]; t.Connected == 0 {
				steps.Y[step] = float64(s.Largest)
			}
		}
	}
	level := chart.Curve{Style: chart.Style{Series: chart.Shared, Role: chart.Reference}, Y: []float64{r.lambda2}}
	y, names := `$\lambda_2$`, []string{"in each step", "of the mean"}
	title := "connected in " + percent(t.share(t.Connected)) + " of the steps"
	if t.Connected == 0 {
		level.Y[0], y, names = float64(len(t.Names)), "nodes", []string{"largest component", "all nodes"}
		title = `$\lambda_2$ = 0 in every step`
	}
	return &chart.Lines{
		Page:   chart.Page{Title: chart.Escape(label(source)) + ": " + title, Width: 6.4, Height: 3.2},
		X:      chart.Axis{Label: fmt.Sprintf("step (of %s, from %s)", t.stepLength(), t.Time(0)), Integer: true},
		Y:      chart.Axis{Label: y, Min: new(0.0), Integer: t.Connected == 0},
		Curves: []chart.Curve{steps, level},
		Legend: []chart.Entry{{Style: steps.Style, Label: names[0]}, {Style: level.Style, Label: names[1]}},
	}
}
