package config

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/setting"
)

// finish completes a Config that has no problems, given the misfits that the
// overrides caused. Such a plot is left out, but a check stays, and will fail.
func (p *plan) finish(excused []misfit) {
	p.Title, p.Description = cmp.Or(p.text(titleKey), p.Name), p.text(descriptionKey)
	var unread []string
	for i, m := range slices.Backward(excused) {
		if i > 0 && m.subject == excused[i-1].subject && m.subject.section != "key" {
			continue
		}
		switch m.subject.section {
		case "key":
			unread = append(unread, m.Key)
		case "plot":
			p.Plots = slices.Delete(p.Plots, m.subject.index, m.subject.index+1)
			p.warn(m.subject.line, "with --set this plot is left out: %s: %s", m.Key, m.Message)
		case "check":
			p.warn(m.subject.line, "with --set this check cannot be tested, and will fail: %s: %s", m.Key, m.Message)
		}
	}
	if slices.Reverse(unread); len(unread) > 0 {
		p.warn(0, "with --set these keys have no effect: %s", strings.Join(unread, ", "))
	}
	slices.Reverse(p.Warnings)
	p.completePlots()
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
	for _, k := range allKeys() {
		switch swept, fixed := p.swept.find(k), p.fixed.find(k); {
		case swept != nil:
			p.Parameters = append(p.Parameters, Parameter{Key: k, Values: swept.values, Swept: true})
		case p.applies[k.Name] == nil:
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
