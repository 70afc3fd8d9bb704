package document

import (
	"fmt"
	"strings"

	"github.com/BurntSushi/toml"
)

// A scanner finds the tables, keys and lists of a text. It skips over scalars
// and judges no syntax: that is left to the library.
type scanner struct {
	text      string
	pos, line int
	stop      *Error // without a Message if the syntax is at fault
}

// outline returns the tree of text with its scalars still undecoded.
func outline(text string) (*Node, *Error) {
	s := &scanner{text: strings.TrimPrefix(text, "\ufeff"), line: 1}
	root := &Node{Line: 1}
	for table := root; s.skipBlanks(); {
		if s.accept("[") {
			table = s.header(root)
		} else {
			s.pair(table)
		}
	}
	return root, s.stop
}

// fail keeps the first failure and moves to the end, which ends every loop.
func (s *scanner) fail(message string) {
	if s.stop == nil {
		s.stop = &Error{s.line, message}
	}
	s.pos = len(s.text)
}

func (s *scanner) advance(n int) string {
	passed := s.text[s.pos:min(s.pos+n, len(s.text))]
	s.pos += len(passed)
	s.line += strings.Count(passed, "\n")
	return passed
}

func (s *scanner) at(prefix string) bool { return strings.HasPrefix(s.text[s.pos:], prefix) }

func (s *scanner) accept(prefix string) bool { return s.at(prefix) && s.advance(len(prefix)) != "" }

func (s *scanner) expect(prefix string) {
	if !s.accept(prefix) {
		s.fail("")
	}
}

// until advances to the next of the given characters, or to the end.
func (s *scanner) until(characters string) string {
	n := strings.IndexAny(s.text[s.pos:], characters)
	if n < 0 {
		n = len(s.text)
	}
	return s.advance(n)
}

// skipBlanks passes spaces, line ends and comments, and reports whether text is left.
func (s *scanner) skipBlanks() bool {
	for s.pos < len(s.text) {
		switch s.text[s.pos] {
		case '#':
			s.until("\n")
		case ' ', '\t', '\r', '\n':
			s.advance(1)
		default:
			return true
		}
	}
	return false
}

// add appends a new item, at first a table, to parent.
func (s *scanner) add(parent *Node, name string) *Node {
	n := &Node{Name: name, Line: s.line, Offset: s.pos, depth: parent.depth + 1}
	if n.depth > MaxDepth {
		s.fail(fmt.Sprintf("tables and lists are nested more than %d deep; no setting needs that, so look for a missing bracket", MaxDepth))
	}
	parent.Items = append(parent.Items, n)
	if parent.Kind == Table {
		if parent.index == nil {
			parent.index = map[string]*Node{}
		}
		parent.index[name] = n
	}
	return n
}

// header reads "[a.b]" or "[[a.b]]" after its first bracket, and returns the table.
func (s *scanner) header(root *Node) *Node {
	repeated := s.accept("[")
	parent, name := s.key(root)
	n := parent.Get(name)
	switch {
	case n == nil:
		if n = s.add(parent, name); repeated {
			n.Kind = List
		}
	case repeated != (n.Kind == List) || n.Text != "":
		s.twice(n)
	}
	if repeated {
		n = s.add(n, "")
		s.expect("]")
	}
	n.Text = "[]" // marks the table as opened
	s.expect("]")
	return n
}

func (s *scanner) twice(first *Node) {
	s.fail(fmt.Sprintf("%q is already defined on line %d; merge the two, or remove one", first.Name, first.Line))
}

// pair reads "key = value" into table.
func (s *scanner) pair(table *Node) {
	parent, name := s.key(table)
	first, n := parent.Get(name), s.add(parent, name)
	if s.expect("="); first != nil {
		s.twice(first)
	}
	s.skipBlanks()
	s.value(n)
}

// key reads a dotted key, and returns its last part and the table that holds it.
func (s *scanner) key(table *Node) (parent *Node, name string) {
	for {
		name = s.keyPart()
		if !s.accept(".") {
			return table, name
		}
		next := table.Get(name)
		if next == nil {
			next = s.add(table, name)
		}
		if table = next; next.Kind == List && len(next.Items) > 0 {
			table = next.Items[len(next.Items)-1]
		}
	}
}

func (s *scanner) keyPart() string {
	defer s.skipSpaces()
	s.skipSpaces()
	var name string
	if s.at(`"`) || s.at("'") {
		name = s.quoted()
	} else if name = s.until(" \t\n.=[]{},#"); name == "" {
		s.fail("")
	}
	if len(name) > MaxKeyLength {
		s.fail(fmt.Sprintf("a key is longer than %d bytes; make sure that this file is a config", MaxKeyLength))
		return ""
	}
	if !strings.HasPrefix(name, `"`) && !strings.HasPrefix(name, "'") {
		return name
	}
	var unquoted struct{ V string }
	if _, err := toml.Decode("V = "+name, &unquoted); err != nil {
		s.fail("")
	}
	return unquoted.V
}

func (s *scanner) skipSpaces() {
	for s.at(" ") || s.at("\t") {
		s.advance(1)
	}
}

func (s *scanner) value(n *Node) {
	switch {
	case s.accept("["):
		n.Kind = List
		s.items("]", func() { s.value(s.add(n, "")) })
	case s.accept("{"):
		s.items("}", func() { s.pair(n) })
	case s.at(`"`) || s.at("'"):
		n.Kind, n.Text = Text, s.quoted()
	default:
		if n.Kind, n.Text = Text, strings.TrimSpace(s.until("\n#,]}")); n.Text == "" {
			s.fail("")
		}
	}
}

func (s *scanner) items(end string, item func()) {
	for s.skipBlanks() && !s.at(end) {
		item()
		if s.skipBlanks(); !s.accept(",") {
			break
		}
	}
	s.expect(end)
}

// quoted reads a string of any of TOML's four kinds, with its quotes.
func (s *scanner) quoted() string {
	start := s.pos
	quote := s.advance(1)
	end := quote
	if s.accept(quote + quote) {
		end = quote + quote + quote
	}
	for !s.accept(end) {
		if s.pos == len(s.text) || end == quote && s.at("\n") {
			s.fail("")
			return ""
		}
		if s.advance(1) == `\` && quote == `"` {
			s.advance(1)
		}
	}
	for end != quote && s.at(quote) { // a long string may end in quotes of its own
		s.advance(1)
	}
	return s.text[start:s.pos]
}
