package config

import (
	"maps"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/setting"
)

// A plan turns a draft into a Config, and finds the mistakes that involve more
// than one key.
type plan struct {
	*draft
	*Config
	loader *loader

	used    map[*network]bool
	applies map[string][]*setting.Key // the keys that some point or phase reads, with their twins
	sound   bool                      // every point is valid, so that Shape is exact

	idle    Problems // overrides of keys that do not apply
	misfits []misfit
}

// A misfit is a key or a section's table that does not go with the points.
type misfit struct {
	Problem
	subject subject
}

type subject struct {
	section Reader // nil for a key
	line    int
	index   int // among the section's tables
}

func (l *loader) plan(root *document.Node, path string, overrides []string) *plan {
	p := &plan{draft: readDraft(root, path, l.Sections), loader: l, used: map[*network]bool{}}
	p.Config = &Config{Name: configName(path), Path: path, tables: map[Reader][]*decoded{}}
	if l.FS == nil {
		p.onDisk = []string{path}
	}
	for _, argument := range overrides {
		p.override(argument)
	}
	p.settleEntries()
	p.Swept = p.sweptKeys()
	valid := p.makePoints()
	p.findUnread()
	p.measure(valid)
	for _, s := range l.Sections {
		s.read(p)
	}
	return p
}

// fits reports whether s is known to go with the points of p.
func (p *plan) fits(s subject) bool {
	return p.sound && !slices.ContainsFunc(p.misfits, func(m misfit) bool { return m.subject == s })
}

// makePoints fills Points, and reports for each whether it is valid.
func (p *plan) makePoints() []bool {
	var valid []bool
	var conflicts tally
	values := p.expand()
	misled := p.misled()
	for i, v := range values {
		s, ok := p.point(v)
		if ok = ok && !misled; !misled {
			for _, problem := range s.Validate() {
				conflicts.add(problem, i)
				ok = false
			}
		}
		p.Points, valid = append(p.Points, s), append(valid, ok)
	}
	for _, c := range conflicts {
		if c.count < len(values) && len(p.Swept) > 0 {
			c.Message += " (at " + p.describe(values[c.first]) + ")"
		}
		if !p.doubtful[p.key(c.Key)] {
			p.report(p.origin(c.Key), c.Key, "%s", c.Message)
		}
	}
	return valid
}

// point adds the networks and the phases to v. It is not ok if a network is unusable.
func (p *plan) point(v setting.Values) (s experiments.Settings, ok bool) {
	s.Values = v
	s.Data, ok = p.dataset(v, nil)
	var changes assignments
	for _, ph := range p.phases {
		v, changes = maps.Clone(v), slices.Concat(ph.changes, changes)
		for _, a := range ph.changes {
			if slices.Contains(reaches(), a.key) && ph.changes.find(rivals(a.key)[0]) == nil {
				delete(v, rivals(a.key)[0].Name)
			}
			v[a.key.Name] = a.values[0]
		}
		data, usable := p.dataset(v, changes)
		s.Phases, ok = append(s.Phases, experiments.Phase{Start: ph.start, Values: v, Data: data}), ok && usable
	}
	return s, ok
}

// describe names a point by its swept values.
func (p *plan) describe(v setting.Values) string {
	var parts []string
	for _, k := range p.Swept {
		parts = append(parts, k.Name+" = "+k.Literal(v.Get(k)))
	}
	return strings.Join(parts, ", ")
}

// A tally counts the points that have each problem.
type tally []conflict

type conflict struct {
	setting.Problem
	first, count int
}

// add keeps only the first few messages about a key, since a large sweep can
// word the same mistake differently at every point.
func (t *tally) add(problem setting.Problem, point int) {
	const perKey = 3
	others := 0
	for i, c := range *t {
		if c.Problem == problem {
			(*t)[i].count++
			return
		}
		if c.Key == problem.Key {
			others++
		}
	}
	if others < perKey {
		*t = append(*t, conflict{problem, point, 1})
	}
}
