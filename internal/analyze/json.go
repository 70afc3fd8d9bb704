package analyze

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/pkg/graph"
)

// formatVersion rises when a field changes its meaning, not when one is added.
const formatVersion = 1

// The JSON output, which docs/analyze.md describes. A list is never null.
type (
	document struct {
		FormatVersion     int               `json:"format_version"`
		Input             jsonInput         `json:"input"`
		Notes             []string          `json:"notes"`
		Warnings          []string          `json:"warnings"`
		Nodes             int               `json:"nodes"`
		Links             int               `json:"links"`
		Components        int               `json:"components"`
		Lambda2           float64           `json:"lambda2"`
		Lambda3           *float64          `json:"lambda3"`
		LargestComponent  jsonComponent     `json:"largest_component"`
		Radio             *jsonRadio        `json:"radio"`
		Time              *jsonTime         `json:"time,omitzero"`
		Improvements      []jsonImprovement `json:"improvements"`
		Cut               *jsonCut          `json:"cut"`
		SmallerComponents [][]string        `json:"smaller_components"`
		Fiedler           []jsonEntry       `json:"fiedler"`
	}
	jsonInput struct {
		Format     string          `json:"format"`
		SHA256     string          `json:"sha256"`
		FirstLinks []jsonFirstLink `json:"first_links"`
	}
	jsonFirstLink struct {
		Line int `json:"line"`
		jsonLink
	}
	jsonComponent struct {
		Nodes    int      `json:"nodes"`
		Links    int      `json:"links"`
		Lambda2  float64  `json:"lambda2"`
		Lambda3  *float64 `json:"lambda3"`
		Repeated bool     `json:"repeated"`
	}
	jsonEntry struct {
		Node  string  `json:"node"`
		Value float64 `json:"value"`
	}
	jsonLink struct {
		Source string  `json:"source"`
		Target string  `json:"target"`
		Weight float64 `json:"weight"`
	}
	jsonCut struct {
		Weight   float64    `json:"weight"`
		Ratio    float64    `json:"ratio"`
		Side     []string   `json:"side"`
		Crossing []jsonLink `json:"crossing"`
	}
	jsonImprovement struct {
		jsonLink
		NewWeight     float64  `json:"new_weight"`
		Lambda2       *float64 `json:"lambda2"`
		Lambda2AtMost float64  `json:"lambda2_at_most"`
	}
	jsonRadio struct {
		Threshold  float64    `json:"threshold"`
		Exponent   float64    `json:"exponent"`
		Fading     string     `json:"fading,omitzero"`
		Shadowing  float64    `json:"shadowing,omitzero"`
		Seed       *uint64    `json:"seed,omitzero"`
		Channels   int        `json:"channels,omitzero"`
		Area       float64    `json:"area,omitzero"`
		Target     float64    `json:"target,omitzero"`
		Analyzed   *jsonLevel `json:"analyzed"`
		Connecting *jsonLevel `json:"connecting"`
		ForTarget  *jsonLevel `json:"for_target"`
		Best       *jsonLevel `json:"best"`
	}
	jsonLevel struct {
		Power   float64  `json:"power"`
		Radius  float64  `json:"radius"`
		P       float64  `json:"p"`
		Lambda2 *float64 `json:"lambda2,omitzero"`
	}
)

func (r *result) writeJSON(w io.Writer) error {
	var b bytes.Buffer
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	if err := out.Encode(r.document()); err != nil {
		return err
	}
	return writeIndented(w, b.Bytes())
}

func (r *result) document() document {
	c := &r.largest
	d := document{
		FormatVersion:    formatVersion,
		Input:            jsonInput{r.file.Format, r.file.SHA256, convert(r.firstLinks(), firstLinkJSON)},
		Warnings:         append([]string{}, r.warnings...),
		Time:             r.time.json(),
		Notes:            append([]string{}, slices.Concat(r.notes, r.caveats())...),
		Nodes:            r.graph.Nodes(),
		Links:            len(r.graph.Links()),
		Components:       len(r.components),
		Lambda2:          r.lambda2,
		Lambda3:          r.lambda3,
		LargestComponent: jsonComponent{len(c.nodes), len(c.graph.Links()), c.lambda2, c.lambda3, c.repeated()},
		Improvements: convert(c.improvements, func(m improvement) jsonImprovement {
			return jsonImprovement{r.jsonLink(c.graph.Links()[m.link]), m.weight, m.lambda2, m.bound}
		}),
		SmallerComponents: convert(r.components[1:], r.fileNames),
		Fiedler:           make([]jsonEntry, len(c.fiedler)),
	}
	for k, value := range c.fiedler {
		d.Fiedler[k] = jsonEntry{r.name(k), value}
	}
	if c.cut != nil {
		d.Cut = &jsonCut{c.cut.weight, c.cut.ratio, convert(c.cut.side, r.name), convert(c.cut.crossing, r.jsonLink)}
	}
	if a := r.radio; a != nil {
		s := a.settings
		d.Radio = &jsonRadio{s.Threshold, s.Exponent, "", s.Shadowing, s.Seed, s.Channels, s.Area, s.Target,
			a.analyzed.json(), a.connecting.json(), a.target.json(), a.best.json()}
		if s.Rayleigh {
			d.Radio.Fading = "rayleigh"
		}
	}
	return d
}

func (r *result) jsonLink(l graph.Link) jsonLink { return jsonLink{r.name(l.I), r.name(l.J), l.Weight} }

func firstLinkJSON(l netfile.FirstLink) jsonFirstLink {
	return jsonFirstLink{l.Line, jsonLink{l.Source, l.Target, l.Weight}}
}

func (l *level) json() *jsonLevel {
	if l == nil {
		return nil
	}
	return &jsonLevel{l.power, l.radius, l.p, l.lambda2}
}

// convert returns f of each element, and never nil.
func convert[From, To any](list []From, f func(From) To) []To {
	out := make([]To, len(list))
	for k, x := range list {
		out[k] = f(x)
	}
	return out
}
