package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// finish completes a Config that has no problems, given the misfits that the
// overrides caused.
func (p *plan) finish(excused []misfit) {
	p.Title, p.Description, p.Departure = cmp.Or(p.text(titleKey), p.Name), p.text(descriptionKey), p.text(departureKey)
	p.Expect = setting.Word(p.text(expectKey)).Words()
	var unread []string
	for i, m := range slices.Backward(excused) {
		switch s := m.subject; {
		case s.section == nil:
			unread = append(unread, m.Key)
		case i == 0 || s != excused[i-1].subject:
			name, outcome := s.section.describe()
			p.tables[s.section][s.index].spoiled = true
			p.warn(s.line, "with --set this %s %s: %s: %s", name, outcome, m.Key, m.Message)
		}
	}
	if slices.Reverse(unread); len(unread) > 0 {
		p.warn(0, "with --set these keys have no effect: %s", strings.Join(unread, ", "))
	}
	slices.Reverse(p.Warnings)
	p.findPrograms()
	p.resolveParameters()
}

func (p *plan) warn(line int, format string, args ...any) {
	p.Warnings = append(p.Warnings, Problem{File: p.Path, Line: line, Message: fmt.Sprintf(format, args...)}.String())
}

func (p *plan) text(k *setting.Key) string {
	if a := p.fixed.find(k); a != nil {
		return strings.TrimSpace(a.values[0].Text)
	}
	return ""
}

func (p *plan) resolveParameters() {
	for _, k := range p.keysWithEntries() {
		switch swept, fixed := p.swept.find(k), p.fixed.find(k); {
		case swept != nil:
			p.Parameters = append(p.Parameters, Parameter{Key: k, Values: swept.values, Swept: true})
		case p.applies[declared(k).Name] == nil:
		case fixed != nil:
			p.Parameters = append(p.Parameters, Parameter{Key: k, Values: fixed.values})
		case k.Unset == "":
			defaults := Parameter{Key: k, Default: true}
			for _, twin := range p.applies[k.Name] {
				defaults.Values = append(defaults.Values, twin.Default)
			}
			p.Parameters = append(p.Parameters, defaults)
		}
	}
	for _, ph := range p.phases {
		resolved := Phase{Start: ph.start}
		for _, a := range ph.changes {
			resolved.Parameters = append(resolved.Parameters, Parameter{Key: a.key, Values: a.values})
		}
		p.Phases = append(p.Phases, resolved)
	}
}
