// Package document reads TOML into a tree that keeps the order and the line of
// everything in it, which the TOML library does not report.
package document

import (
	"fmt"
	"strconv"

	"github.com/BurntSushi/toml"
)

// The limits of a document. The library's time grows with the square of both.
const (
	MaxDepth     = 16  // of tables and lists within each other
	MaxKeyLength = 200 // in bytes
)

// Kind is the type of a Node.
type Kind int

// The kinds of Node.
const (
	Table Kind = iota
	List
	Text
	Number
	Bool
	Date
)

// Node is a TOML value and the place where it stands.
type Node struct {
	Name   string // its key, in a table
	Line   int    // from 1
	Offset int    // in bytes
	Kind   Kind

	Items   []*Node // of a Table or a List, in the file's order
	Text    string  // the value of a Text; any other scalar as it was written
	Number  float64 // of a Number; 0 or 1 for a Bool
	Rounded bool    // Number is not exactly the integer that was written

	depth int
	index map[string]*Node
}

// Get returns the item of a table that has the given name, or nil.
func (n *Node) Get(name string) *Node { return n.index[name] }

// String shows n in a message.
func (n *Node) String() string {
	const longest = 60
	switch n.Kind {
	case Table:
		return "a table"
	case List:
		return "a list"
	}
	text := n.Text
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	if n.Kind == Text {
		return strconv.Quote(text)
	}
	return text
}

// Error says why a text is not a document.
type Error struct {
	Line    int
	Message string // the cause, then the remedy
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// Parse reads text, which is UTF-8 with LF line ends, and returns its root table.
func Parse(text string) (*Node, *Error) {
	root, stop := outline(text)
	if stop != nil && stop.Message != "" {
		return nil, stop
	}
	var values map[string]any
	if _, err := toml.Decode(text, &values); err != nil {
		return nil, explain(err, text)
	}
	if stop != nil {
		return nil, &Error{stop.Line, "this is not valid TOML; " + generalRemedy}
	}
	if err := root.fill(values); err != nil {
		return nil, err
	}
	return root, nil
}

// fill copies the scalars that the library decoded into the outline.
func (n *Node) fill(value any) *Error {
	container := n.Kind == Table || n.Kind == List
	switch v := value.(type) {
	case map[string]any:
		return n.fillItems(Table, len(v), func(i int) any { return v[n.Items[i].Name] })
	case []map[string]any:
		return n.fillItems(List, len(v), func(i int) any { return v[i] })
	case []any:
		return n.fillItems(List, len(v), func(i int) any { return v[i] })
	case string:
		n.Kind, n.Text = Text, v
	case float64:
		n.Kind, n.Number = Number, v
	case int64:
		n.Kind, n.Number, n.Rounded = Number, float64(v), v > 1<<53 || v < -1<<53
	case bool:
		if n.Kind = Bool; v {
			n.Number = 1
		}
	default:
		n.Kind = Date
	}
	if container || value == nil {
		return n.contradiction()
	}
	return nil
}

func (n *Node) fillItems(kind Kind, count int, value func(i int) any) *Error {
	if n.Kind != kind || len(n.Items) != count {
		return n.contradiction()
	}
	for i, item := range n.Items {
		if err := item.fill(value(i)); err != nil {
			return err
		}
	}
	return nil
}

// contradiction covers the few invalid documents that the library lets through.
func (n *Node) contradiction() *Error {
	return &Error{n.Line, "this key is defined in two ways; keep one"}
}
