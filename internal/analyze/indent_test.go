package analyze

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

func TestIndentsAsTheLibraryDoes(t *testing.T) {
	const compact = `{"a":[],"b":{},"c":[[1,-2e-7],[{"d":null}],[]],"e\"{[,:":"\\","f":"§λ\\\"]}` + "\x7f\u0080\u009f\u00a0\"}\n"
	var got, indented bytes.Buffer
	if err := json.Indent(&indented, []byte(compact), "", "  "); err != nil {
		t.Fatal(err)
	}
	want := strings.NewReplacer("\x7f", `\u007f`, "\u0080", `\u0080`, "\u009f", `\u009f`).Replace(indented.String())
	if err := writeIndented(&got, []byte(compact)); err != nil || got.String() != want {
		t.Errorf("got %v and\n%s\nwant\n%s", err, &got, want)
	}
}
