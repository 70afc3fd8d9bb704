package config

import (
	"slices"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/results"
	"github.com/fiedler/fiedler/internal/setting"
)

// Section declares the tables [[Name]]. Each is decoded into a T, a struct whose
// tags are as for [Fields].
type Section[T any] struct {
	Name string
	// Validate returns why t does not go with the earlier tables, or with results of
	// that shape. The Key of each problem is a field of T.
	Validate func(t Table[T], earlier []Table[T], shape *results.Table) []setting.Problem
	// Spoiled says what becomes of a table that --set makes invalid, as in "is left out".
	Spoiled string
}

// Table is one table of a section.
type Table[T any] struct {
	Value T
	// Doubtful is set if the config has other mistakes, so that a field of Value may
	// be missing, or the shape may have more than the results would.
	Doubtful bool
	// Spoiled is set if the table is valid only without --set. The config warns of it.
	Spoiled bool

	node *document.Node
}

// Has reports whether the table sets a field.
func (t Table[T]) Has(field string) bool { return t.node.Get(field) != nil }

// Line returns the line on which a field is set, or else that of the table.
func (t Table[T]) Line(field string) int {
	if n := t.node.Get(field); n != nil {
		return n.Line
	}
	return t.node.Line
}

// Of returns the section's tables in c, which must have been loaded with it.
func (s *Section[T]) Of(c *Config) []Table[T] {
	var tables []Table[T]
	for _, d := range c.tables[s] {
		t, _ := d.table.(Table[T]) // Only read stores it.
		t.Spoiled = d.spoiled
		tables = append(tables, t)
	}
	return tables
}

// Reader is a *Section of any type.
type Reader interface {
	describe() (name, spoiled string)
	read(p *plan)
}

// decoded is a Table of any type.
type decoded struct {
	table   any
	spoiled bool
}

func (s *Section[T]) describe() (name, spoiled string) { return s.Name, s.Spoiled }

func (s *Section[T]) read(p *plan) {
	var earlier []Table[T]
	for i, node := range p.sectionTables[s.Name] {
		t := Table[T]{node: node}
		bad := p.decode(node, &t.Value, s.Name, p.file)
		t.Doubtful = !p.sound || len(bad) > 0
		p.addMisfits(subject{s, node.Line, i}, node, bad, s.Validate(t, earlier, p.Shape))
		earlier, p.tables[s] = append(earlier, t), append(p.tables[s], &decoded{table: t})
	}
}

// addMisfits places the problems of a table on their lines. If some of
// its fields were unreadable, what is said about absent ones would be an echo.
func (p *plan) addMisfits(s subject, table *document.Node, bad []string, problems []setting.Problem) {
	name, _ := s.section.describe()
	for _, problem := range problems {
		n := table.Get(problem.Key)
		switch {
		case slices.Contains(bad, problem.Key), len(bad) > 0 && (n == nil || problem.Key == "type"):
			continue
		case n == nil:
			n = table
		}
		p.misfits = append(p.misfits, misfit{p.file.of(n).problem(name+"."+problem.Key, problem.Message), s})
	}
}
