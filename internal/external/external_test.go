package external

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/mac"
	"github.com/fiedler/fiedler/pkg/spi"
)

var builtIn = spi.Centralized{Epsilon: spi.Schedule{Initial: 0.2, Exponent: 1}, Alpha: spi.Schedule{Initial: 0.01}, EpsilonBar: 0.1}

func testProgram(t *testing.T, behaviour string) method {
	t.Helper()
	m := method{
		Command: []string{must(os.Executable()), asProgram, behaviour}, Dir: t.TempDir(),
		Params: `{"epsilon":0.2,"alpha":0.01,"bar":0.1}`, Timeout: time.Minute,
	}
	t.Cleanup(Shutdown)
	return m
}

// circulant links each node to the next reach ones, with the weights 0.5, 1 and 2 in turn.
func circulant(nodes, reach int) *graph.Graph {
	var links []graph.Link
	for i := range nodes {
		for d := 1; d <= reach; d++ {
			links = append(links, graph.Link{I: i, J: (i + d) % nodes, Weight: []float64{0.5, 1, 2}[len(links)%3]})
		}
	}
	return must(graph.New(nodes, links))
}

func begin(t *testing.T, m spi.Method, g *graph.Graph, model mac.Model) (*spi.Batch, *mac.Stream) {
	t.Helper()
	links := must(mac.NewStream(g, model, 7))
	b := must(spi.NewBatch(m, links, 7))
	t.Cleanup(func() { _ = b.Close() })
	return b, links
}

func advance(b *spi.Batch, steps int) {
	for range steps {
		b.Step()
	}
}

// pids returns those of each program that was started, and of its child.
func pids(m method) []string {
	text, _ := os.ReadFile(filepath.Join(m.Dir, "pids"))
	return strings.Fields(string(text))
}

func wantAllGone(t *testing.T, m method) {
	t.Helper()
	if runtime.GOOS != "linux" {
		return
	}
	for _, pid := range pids(m) {
		for tries := 0; ; tries++ {
			stat, err := os.ReadFile("/proc/" + pid + "/stat")
			if err != nil || strings.Contains(string(stat), ") Z ") {
				break
			}
			if tries == 500 {
				t.Fatalf("a process is left behind: %s", stat)
			}
			time.Sleep(10 * time.Millisecond)
		}
	}
}

// history takes a method through all that the kinds do, and returns every number read on the way.
func history(t *testing.T, m spi.Method, model mac.Model) (numbers []float64) {
	t.Helper()
	b, links := begin(t, m, circulant(9, 1), model)
	read := func() {
		for lane := range mac.Lanes {
			numbers = b.AppendVector(append(numbers, b.Result(lane).Estimate), lane)
		}
	}
	read()
	for _, g := range []*graph.Graph{circulant(9, 2), circulant(9, 0), circulant(9, 3)} {
		advance(b, 300)
		err := links.Switch(g, model)
		for range 3 {
			advance(b, 1)
			read()
		}
		if err = errors.Join(err, b.Restart(m), b.Err()); err != nil {
			t.Fatal(err)
		}
	}
	advance(b, 10)
	read()
	if err := errors.Join(b.Err(), b.Close()); err != nil {
		t.Fatal(err)
	}
	return numbers
}

func TestProgramAgreesWithTable1AndIsReused(t *testing.T) {
	m := testProgram(t, "well")
	for _, model := range []mac.Model{mac.Independent{P: 0.8}, mac.Independent{P: 0.6, OneWay: true}} {
		want := history(t, builtIn, model)
		for i, got := range history(t, m, model) {
			if !(math.Abs(got-want[i]) <= 1e-9) {
				t.Fatalf("under %+v, number %d is %v, want %v", model, i, got, want[i])
			}
		}
	}
	if started := len(pids(m)) / 2; started != 1 {
		t.Errorf("two batches with three restarts each took %d programs", started)
	}
	Shutdown()
	wantAllGone(t, m)
}

