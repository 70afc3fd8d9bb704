package document

import (
	"fmt"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

// leaves lists every scalar of n as "path@line=value".
func leaves(n *Node, path string) []string {
	if n.Kind != Table && n.Kind != List {
		return []string{fmt.Sprintf("%s@%d=%s", path, n.Line, n)}
	}
	var all []string
	for i, item := range n.Items {
		name := item.Name
		if n.Kind == List {
			name = fmt.Sprint(i)
		}
		all = append(all, leaves(item, path+"/"+name)...)
	}
	return all
}

const sample = `z = 1 # not = a key
text = """
[[plot]] \"""
x = 2""""
'a.b' = 'c\'
[[plot]]
x = "one ] #"
where = { links.p = [1,
  0.5], "\u0071" = true }

[[plot]]
x = 1e4
[plot.where]
d = 1979-05-27 07:32:00
[ t . u ]
inline = [{a = 1},
  {a = 2}, ]
`

func TestParseKeepsOrderAndLines(t *testing.T) {
	root, err := Parse(sample)
	if err != nil {
		t.Fatal(err)
	}
	want := `/z@1=1
/text@2="[[plot]] \"\"\"\nx = 2\""
/a.b@5="c\\"
/plot/0/x@7="one ] #"
/plot/0/where/links/p/0@8=1
/plot/0/where/links/p/1@9=0.5
/plot/0/where/q@9=true
/plot/1/x@12=1e4
/plot/1/where/d@14=1979-05-27 07:32:00
/t/u/inline/0/a@16=1
/t/u/inline/1/a@17=2`
	if got := strings.Join(leaves(root, ""), "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestParseErrors(t *testing.T) {
	for _, c := range []struct {
		text string
		line int
		want string
	}{
		{"a = 1\nmethod = spi\n", 2, "put text in quotes"},
		{"a = 1\np = 0,8\n", 2, "write a decimal point"},
		{"a = 1\np = .8\n", 2, "a digit on both sides"},
		{"a = 1\np = 80%\nb = 2", 2, "without a unit"},
		{"a = 1\np = 10 mW\n", 2, "without a unit"},
		{"a = 1\nruns = 10,000\n", 2, "10_000 or 1e4"},
		{"a = 1\nruns = 10^4\n", 2, "10_000 or 1e4"},
		{"a = 1\np = 0.1:0.1:1\n", 2, "or a range"},
		{"a = 1\np = 0.5, 1\n", 2, "write a list"},
		{"a = 1\np = −1\n", 2, "as a hyphen"},
		{"a = 1\nγ = 1\n", 2, "Latin letters"},
		{"a = 1\np =\u00a01\n", 2, "special space"},
		{"```toml\na = 1\n```", 1, "backticks"},
		{"a = 1\np = True\n", 2, "lower case"},
		{"a = 1\np = “x”\n", 2, "straight quotes"},
		{"a = 1\ny = \"$\\lambda$\"\n", 2, "single quotes"},
		{"a = 1\np =\nb = 1\n", 2, "write key = value"},
		{"a = 1\np: 1\nb = 1\n", 2, "write key = value"},
		{"a = 1\np = \"open\nb = 1\n", 2, "not valid TOML"},
		{"a = 1\n[links\nb = 1\n", 2, "not valid TOML"},
		{"a = [1]\n\na = [2]\n", 3, `"a" is already defined on line 1`},
		{"[a]\nx = 1\n[a]\n", 3, `"a" is already defined on line 1`},
		{"[a]\n[[a]]\n", 2, `"a" is already defined on line 1`},
		{"\na = " + strings.Repeat("[", 1e6), 2, "nested more than 16 deep"},
		{"\na = " + strings.Repeat("{a=", 1e5), 2, "nested more than 16 deep"},
		{"\n" + strings.Repeat("a.", 1e5) + "a = 1", 2, "nested more than 16 deep"},
		{"[" + strings.Repeat("a", 1e5) + "]", 1, "longer than 200 bytes"},
	} {
		if _, err := Parse(c.text); err == nil || err.Line != c.line || !strings.Contains(err.Message, c.want) {
			t.Errorf("%.40q: got %v, want %q on line %d", c.text, err, c.want, c.line)
		}
	}
}

func TestParseValue(t *testing.T) {
	for text, want := range map[string]string{
		"1e4":                    "@1=1e4",
		".5":                     "@1=5e-01",
		"spi":                    `@1="spi"`,
		`'1'`:                    `@1="1"`,
		"[spi, 'a,b', true]":     `/0@1="spi" /1@1="a,b" /2@1=true`,
		`[my #1.csv,dir\b.csv]`:  `/0@1="my #1.csv" /1@1="dir\\b.csv"`,
		"{from=1,scale=log}":     `/from@1=1 /scale@1="log"`,
		"[[links.p, radio.xi]] ": `/0/0@1="links.p" /0/1@1="radio.xi"`,
	} {
		n, err := ParseValue(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := strings.Join(leaves(n, ""), " "); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	for _, text := range []string{"", "[1", "1,2", "a=b"} {
		if n, err := ParseValue(text); err == nil {
			t.Errorf("%q was read as %v", text, n)
		}
	}
}

// The outline must follow whatever the library reads. It is stricter only about
// its limits and about keys that are defined twice.
func FuzzParse(f *testing.F) {
	f.Add(sample)
	f.Add("a = {b.c = [[1], []], d = ''''x'''''}\n[[e.f]]\n[e]\n")
	f.Fuzz(func(t *testing.T, text string) {
		if n, err := ParseValue(text); (n == nil) == (err == nil) {
			t.Errorf("ParseValue gives %v and %v", n, err)
		}
		_, err := Parse(text)
		if err == nil || strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff") {
			return
		}
		if strings.HasPrefix(err.Message, "this is not valid TOML") {
			if _, libraryErr := toml.Decode(text, new(map[string]any)); libraryErr == nil {
				t.Errorf("valid TOML was refused: %v", err)
			}
		}
	})
}
