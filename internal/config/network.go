package config

import (
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/schema"
	"github.com/fiedler/fiedler/internal/setting"
	"github.com/fiedler/fiedler/internal/trace"
)

// A reading is a file with the options that it is read with.
type reading struct {
	file
	options trace.Options // without a Step, the file is no recording
}

type network struct {
	data     *experiments.Dataset // nil if there is a problem
	sha256   string
	notes    []string
	warnings []string
	problem  string
}

func (l *loader) read(r reading, at place) *network {
	if n, ok := l.networks[r]; ok {
		return n
	}
	n := &network{}
	l.networks[r] = n
	f, err := l.open(r.file)
	if err != nil {
		remedy := "give its path from the config's folder"
		if at.override {
			remedy = "give its path from the working folder"
		}
		n.problem = printable(r.path) + ": " + l.explain(r.file, err, remedy)
		return n
	}
	defer f.Close()
	if err := n.decode(f, r); err != nil {
		n.problem = err.Error()
	}
	return n
}

func (n *network) decode(f io.Reader, r reading) (err error) {
	var content *netfile.Network
	data := new(experiments.Dataset)
	if r.options.Step > 0 {
		content, err = readRecording(f, r, data)
	} else {
		content, err = netfile.Read(f, r.path, r.options.Options)
	}
	if err != nil {
		return err
	}
	data.Digest, data.Names, data.Positions = digest(content.SHA256, r.options), content.Names, content.Positions
	if r.options.Expect != netfile.Positions {
		data.Graph = content.Graph
	}
	n.data, n.sha256, n.notes, n.warnings = data, content.SHA256, content.Notes, content.Warnings
	return nil
}

// digest identifies a file's content as it was read.
func digest(bytes string, o trace.Options) string {
	text := fmt.Sprintf("%s %d %v %s", bytes, o.Expect, o.Step, o.Dates)
	for _, s := range netfile.Settings {
		if value := s.Get(o.Options); value != "" {
			text += fmt.Sprintf(" %s=%q", s.Name, value)
		}
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(text)))
}

// dataset returns the file that v names, which changes may have set. It is nil
// if v names none, and not ok if the file cannot be used.
func (p *plan) dataset(v setting.Values, changes assignments) (data *experiments.Dataset, ok bool) {
	k := fileKey(v)
	if k == nil {
		return nil, true
	}
	at := slices.Concat(changes, p.swept, p.fixed).find(k).at
	r := reading{p.loader.locate(v.Text(k), at), trace.Options{Options: netfile.Options{Expect: netfile.Links, Spelling: netfile.ConfigKeys}}}
	if k == schema.PositionsKey || k == schema.TracksKey {
		r.options.Expect = netfile.Positions
	}
	if step := stepKeys[k]; step != nil {
		if r.options.Step, r.options.Dates = v.Float(step), v.Text(datesKey); !v.Has(step) || p.doubtful[datesKey] {
			return nil, false // validation asks for the step
		}
	}
	for i, key := range readerKeys() {
		if netfile.Settings[i].Set(&r.options.Options, v.Text(key)) != nil || p.doubtful[key] {
			return nil, false // the bad option has been reported
		}
	}
	n := p.loader.read(r, at)
	if !p.used[n] {
		p.used[n] = true
		p.record(n, v.Text(k), r.file)
		if n.problem != "" {
			p.report(at, k.Name, "%s", n.problem)
		}
		for _, warning := range n.warnings {
			p.warn(at.line, "%s: %s", printable(v.Text(k)), warning)
		}
	}
	return n.data, n.data != nil
}

// record lists a file among the inputs, once however many ways it is read.
func (p *plan) record(n *network, written string, f file) {
	i := slices.IndexFunc(p.Inputs, func(in Input) bool { return in.Path == written && in.SHA256 == n.sha256 })
	if i < 0 {
		i = len(p.Inputs)
		p.Inputs = append(p.Inputs, Input{Path: written, SHA256: n.sha256})
		if f.onDisk {
			p.onDisk = append(p.onDisk, f.path)
		}
	}
	for _, note := range n.notes {
		if !slices.Contains(p.Inputs[i].Notes, note) {
			p.Inputs[i].Notes = append(p.Inputs[i].Notes, note)
		}
	}
}
