package analyze

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(t *testing.T, r *result) string {
	t.Helper()
	var out strings.Builder
	if err := r.writeText(&out, "net.csv"); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// contains ignores where the lines of text are wrapped.
func contains(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("%q is missing from\n%s", phrase, text)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	r := answer(t, 6, path(0, 5, 0.5))
	r.file.Names = []string{"\x1b[2Ja", "=1+1", "c\u009b31m\x7f", "d\r\ne", "\u202ef", "\x1b]0;g\a"}
	r.notes = []string{"column \x1b[31m"}

	summary := text(t, r)
	if strings.ContainsAny(summary, "\x1b\u009b\x7f\r\u202e\a") {
		t.Errorf("the summary has controls: %q", summary)
	}
	contains(t, summary, `\x1b[2Ja`, `d\r\ne`, `\u202ef`, `\x1b]0;g\a`)

	var out strings.Builder
	var d document
	if err := errors.Join(r.writeJSON(&out), json.Unmarshal([]byte(out.String()), &d)); err != nil {
		t.Fatal(err)
	}
	if strings.ContainsAny(out.String(), "\x1b\u009b\x7f") || d.Fiedler[2].Node != r.file.Names[2] {
		t.Errorf("the JSON has controls, or lost a name: %q", out.String())
	}

	out.Reset()
	if err := r.writeCSV(&out); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	if err != nil || len(rows) != 7 || rows[2][0] != "'=1+1" {
		t.Errorf("CSV rows %q, error %v", rows, err)
	}
}

func TestTableAlignsWideCharacters(t *testing.T) {
	var p page
	p.table("", [][]string{{"東京", "1"}, {"e\u0301", "2"}})
	if want := "東京  1\ne\u0301     2\n"; p.String() != want {
		t.Errorf("got %q, want %q", p.String(), want)
	}
}

func TestAtLeast(t *testing.T) {
	for x, want := range map[float64]string{0: "0", 7.300000000000001: "7.3", 1.0000001: "1.00001", 9.999991: "10", 1234567: "1234570"} {
		if got := atLeast(x); got != want {
			t.Errorf("atLeast(%v) = %s, want %s", x, got, want)
		}
	}
}

func TestOutName(t *testing.T) {
	for path, want := range map[string]string{
		"a/links.csv": "links", "trace.k7.gz": "trace", "out.power-grid": "out.power-grid", "-": "network", ".csv": "network",
	} {
		if got := (Request{Path: path}).outName(nodesOutput, "png"); got != want+"-fiedler.png" {
			t.Errorf("%s gives %s", path, got)
		}
	}
}

func TestOutSparesRedirectedInput(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "network-fiedler.csv")
	if err := os.WriteFile(path, []byte("source,target\na,b\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	stdin, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer stdin.Close()
	err = Run(t.Context(), Request{Path: "-", Stdin: stdin, Out: dir})
	if _, ok := errors.AsType[*InputError](err); !ok || !strings.Contains(err.Error(), "would be overwritten") {
		t.Errorf("got the error %v", err)
	}
}
