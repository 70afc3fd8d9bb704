package netfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// A columnKind is what the sample shows of a column.
type columnKind struct {
	filled     bool // some cell has a value
	numeric    bool // most of those are numbers
	fractional bool // and some of those cannot be names
}

// profile sets the usual width of rows, and the kinds of their columns.
func (s *sheet) profile(rows []table.Row) {
	widths := mapped(rows, func(row table.Row) int { return len(row.Cells) })
	s.width, _ = table.Mode(widths)
	s.kinds = make([]columnKind, slices.Max(widths))
	for c := range s.kinds {
		filled, numbers, fractional := 0, 0, false
		for _, row := range rows {
			if cell := row.Cell(c); !table.IsMissing(cell) {
				filled++
				if table.IsNumber(cell) {
					numbers++
					fractional = fractional || isFraction(cell)
				}
			}
		}
		numeric := 2*numbers > filled
		s.kinds[c] = columnKind{filled > 0, numeric, numeric && fractional}
	}
}

func (s *sheet) kind(c int) columnKind {
	if c < len(s.kinds) {
		return s.kinds[c]
	}
	return columnKind{}
}

func (s *sheet) hasNumbers() bool {
	return slices.ContainsFunc(s.kinds, func(k columnKind) bool { return k.numeric })
}

// columnsWhere returns the columns that keep accepts.
func (s *sheet) columnsWhere(keep func(c int) bool) (columns []int) {
	for c := range s.width {
		if keep(c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// used returns the columns that have a name or content, without the index that
// R and pandas put before a table.
func (s *sheet) used() []int {
	return s.columnsWhere(func(c int) bool { return !s.isIndex(c) && !s.isHidden(c) && (s.kind(c).filled || s.name(c) != "") })
}

func (s *sheet) isIndex(c int) bool {
	name := fold(s.name(c))
	return c == 0 && s.width > 2 && s.header.Cells != nil && (name == "" || name == "unnamed0") && s.hasRowNames(s.data)
}

// A layout gives the column of each role.
type layout map[role]int

func (l layout) has(r role) bool {
	_, ok := l[r]
	return ok
}

func (l layout) uses(c int) bool {
	for _, column := range l {
		if column == c {
			return true
		}
	}
	return false
}

var allRoles = []role{roleSource, roleTarget, roleValue, roleNode, roleX, roleY, roleZ, roleLatitude, roleLongitude}

// columnItems splits the columns setting into its ROLE=COLUMN and COLUMN items.
func (o *Options) columnItems() (roles []role, columns []string) {
	if o.Columns == "" {
		return nil, nil
	}
	for item := range strings.SplitSeq(o.Columns, ",") {
		name, column, named := strings.Cut(item, "=")
		if !named {
			name, column = "", item
		}
		r := role(strings.ToLower(strings.TrimSpace(name)))
		if r == "weight" {
			r = roleValue
		}
		roles, columns = append(roles, r), append(columns, strings.TrimSpace(column))
	}
	return roles, columns
}

// columnNames returns the columns that the user chose by name.
func (o *Options) columnNames() []string {
	_, columns := o.columnItems()
	return slices.DeleteFunc(columns, table.IsNumber)
}

// parseColumns returns the user's column for each role. Items without a role
// take the given ones in turn, and no other roles are allowed.
func (o *Options) parseColumns(allowed ...role) (map[role]string, error) {
	picks := map[role]string{}
	roles, columns := o.columnItems()
	for i, r := range roles {
		if r == "" && i < len(allowed) {
			r = allowed[i]
		}
		if _, twice := picks[r]; twice || !slices.Contains(allowed, r) || columns[i] == "" {
			return nil, refuse(0, o.spell("columns", o.Columns)+" does not fit this file",
				fmt.Sprintf("write ROLE=COLUMN once for each role that you need of %v", allowed))
		}
		picks[r] = columns[i]
	}
	return picks, nil
}

// layout assigns roles: first the user's, then those that the header names.
func (s *sheet) layout(roles ...role) (layout, error) {
	picks, err := s.in.parseColumns(roles...)
	if err != nil {
		return nil, err
	}
	l := layout{}
	for _, r := range roles {
		want, ok := picks[r]
		if !ok {
			continue
		}
		c := findName(s.header.Cells, want)
		if number, err := strconv.Atoi(want); err == nil {
			c = number - 1
		}
		if c < 0 || c >= s.width {
			return nil, refuse(s.header.Line, "the table has no column "+quote(want), "choose from "+s.titles(s.used())+", or by number from 1")
		}
		if l.uses(c) {
			return nil, refuse(0, s.title(c)+" is chosen twice", "give each role its own column")
		}
		l[r] = c
	}
	for _, r := range roles {
		named := s.columnsWhere(func(c int) bool { return !l.uses(c) && roleOf(s.name(c)) == r })
		switch {
		case l.has(r) || len(named) == 0:
		case len(named) == 1 || r == roleNode:
			l[r] = named[0]
		default:
			return nil, s.in.ask(s.header.Line, fmt.Sprintf("several columns could be the %s: %s", r, s.titles(named)), "", s.chooseAmong(r, named)...)
		}
	}
	return l, nil
}

// ref is how the columns setting names column c.
func (s *sheet) ref(c int) string {
	name := s.name(c)
	if name == "" || strings.ContainsAny(name, ",=") || table.IsNumber(name) || findName(s.header.Cells, name) != c {
		return strconv.Itoa(c + 1)
	}
	return name
}

// choose offers to give column c a role, beside those that the user gave.
func (s *sheet) choose(r role, c int, meaning string) offer {
	return with("columns", strings.TrimPrefix(s.in.Columns+","+string(r)+"="+s.ref(c), ","), meaning)
}

// chooseAmong offers the first few of some columns for a role.
func (s *sheet) chooseAmong(r role, columns []int) []offer {
	return mapped(columns[:min(len(columns), 3)], func(c int) offer { return s.choose(r, c, "") })
}

// all reports whether column c has values in the sample, and test accepts each.
func (s *sheet) all(c int, test func(cell string) bool) bool {
	return s.kind(c).filled && !slices.ContainsFunc(s.data, func(row table.Row) bool {
		return !table.IsMissing(row.Cell(c)) && !test(row.Cell(c))
	})
}

// explain lists the roles of the columns for the first note.
func (s *sheet) explain(l layout) string {
	var parts []string
	for _, r := range allRoles {
		if l.has(r) {
			parts = append(parts, fmt.Sprintf("%s %s", r, s.title(l[r])))
		}
	}
	how := s.describe() + ", no header"
	if s.header.Cells != nil {
		how = fmt.Sprintf("%s, header on line %d", s.describe(), s.header.Line)
	}
	return fmt.Sprintf("(%s): %s", how, strings.Join(parts, ", "))
}

func (s *sheet) noteIgnored(l layout, also ...int) {
	ignored := slices.DeleteFunc(s.used(), func(c int) bool { return l.uses(c) || !s.kind(c).filled || slices.Contains(also, c) })
	if len(ignored) > 0 {
		s.in.notef("ignored %s", s.titles(ignored))
	}
}
