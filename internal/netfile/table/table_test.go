package table

import (
	"fmt"
	"strings"
	"testing"
)

func TestRows(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"a, b ,,c,,\n\n,,\nd,e", `1["a" "b" "" "c"] 4["d" "e"]`},
		{" a \t b\n% note\n// note\nc d # note\n", `1["a" "b"] 4["c" "d"]`},
		{"a\t\tb c\nd\te\tf g\n", `1["a" "" "b c"] 2["d" "e" "f g"]`},
		{"\"a;\"\"b\";\"c\nd\"\n\"e\\\"f\";\"g\" h\ni;j\n", `1["a;\"b" "c\nd"] 3["e\"f" "\"g\" h"] 4["i" "j"]`},
		{"\"a,b\" \"c,d\"\n'e f' 't\n", `1["a,b" "c,d"] 2["e f" "'t"]`},
		{"a b {'w': 1, 'c': 2}\nb c {}\n", `1["a" "b" "{'w': 1, 'c': 2}"] 2["b" "c" "{}"]`},
		{"1 2 0,5\n2 3 1\n", `1["1" "2" "0,5"] 2["2" "3" "1"]`},
	} {
		var rows []string
		s := NewScanner([]byte(c.text), 1, Sniff([]byte(c.text), 0))
		for s.Scan() {
			rows = append(rows, fmt.Sprintf("%d%q", s.Line, s.Fields))
		}
		if got := strings.Join(rows, " "); got != c.want || s.Err != nil {
			t.Errorf("%q gives %s, %v; want %s", c.text, got, s.Err, c.want)
		}
	}
}

func TestNumbers(t *testing.T) {
	show := func(cell string, mark Mark) string {
		n, ok := Parse(cell, mark)
		switch {
		case !ok:
			return ""
		case n.Percent:
			return fmt.Sprint(n.Value, "%")
		}
		return fmt.Sprint(n.Value)
	}
	for _, c := range []struct {
		cell, point, comma string
		proves             Mark
	}{
		{"12", "12", "12", 0},
		{"1,234", "1234", "1.234", 0},
		{"0,234", "", "0.234", Comma},
		{"1.234,5", "", "1234.5", Comma},
		{"1,234,567", "1.234567e+06", "", Point},
		{"1'234.5", "1234.5", "", Point},
		{"1\u202f234,5", "", "1234.5", Comma},
		{"−１２.5 ％", "-12.5%", "", Point},
		{"1,5E-2", "", "0.015", Comma},
		{"1,23,4", "", "", 0},
		{"1_000", "", "", 0},
		{"10.0.0.1", "", "", 0},
	} {
		proves, _ := MarkOf(c.cell)
		if point, comma := show(c.cell, Point), show(c.cell, Comma); point != c.point || comma != c.comma || proves != c.proves {
			t.Errorf("%q is %q or %q and proves %q; want %q, %q, %q", c.cell, point, comma, proves, c.point, c.comma, c.proves)
		}
	}
}
