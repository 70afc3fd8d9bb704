// Package netfile reads a network from a file: its links, the positions of its
// nodes, or both. It detects the format from the content, says in notes how it
// read the file, and refuses what could mean two things. docs/formats.md has
// the rules.
//
// A file goes one way through the package:
//
//	bytes → text (source.go) → format (formats.go) → rows (one file per format) → graph (links.go, merge.go)
//
// The formats that are tables share sheet.go, header.go and columns.go, and
// those that list nodes and edges with attributes share document.go. A refusal
// offers other settings only after offers.go has read the file with them.
package netfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/fiedler/fiedler/pkg/graph"
	"github.com/fiedler/fiedler/pkg/rgg"
)

// A Network is the content of a file. Node i is Names[i]. Nodes keep the order
// in which the file declares them, and are sorted by name if it only has links.
type Network struct {
	Names     []string
	Graph     *graph.Graph // nil for a file of positions
	Positions []rgg.Point  // nil unless the file places every node
	Format    string       // a choice of the format setting
	Notes     []string     // the first says how the file was read
	Warnings  []string     // guesses that change the answer
	First     []FirstLink  // the first few links, as they were read
	SHA256    string       // of the file's bytes, in hexadecimal
}

// A FirstLink is a link as one row or entry gave it, before any were merged.
type FirstLink struct {
	Line           int
	Source, Target string
	Weight         float64
}

// String returns "a – b (0.5)", or "a – b" for the weight 1.
func (l FirstLink) String() string {
	if l.Weight == 1 {
		return l.Source + " – " + l.Target
	}
	return fmt.Sprintf("%s – %s (%.6g)", l.Source, l.Target, l.Weight)
}

// ReadFile reads the network in the file at path.
func ReadFile(path string, o Options) (*Network, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, &Error{File: path, Cause: "cannot open the file: " + withoutPath(err), Remedy: "check the path", err: err}
	}
	defer func() { _ = f.Close() }() // nothing was written
	return Read(f, path, o)
}

// Read reads a network from r. Errors call it name.
func Read(r io.Reader, name string, o Options) (*Network, error) {
	in := &input{Options: o, limits: defaultLimits}
	n, err := in.read(r)
	return n, named(name, err)
}

// named makes err, if there is one, an *Error about a file.
func named(file string, err error) error {
	if err == nil {
		return nil
	}
	e := &Error{Cause: err.Error(), err: err}
	errors.As(err, &e)
	e.File = file
	return e
}

func withoutPath(err error) string {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return err.Error()
}

// An input is a file on its way through the package.
type input struct {
	Options
	limits limits

	text     []byte      // UTF-8 with LF line ends
	packing  []string    // the compression and encoding that were undone
	book     []worksheet // nil unless the file is a workbook
	notes    []string
	warnings []string
	sheet    *sheet // the text as a table, once a format has asked for that
}

// A parsed file is what a format makes of the text.
type parsed struct {
	how       string // completes "read as …"
	nodes     *nodes
	links     *links // nil for positions alone
	positions []rgg.Point
	format    string
	// implausible keeps a reading from being offered, though the user may ask for it.
	implausible bool
}

func (in *input) read(r io.Reader) (*Network, error) {
	if err := in.normalize(); err != nil {
		return nil, err
	}
	sum, err := in.load(r)
	if err != nil {
		return nil, err
	}
	p, err := in.parse()
	if err = in.vet(err); in.takeOnlySheet(err) {
		p, err = in.parse()
	}
	if err != nil {
		return nil, err
	}
	in.text, in.book, in.sheet = nil, nil, nil // building the graph needs the memory more
	p.nodes.report(in)
	n := &Network{Names: p.nodes.names, Positions: p.positions, Format: p.format, SHA256: sum}
	if p.links != nil {
		n.First = p.links.first(n.Names)
		if n.Graph, err = p.links.graph(len(n.Names)); err != nil {
			return nil, err
		}
	}
	n.Notes, n.Warnings = in.allNotes(p.how), in.warnings
	return n, nil
}

func (in *input) parse() (*parsed, error) {
	if err := in.chooseSheet(); err != nil {
		return nil, err
	}
	f, err := in.chooseFormat()
	if err != nil {
		return nil, err
	}
	p, err := f.read(in)
	if err != nil {
		return nil, err
	}
	p.format = f.name
	in.noteUnused(f)
	return p, in.checkContent(p)
}

func (in *input) allNotes(how string) []string {
	how = "read as " + how
	for _, layer := range in.packing {
		how += "; " + layer
	}
	return append([]string{how}, in.notes...)
}

func (in *input) checkContent(p *parsed) error {
	switch {
	case len(p.nodes.names) == 0:
		return refuse(0, "the file has no nodes", "check that the export is complete")
	case len(p.nodes.names) > in.limits.nodes:
		return in.tooManyNodes(0)
	case in.Expect == Links && p.links == nil:
		remedy := "give a radius to link the nodes by"
		if in.Spelling == ConfigKeys {
			remedy = "name it in network.positions"
		}
		return in.ask(0, "the file has positions, not links", remedy, with("format", "edges", "if its rows are links"))
	case in.Expect == Positions && p.positions == nil:
		remedy := "leave out the radius and the radio settings"
		if in.Spelling == ConfigKeys {
			remedy = "name it in network.file"
		}
		return refuse(0, "the file has links, but not a position for every node", remedy)
	}
	return nil
}

func (in *input) warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(in.warnings, warning) {
		in.warnings = append(in.warnings, warning)
	}
}

func (in *input) notef(format string, args ...any) {
	in.notes = append(in.notes, fmt.Sprintf(format, args...))
}
