package config

import (
	"cmp"
	"fmt"
	"slices"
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

// maxProblems is how many problems of one config are worth reading.
const maxProblems = 100

// tidy sorts the problems of the config at path by line, puts those of the
// overrides last, and cuts the list short if it is very long.
func (ps Problems) tidy(path string) Problems {
	rank := func(p Problem) int {
		if p.File == path {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(ps, func(a, b Problem) int { return cmp.Or(rank(a)-rank(b), a.Line-b.Line) })
	if ps = ps.distinct(); len(ps) > maxProblems {
		return append(ps[:maxProblems], Problem{File: path, Message: "there are more problems; mend these first"})
	}
	return ps
}

func (ps Problems) distinct() Problems {
	seen := map[Problem]bool{}
	return slices.DeleteFunc(ps, func(p Problem) bool {
		repeated := seen[p]
		seen[p] = true
		return repeated
	})
}

// err returns nil if there are no problems.
func (ps Problems) err() error {
	if len(ps) == 0 {
		return nil
	}
	return ps.distinct()
}
