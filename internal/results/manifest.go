package results

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/fiedler/fiedler/internal/setting"
)

// The kind and version of a manifest. The version rises only when a field
// changes its meaning or goes away.
const (
	ManifestFormat  = "fiedler-manifest"
	ManifestVersion = 1
)

// Manifest says how the results of one config came about. It holds no time and
// no path of the machine, so the same run gives the same bytes.
type Manifest struct {
	Format        string `json:"format"`
	FormatVersion int    `json:"format_version"`

	Name        string `json:"name"`
	Group       string `json:"group,omitempty"` // of an embedded config: "paper", or its folder
	Title       string `json:"title"`
	Description string `json:"description,omitempty"`
	Departure   string `json:"departure,omitempty"` // from the paper

	Version string          `json:"version"`
	Kernel  string          `json:"kernel"`
	Seed    json.RawMessage `json:"seed"` // a list if it is swept

	Settings []Setting `json:"settings"`
	Phases   []Phase   `json:"phases,omitempty"`
	Inputs   []Input   `json:"inputs"`

	Points   int         `json:"points"`
	Runs     int         `json:"runs"` // over all points, the diverged ones included
	Diverged int         `json:"diverged"`
	Data     string      `json:"data"`               // the CSV
	RunData  string      `json:"run_data,omitempty"` // the CSV of runs
	Tables   []TextTable `json:"tables,omitempty"`
	Figures  []Figure    `json:"figures"`
	Checks   []Verdict   `json:"checks"`
	Warnings []string    `json:"warnings"`
	Summary  []string    `json:"summary,omitempty"`  // what came out, in a few lines
	Expected []string    `json:"expected,omitempty"` // findings that the config shows on purpose
}

// Setting is a key with its resolved value.
type Setting struct {
	Key     string          `json:"key"`
	Value   json.RawMessage `json:"value"` // a list if the key is swept
	Unit    string          `json:"unit,omitempty"`
	Default bool            `json:"default,omitempty"`
}

// Phase is what changes after Start steps.
type Phase struct {
	Start    int       `json:"start"`
	Settings []Setting `json:"settings"`
}

// Input is a file that was read.
type Input struct {
	Path   string   `json:"path"`
	SHA256 string   `json:"sha256"`
	Notes  []string `json:"notes,omitempty"`
}

// Figure is one plot, in each format that was written.
type Figure struct {
	Caption string   `json:"caption"`
	Files   []string `json:"files"`
}

// TextTable is one [[table]], in each format that was written.
type TextTable struct {
	Caption string     `json:"caption"`
	Files   []string   `json:"files"`
	Rows    [][]string `json:"rows"` // markup; the first is the heading
}

// Files returns the names of all files that m describes, but for itself.
func (m *Manifest) Files() []string {
	files := []string{m.Data}
	if m.RunData != "" {
		files = append(files, m.RunData)
	}
	for _, f := range m.Figures {
		files = append(files, f.Files...)
	}
	for _, t := range m.Tables {
		files = append(files, t.Files...)
	}
	return files
}

// Verdict is the outcome of a check.
type Verdict struct {
	Claim    string `json:"claim"`
	Measured string `json:"measured"`
	Passed   bool   `json:"passed"`

	AgainstPaper bool `json:"against_paper,omitempty"` // the claim contradicts the paper
	Tie          bool `json:"tie,omitempty"`           // the verdict rests on a difference that is within the noise
}

// JSONValue returns v as the JSON number, boolean, string or list that k calls for.
func JSONValue(k *setting.Key, v setting.Value) json.RawMessage {
	switch k.TypeOf(v) {
	case setting.Float, setting.Int, setting.Bool:
		return json.RawMessage(k.Format(v))
	case setting.Words:
		list, _ := json.Marshal(v.Words()) // Strings always can be.
		return list
	}
	text, _ := json.Marshal(v.Text) // A string always can be.
	return text
}

// Write writes m as indented JSON.
func (m *Manifest) Write(w io.Writer) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(m)
}

// ReadManifest reads what Write wrote.
func ReadManifest(r io.Reader) (*Manifest, error) {
	var m Manifest
	if err := json.NewDecoder(r).Decode(&m); err != nil {
		return nil, err
	}
	if m.Format != ManifestFormat || m.FormatVersion != ManifestVersion {
		return nil, fmt.Errorf("not a %s of version %d", ManifestFormat, ManifestVersion)
	}
	return &m, nil
}