func TestAnotherCommandDisplacesAnIdleProgram(t *testing.T) {
	first, second := testProgram(t, "well"), testProgram(t, "also well")
	history(t, first, mac.Independent{P: 1})
	history(t, second, mac.Independent{P: 1})
	if len(pids(second)) == 0 {
		t.Error("the first command's program did the work of the second")
	}
	wantAllGone(t, first)
}

func TestFailuresAreExplained(t *testing.T) {
	for behaviour, want := range map[string]string{
		"crash":    "ended (exit status 3) before it replied",
		"quit":     "ended (exit status 0) before it replied",
		"hang":     "did not answer within",
		"deaf":     "did not answer within",
		"print":    `wrote "step 5 of 100" to its standard output`,
		"flood":    "to its standard output",
		"eager":    "replied without being asked",
		"few":      "replied with 320 numbers; 328 are needed",
		"negative": "replied with -1 numbers",
		"short":    "began a reply and had not finished it",
		"cut":      "after 16 of the 2624 bytes of its reply",
		"long":     "beyond the end of its reply",
		"version":  "speaks version 2 of the protocol",
	} {
		t.Run(behaviour, func(t *testing.T) {
			m := testProgram(t, behaviour)
			if behaviour == "hang" || behaviour == "deaf" || behaviour == "short" {
				m.Timeout = 2 * time.Second // far more than a busy machine needs to get that far
			}
			b, _ := begin(t, m, circulant(40, 10), mac.Independent{P: 1})
			advance(b, 600) // more than a pipe holds
			z, err := b.Result(0).Estimate, b.Err()
			if err == nil || !math.IsNaN(z) || !strings.Contains(err.Error(), want) || !strings.HasSuffix(err.Error(), "\n    my last words") {
				t.Errorf("the estimate is %v, and the error: %v\nwant NaN, and %q with the standard error", z, err, want)
			}
			wantAllGone(t, m)
		})
	}
}

func TestNoShellReadsTheCommand(t *testing.T) {
	m := testProgram(t, "well")
	for _, command := range []string{"echo a > made", "./missing"} {
		m.Command = []string{command}
		b, _ := begin(t, m, circulant(3, 1), mac.Independent{P: 1})
		if b.Result(0); b.Err() == nil || !strings.Contains(b.Err().Error(), "cannot be started") {
			t.Errorf("%s: %v", command, b.Err())
		}
	}
	if files := must(os.ReadDir(m.Dir)); len(files) > 0 {
		t.Errorf("it made %v", files)
	}
}

func TestShutdownEndsAHungProgram(t *testing.T) {
	m := testProgram(t, "hang")
	b, _ := begin(t, m, circulant(3, 1), mac.Independent{P: 1})
	go func() {
		for len(pids(m)) == 0 {
			time.Sleep(10 * time.Millisecond)
		}
		Shutdown()
	}()
	if b.Result(0); !errors.Is(b.Err(), context.Canceled) {
		t.Errorf("the error is %v", b.Err())
	}
	wantAllGone(t, m)
}

func TestAbandonedProgramIsNotKept(t *testing.T) {
	m := testProgram(t, "well")
	b, _ := begin(t, m, circulant(3, 1), mac.Independent{P: 1})
	b.Result(0)
	advance(b, messageSteps)
	if err := b.Close(); err != nil {
		t.Fatal(err)
	}
	wantAllGone(t, m)
}

func TestTailKeepsTheEnd(t *testing.T) {
	var kept tail
	for _, text := range []string{strings.Repeat("a", tailBytes), "\xffend"} {
		must(kept.Write([]byte(text)))
	}
	if got := kept.take(); got != "…"+strings.Repeat("a", tailBytes-4)+"?end" || kept.take() != "" {
		t.Errorf("got %d bytes that end in %q", len(got), got[len(got)-8:])
	}
}
