package config

import (
	"fmt"
	"strings"
)

// Problem is one mistake in a config, a network that it names, or an override.
type Problem struct {
	File    string // or the override, such as "--set runs=0"
	Line    int    // from 1; 0 if the cause is not on one line
	Key     string // may be empty
	Message string // the cause, then the remedy
}

// String returns "file:line: key: cause; remedy".
func (p Problem) String() string {
	var b strings.Builder
	if p.File != "" {
		b.WriteString(p.File)
		if p.Line > 0 {
			fmt.Fprintf(&b, ":%d", p.Line)
		}
		b.WriteString(": ")
	}
	if p.Key != "" {
		b.WriteString(p.Key + ": ")
	}
	return b.String() + p.Message
}

// Problems is all that is wrong, by file and line.
type Problems []Problem

// Error returns one problem a line.
func (ps Problems) Error() string {
	lines := make([]string, len(ps))
	for i, p := range ps {
		lines[i] = p.String()
	}
	return strings.Join(lines, "\n")
}
