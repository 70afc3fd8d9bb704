package netfile

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/fiedler/fiedler/internal/netfile/table"
)

// nodes numbers the nodes of a file in the order in which it names them.
type nodes struct {
	names []string

	// Large files mostly name their nodes 0, 1, 2, …, and a slice finds those
	// several times faster than a map. It holds a node's number plus one.
	byInteger []int32
	bound     int // integers from here on go to the map
	byText    map[string]int32

	exact     bool   // names are ids, which no tidying may merge
	respelled string // a name such as 12.0 that was read as 12
}

func newNodes(in *input) *nodes {
	return &nodes{bound: min(len(in.text)+1024, 1<<25), byText: map[string]int32{}}
}

// countedNodes returns the nodes 1 to count.
func countedNodes(count int) *nodes {
	n := &nodes{names: make([]string, count)}
	for i := range n.names {
		n.names[i] = strconv.Itoa(i + 1)
	}
	return n
}

// vertexNumber reads one of the numbers 1 to count, and returns it from 0.
func vertexNumber(line int, field []byte, count int) (int, error) {
	v, ok := smallInteger(field)
	if !ok {
		v, _ = strconv.Atoi(tidyName(string(field))) // 0 if it fails
	}
	if v < 1 || v > count {
		return 0, refuse(line, fmt.Sprintf("the index %s is not from 1 to %d", quote(string(field)), count), "number the nodes from 1")
	}
	return v - 1, nil
}

// number returns the number of the named node, which it adds if it is new.
func (n *nodes) number(name []byte) int32 {
	if v, ok := smallInteger(name); ok && v < n.bound {
		if v >= len(n.byInteger) {
			n.byInteger = append(n.byInteger, make([]int32, v+1-len(n.byInteger))...)
		}
		if n.byInteger[v] == 0 {
			n.byInteger[v] = n.add(string(name)) + 1
		}
		return n.byInteger[v] - 1
	}
	if i, ok := n.byText[string(name)]; ok {
		return i
	}
	spelling := string(name)
	tidy := tidyName(spelling)
	if tidy == spelling || n.exact {
		n.byText[spelling] = n.add(spelling)
		return n.byText[spelling]
	}
	if wholeFloat.MatchString(spelling) {
		n.respelled = cmp.Or(n.respelled, spelling)
	}
	i := n.number([]byte(tidy))
	n.byText[spelling] = i
	return i
}

// declare adds a node, and reports false if it was there before.
func (n *nodes) declare(name string) (number int32, isNew bool) {
	before := len(n.names)
	number = n.number([]byte(name))
	return number, len(n.names) > before
}

// rename replaces made-up ids by labels, if each node has one of its own.
func (n *nodes) rename(label func(i int) string) bool {
	var names []string
	seen := map[string]bool{"": true}
	for i := range n.names {
		name := tidyName(label(i))
		if seen[name] {
			return false
		}
		names, seen[name] = append(names, name), true
	}
	n.names = names
	return true
}

func (n *nodes) add(name string) int32 {
	n.names = append(n.names, name)
	return int32(len(n.names) - 1)
}

// smallInteger reads a name that is an integer in its shortest spelling.
func smallInteger(name []byte) (v int, ok bool) {
	if len(name) == 0 || len(name) > 9 || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	for _, c := range name {
		if c -= '0'; c > 9 {
			return 0, false
		}
		v = 10*v + int(c)
	}
	return v, true
}

// wholeFloat matches how NumPy, pandas and spreadsheets write an integer that
// they hold as a float.
var wholeFloat = regexp.MustCompile(`\A\d+([.,]00?|\.0{4,}|(\.\d+)?[eE][-+]\d+)\z`)

// tidyName removes the differences between names that nobody can see or means.
func tidyName(name string) string {
	if strings.ContainsFunc(name, func(c rune) bool { return c <= ' ' || c > '~' }) {
		name = strings.Map(func(c rune) rune {
			if c == '\ufeff' || c == '\u200b' {
				return -1
			}
			if narrow := c - 'Ａ' + 'A'; c >= '０' && c <= 'ｚ' && (unicode.IsLetter(narrow) || unicode.IsDigit(narrow)) {
				return narrow
			}
			return c
		}, name)
		name = norm.NFC.String(strings.Join(strings.Fields(name), " "))
	}
	if strings.ContainsAny(name, ".,+") && wholeFloat.MatchString(name) {
		if n, _ := table.Guess(name); n.Value == math.Trunc(n.Value) && n.Value < 1e15 {
			return strconv.FormatFloat(n.Value, 'f', 0, 64)
		}
	}
	return name
}

// sort orders the nodes by name, so that the order of the rows cannot reach a
// result, and returns each node's new number. No node can be added afterwards.
func (n *nodes) sort() []int32 {
	order := make([]int32, 0, len(n.names))
	for _, i := range n.byInteger {
		if i > 0 {
			order = append(order, i-1)
		}
	}
	if len(order) < len(n.names) {
		order = order[:len(n.names)]
		for i := range order {
			order[i] = int32(i)
		}
		slices.SortFunc(order, func(i, j int32) int { return compareNames(n.names[i], n.names[j]) })
	}
	renumber, sorted := make([]int32, len(order)), make([]string, len(order))
	for to, from := range order {
		renumber[from], sorted[to] = int32(to), n.names[from]
	}
	n.names, n.byInteger = sorted, nil
	return renumber
}

// compareNames puts n2 before n10.
func compareNames(a, b string) int {
	if c := strings.Compare(stem(a), stem(b)); c != 0 {
		return c
	}
	return cmp.Or(cmp.Compare(len(a), len(b)), strings.Compare(a, b))
}

// stem returns a name without the digits at its end.
func stem(name string) string {
	end := len(name)
	for end > 0 && name[end-1]-'0' <= 9 {
		end--
	}
	return name[:end]
}

// report notes names that were changed, or that may be slips of the pen.
func (n *nodes) report(in *input) {
	if n.respelled != "" {
		in.notef("node names such as %s were read as whole numbers", quote(n.respelled))
	}
	if len(n.byText) == 0 || n.exact {
		return
	}
	seen := make(map[string]string, len(n.names))
	for _, name := range n.names {
		key := strings.ToLower(norm.NFKC.String(name))
		key = strings.TrimLeft(strings.TrimRightFunc(key, func(c rune) bool { return c == '.' || unicode.IsSpace(c) }), "0")
		if other, ok := seen[key]; ok {
			in.warnf("%s and %s are different nodes; if they are one, spell them the same", quote(other), quote(name))
			return
		}
		seen[key] = name
	}
}
