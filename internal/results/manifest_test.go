package results

import (
	"os"
	"strings"
	"testing"
)

// The file in testdata was written by the first release of the format.
func TestStoredManifestKeepsEveryField(t *testing.T) {
	data, err := os.ReadFile("testdata/manifest-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	stored := strings.ReplaceAll(string(data), "\r\n", "\n")
	m, err := ReadManifest(strings.NewReader(stored))
	if err != nil {
		t.Fatal(err)
	}
	var written strings.Builder
	if err := m.Write(&written); err != nil || written.String() != stored {
		t.Errorf("error %v, and it was written again as\n%s", err, &written)
	}
	for _, other := range []string{`{"name": "x"}`, `[1]`, strings.Replace(stored, `"format_version": 1`, `"format_version": 2`, 1)} {
		if _, err := ReadManifest(strings.NewReader(other)); err == nil {
			t.Errorf("%.70q was taken for a manifest", other)
		}
	}
}
