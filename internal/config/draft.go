package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/experiments"
	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/setting"
)

// A place is where something was written: a line of a file, or an override.
type place struct {
	file     string
	line     int
	override bool
}

func (p place) of(n *document.Node) place {
	if !p.override {
		p.line = n.Line
	}
	return p
}

// An assignment gives a key one value, or in a sweep several.
type assignment struct {
	key    *setting.Key
	values []setting.Value
	at     place
}

type assignments []*assignment

func (as assignments) find(k *setting.Key) *assignment {
	if i := slices.IndexFunc(as, func(a *assignment) bool { return a.key == k }); i >= 0 {
		return as[i]
	}
	return nil
}

func (as assignments) without(k *setting.Key) assignments {
	return slices.DeleteFunc(slices.Clone(as), func(a *assignment) bool { return a.key == k })
}

// A draft is a config as it is being read. Reading goes on after a mistake,
// with the key's default in place of a bad value, so that all mistakes are found.
type draft struct {
	file   place
	fixed  assignments
	swept  assignments
	pairs  []pairing
	phases []phase

	sections      []string // the names of all [[tables]]
	sectionTables map[string][]*document.Node
	entryKeys     []*setting.Key // of open tables, as they were met

	named    map[*setting.Key][]setting.Value // what the sweep held, also before an override
	doubtful map[*setting.Key]bool            // keys whose intended value is not known
	problems Problems
}

type phase struct {
	start   int
	changes assignments
	at      place // of start
}

func (d *draft) report(at place, key, format string, args ...any) {
	d.problems = append(d.problems, at.problem(key, fmt.Sprintf(format, args...)))
}

func (p place) problem(key, message string) Problem {
	return Problem{File: p.file, Line: p.line, Key: key, Message: message}
}

func readDraft(root *document.Node, path string, sections []Reader) *draft {
	d := &draft{file: place{file: path}, doubtful: map[*setting.Key]bool{}, named: map[*setting.Key][]setting.Value{}}
	d.sections, d.sectionTables = []string{"phase"}, map[string][]*document.Node{}
	for _, s := range sections {
		name, _ := s.describe()
		d.sections, d.sectionTables[name] = append(d.sections, name), d.tablesOf(root.Get(name))
	}
	d.fixed = d.readScalars(d.entries(root, append([]string{"sweep"}, d.sections...)...))
	if n := root.Get("sweep"); n != nil {
		d.readSweep(n)
	}
	for _, table := range d.tablesOf(root.Get("phase")) {
		d.readPhase(table)
	}
	return d
}

// tablesOf returns the tables of [[name]], or the single one of [name].
func (d *draft) tablesOf(n *document.Node) []*document.Node {
	switch {
	case n == nil:
	case n.Kind == document.Table:
		return []*document.Node{n}
	case n.Kind != document.List || slices.ContainsFunc(n.Items, func(t *document.Node) bool { return t.Kind != document.Table }):
		d.report(d.file.of(n), n.Name, "must be made of tables; begin each with a line [[%s]]", n.Name)
	case len(n.Items) > maxTables:
		d.report(d.file.of(n.Items[maxTables]), n.Name, "there are %d of these tables, and the limit is %d; split the config", len(n.Items), maxTables)
	default:
		return n.Items
	}
	return nil
}

// readScalars gives each key the one value of its entry.
func (d *draft) readScalars(entries []entry) assignments {
	var all assignments
	for _, e := range entries {
		if a := d.readScalar(e.key, e.node, d.file.of(e.node)); a != nil {
			all = append(all, a)
		}
	}
	return all
}

// readScalar returns nil for a bad value.
func (d *draft) readScalar(k *setting.Key, n *document.Node, at place) *assignment {
	value, err := convert(k, n)
	switch several := !describesConfig(k) && (isList(k, n) || n.Get("from") != nil); {
	case err == nil:
		return &assignment{k, []setting.Value{value}, at}
	case several && at.override:
		d.report(at, k.Name, "takes one value; to try several, write --set sweep.%s=…", k.Name)
	case several:
		d.report(at, k.Name, "takes one value here; to try several, write %q = … under [sweep]", k.Name)
	default:
		d.report(at, k.Name, "%v", err)
	}
	d.doubtful[k] = true
	return nil
}

func (d *draft) readPhase(table *document.Node) {
	p := phase{at: d.file.of(table)}
	before := len(d.problems)
	for _, a := range d.readScalars(d.entries(table, StartKey.Name)) {
		if a.key.Phased {
			p.changes = append(p.changes, a)
			continue
		}
		phased := slices.DeleteFunc(Keys(), func(k *setting.Key) bool { return !k.Phased || slices.Contains(readerKeys(), k) })
		d.report(a.at, a.key.Name, "cannot change during a run; set it outside [[phase]], which takes %s", setting.List(setting.Names(phased), "and"))
	}
	if len(p.changes) == 0 && len(d.problems) == before {
		d.report(p.at, "phase", "changes nothing; add a key such as links.p = 0.5, or remove the table")
	}
	start := table.Get(StartKey.Name)
	if start == nil {
		d.report(p.at, "phase.start", "is missing; give the number of steps after which the phase begins")
		return
	}
	value, err := convert(StartKey, start)
	p.start, p.at = int(value.Number), d.file.of(start)
	switch last := len(d.phases) - 1; {
	case err != nil:
		d.report(p.at, "phase.start", "%v", err)
	case last >= 0 && p.start <= d.phases[last].start:
		d.report(p.at, "phase.start", "%d is not after the start of the phase before, %d; list the phases in order", p.start, d.phases[last].start)
	default:
		d.phases = append(d.phases, p)
	}
}

// assignments returns all of them, those that prevail at the start first.
func (d *draft) assignments() assignments {
	all := slices.Concat(d.swept, d.fixed)
	for _, p := range d.phases {
		all = append(all, p.changes...)
	}
	return all
}

// origin returns the place to blame for the named key. If that is not set, it is
// the line that most likely conflicts with its default.
func (d *draft) origin(name string) place {
	all := d.assignments()
	if a := all.find(d.key(name)); a != nil {
		return a.at
	}
	if name == "iterations" && len(d.phases) > 0 {
		return d.phases[len(d.phases)-1].at
	}
	table, _, _ := strings.Cut(name, ".")
	for _, prefix := range []string{table + ".", experiments.KindKey.Name} {
		if i := slices.IndexFunc(all, func(a *assignment) bool { return strings.HasPrefix(a.key.Name, prefix) }); i >= 0 {
			return all[i].at
		}
	}
	return d.file
}

// misled reports whether a mistake hides which keys and metrics were meant to apply.
func (d *draft) misled() bool {
	for k := range d.doubtful {
		if steers(k) {
			return true
		}
	}
	return false
}
