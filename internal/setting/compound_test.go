package setting

import (
	"slices"
	"testing"
)

func TestWordsComeBackAsTheyWere(t *testing.T) {
	seen := map[Value]bool{}
	for _, words := range [][]string{
		nil, {""}, {"", ""}, {"a b"}, {"a", "b"}, {`"a`, `b"`}, {`'a'`, "`b`"}, {`C:\new\x.py`, "λ₂", "\t"},
	} {
		v := WordList(words...)
		if !slices.Equal(v.Words(), words) || seen[v] {
			t.Errorf("%q is stored as %q, and comes back as %q", words, v.Text, v.Words())
		}
		seen[v] = true
	}
}

func TestAnOpenTableIsAJSONObject(t *testing.T) {
	k := &Key{Name: "a.params", Type: Table}
	v := Values{"a.params.n": Number(1e6), "a.params.fast": {Type: Bool}, "a.params.Mode": {Type: Text}, "a.paramsx": Number(1)}
	if got, want := v.Text(k), `{"Mode":"","fast":false,"n":1000000}`; got != want || !v.Has(k) {
		t.Errorf("got %s, want %s", got, want)
	}
	if none := (Values{}); none.Has(k) || none.Text(k) != "{}" {
		t.Errorf("an empty table is %s", none.Text(k))
	}
}
