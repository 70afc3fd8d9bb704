package judge_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/fiedler/fiedler/internal/cache"
	"github.com/fiedler/fiedler/internal/config"
	"github.com/fiedler/fiedler/internal/judge"
	"github.com/fiedler/fiedler/internal/pool"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/sweep"
)

// inputs are the files that a config can name.
var inputs = fstest.MapFS{
	"split.csv":  {Data: []byte("source,target\na,b\nb,c\nd,e\ne,f\n")},
	"bridge.csv": {Data: []byte("source,target,probability\na,b,1\nb,c,1\na,c,1\nc,d,0.03\nd,e,1\ne,f,1\nd,f,1\n")},
	"line.csv":   {Data: []byte("node,x,y\na,0,0\nb,9,0\nc,18,0\nd,27,0\n")},
	// The third node leaves the first one's reach for every other 50 steps.
	"tracks.csv": {Data: []byte("time,node,x,y\n0,a,0,0\n0,b,6,0\n0,c,9,0\n50,c,14,0\n99,c,14,0\n")},
	// A triangle whose third link is there only in the last of 100 steps and the 49 before.
	"log.csv": {Data: []byte("time,source,target,event\n0,a,b,up\n0,b,c,up\n50,a,c,up\n99,a,b,down\n99,b,c,down\n99,a,c,down\n")},
}

// outcome is a config that has run, and its judgement.
type outcome struct {
	judge.Judgement
	*results.Table
}

type noMeter struct{}

func (noMeter) Add(float64)  {}
func (noMeter) Skip(float64) {}

// run runs a config, in which "; " stands for a new line, with overrides as for --set.
// A file that inputs lacks is looked for in $FIEDLER_NETWORKS.
func run(t *testing.T, text string, overrides ...string) outcome {
	t.Helper()
	files := fstest.MapFS{"a.toml": {Data: []byte(strings.ReplaceAll(text, "; ", "\n"))}}
	for _, match := range regexp.MustCompile(`(?:file|positions|trace) ?= ?"(.+?)"`).FindAllStringSubmatch(text, -1) {
		if files[match[1]] = inputs[match[1]]; files[match[1]] == nil {
			files[match[1]] = measured(t, match[1])
		}
	}
	c, err := config.Load("a.toml", config.Options{FS: files, Set: overrides})
	if err != nil {
		t.Fatal(err)
	}
	s, workers := sweep.New(sweep.Shard{}), pool.New(2)
	var points []<-chan results.Point
	for _, settings := range c.Points {
		points = append(points, s.Add(sweep.Request{Settings: settings}))
	}
	s.Start(workers, (*cache.Cache)(nil), noMeter{})
	if err := workers.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	table := &results.Table{Keys: c.Swept}
	for i, point := range points {
		table.Points = append(table.Points, <-point)
		table.Points[i].Values = c.Shape.Points[i].Values
	}
	return outcome{judge.Config(c.Points, table), table}
}

// measured returns a real network, which the repository does not hold.
func measured(t *testing.T, name string) *fstest.MapFile {
	t.Helper()
	dir := os.Getenv("FIEDLER_NETWORKS")
	if dir == "" {
		t.Skip("FIEDLER_NETWORKS is not set")
	}
	data, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return &fstest.MapFile{Data: data}
}

// last returns the final mean of a metric at a point, as the CSV has it.
func (o outcome) last(point int, metric string) float64 {
	return o.Table.Points[point].Find(metric).Last().Mean
}

// findings returns those of all points.
func (o outcome) findings() (all []judge.Finding) {
	for _, verdict := range o.Judgement.Points {
		all = append(all, verdict.Findings...)
	}
	return all
}

func matches(pattern, text string) bool { return regexp.MustCompile(pattern).MatchString(text) }
