package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func runAnalyze(t *testing.T, args ...string) ([]byte, error) {
	t.Helper()
	var out bytes.Buffer
	root := NewCommand()
	root.SetOut(&out)
	root.SetErr(t.Output())
	root.SetArgs(append([]string{"analyze"}, args...))
	err := root.ExecuteContext(t.Context())
	return out.Bytes(), err
}

func TestAnalyzePrintsWhatTheDocsShow(t *testing.T) {
	page, err := os.ReadFile("../../docs/analyze.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```csv\n(.*?)```.*?```text\n(.*?)```").FindSubmatch(bytes.ReplaceAll(page, []byte("\r"), nil))
	if blocks == nil {
		t.Fatal("the page has no example")
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("links.csv", blocks[1], 0o666); err != nil {
		t.Fatal(err)
	}
	if got, err := runAnalyze(t, "links.csv"); err != nil || !bytes.Equal(got, blocks[2]) {
		t.Errorf("error %v, and the summary\n%s\nwant\n%s", err, got, blocks[2])
	}
}

func TestAnalyzePrintsTheRecordingAsTheDocsShow(t *testing.T) {
	page, err := os.ReadFile("../../docs/recordings.md")
	block := regexp.MustCompile("(?s)```text\n(.*?)```").FindSubmatch(bytes.ReplaceAll(page, []byte("\r"), nil))
	if block == nil {
		t.Fatalf("the page has no example; error %v", err)
	}
	if got, err := runAnalyze(t, "../../configs/networks/synthetic-contacts.csv", "--step", "1"); err != nil || !bytes.Contains(got, block[1]) {
		t.Errorf("error %v, and the summary\n%s\nlacks\n%s", err, got, block[1])
	}
}

// TestAnalyzeRealNetworks compares with the answers of NumPy and SciPy in expected.tsv.
func TestAnalyzeRealNetworks(t *testing.T) {
	dir := os.Getenv("FIEDLER_NETWORKS")
	if dir == "" {
		t.Skip("FIEDLER_NETWORKS is not set")
	}
	checkExpected(t, dir, checkAnswer)
	t.Run("west0067.mtx", func(t *testing.T) {
		out, err := runAnalyze(t, filepath.Join(dir, "west0067.mtx"))
		if explain(err) != exitUsage || len(out) > 0 || !regexp.MustCompile(`west0067\.mtx:15: .*negative`).MatchString(err.Error()) {
			t.Errorf("error %v, output %q; want a refusal of the first negative entry", err, out)
		}
	})
}

// TestAnalyzeRealRecordings compares with the answers of NumPy in expected.tsv.
func TestAnalyzeRealRecordings(t *testing.T) {
	dir := os.Getenv("FIEDLER_TRACES")
	if dir == "" {
		t.Skip("FIEDLER_TRACES is not set")
	}
	checkExpected(t, dir, func(t *testing.T, out []byte, cells []string) {
		var got struct {
			Nodes, Lambda2 float64
			Time           struct {
				Steps     float64
				Connected float64 `json:"connected_share"`
			}
		}
		var nodes, steps, lambda2, connected, tolerance float64
		_, err := fmt.Sscan(strings.Join(cells, " "), &nodes, &steps, &lambda2, &connected, &tolerance)
		if err = errors.Join(err, json.Unmarshal(out, &got)); err != nil {
			t.Fatal(err)
		}
		if got.Nodes != nodes || got.Time.Steps != steps || math.Abs(got.Lambda2-lambda2) > tolerance*lambda2 || math.Abs(got.Time.Connected-connected) > tolerance {
			t.Errorf("got %+v, want %v", got, cells)
		}
	})
}

// checkExpected analyzes the file in each row of expected.tsv with the row's flags,
// and gives check the JSON and the other cells.
func checkExpected(t *testing.T, dir string, check func(t *testing.T, out []byte, want []string)) {
	t.Helper()
	table, err := os.ReadFile(filepath.Join(dir, "expected.tsv"))
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	if err != nil || len(rows) == 0 {
		t.Fatalf("expected.tsv has %d rows; error %v", len(rows), err)
	}
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		t.Run(strings.TrimSpace(cells[0]+" "+cells[1]), func(t *testing.T) {
			out, err := runAnalyze(t, append(strings.Fields(cells[1]), "--json", filepath.Join(dir, cells[0]))...)
			if err != nil {
				t.Fatal(err)
			}
			check(t, out, cells[2:])
		})
	}
}

// checkAnswer takes the nodes, links and components, and the nodes and λ₂ of the largest.
func checkAnswer(t *testing.T, out []byte, want []string) {
	t.Helper()
	type size struct{ Nodes, Lambda2 float64 }
	var got struct {
		size
		Links, Components float64
		Largest           size `json:"largest_component"`
		Fiedler           []struct{ Node string }
	}
	if err := json.Unmarshal(out, &got); err != nil {
		t.Fatal(err)
	}
	for k, value := range []float64{got.Nodes, got.Links, got.Components, got.Largest.Nodes, got.Largest.Lambda2} {
		if expected, err := strconv.ParseFloat(want[k], 64); err != nil || !(math.Abs(value-expected) <= 1e-7*expected) {
			t.Errorf("column %d is %.12g, want %s", k+3, value, want[k])
		}
	}
	whole := got.Largest.Lambda2
	if got.Components > 1 {
		whole = 0
	}
	if got.Lambda2 != whole || len(got.Fiedler) != int(got.Largest.Nodes) {
		t.Errorf("λ2 is %g, want %g, and the Fiedler vector has %d entries", got.Lambda2, whole, len(got.Fiedler))
	}
}
