package netfile

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text)) // a Buffer does not fail
	_ = w.Close()
	return b.String()
}

func TestPacking(t *testing.T) {
	const text = "a b 0.5\nb c 0.25\n"
	bzipped, _ := hex.DecodeString("425a68393141592653596a3b2444000006d9000010400152003800200021a680f50832623100f96ae194df8bb9229c2848351d922200")
	checkReadings(t, []reading{
		{"gzip", "", gzipped(text), abc, "gzip"},
		{"gzip twice", "", gzipped(gzipped(text)), abc, "gzip; gzip"},
		{"joined gzip files", "", gzipped(text[:8]) + gzipped(text[8:]), abc, ""},
		{"bzip2", "", string(bzipped), abc, "bzip2"},
		{"UTF-16", "", "\xff\xfea\x00\t\x00b\x00\r\x00\n\x00", "a-b", "UTF-16LE"},
		{"Windows-1252", "", "Zo\xeb b\n", "Zoë-b", "--encoding NAME"},
		{"named encoding", "--encoding windows-1251", "\xc0 \xc1\n", "А-Б", "windows-1251"},
	})
	checkRefusals(t, []refusal{
		{"gzip cut short", "", gzipped(text)[:20], 0, "gzip"},
		{"gzip thrice", "", gzipped(gzipped(gzipped(text))), 0, "more than twice"},
		{"Cyrillic code page", "", "a b\n\xcc\xee\xf1\xea\xe2\xe0 b\n", 2, "--encoding windows-1251"},
		{"wrong encoding", "--encoding utf-8", "a b\nZo\xeb b\n", 0, "line 2 is not valid"},
	})
}

// Two departures that only show far below the rows that the layout is judged by.
func TestLateRows(t *testing.T) {
	checkReadings(t, []reading{{"spaces among tabs", "", strings.Repeat("1\t2\n", 400) + "2 3\n", "1-2 2-3", ""}})
	checkRefusals(t, []refusal{
		{"a value for a node", "", strings.Repeat("1 2\n", 400) + "2 0.5\n", 401, "name a node"},
		{"a third column", "", strings.Repeat("1 2\n", 400) + "2 3 0.5\n", 401, "3 columns"},
	})
}

func TestContentTooLargeToKeepAtOnce(t *testing.T) {
	comments := strings.Repeat(gzipped("#"+strings.Repeat(" ", 1<<20)+"\n"), expandAtOnce>>20)
	checkReadings(t, []reading{{"gzip", "", gzipped("a b 0.5\n") + comments + gzipped("b c 0.25\n"), abc, ""}})
}

func TestLimits(t *testing.T) {
	small := limits{bytes: 1 << 20, nodes: 3, rows: 5}
	long := strings.Repeat("1 2\n", 1<<19)
	for text, want := range map[string]string{
		long:                         "the file is larger than the limit of 1 MiB",
		gzipped(long):                "the gzip file is larger than the limit of 1 MiB",
		"1 2\n3 4\n":                 "limit of 3 nodes",
		"x,y\n1,1\n1,2\n1,3\n1,4":    "limit of 3 nodes",
		"graph { {a b} -- {a b c} }": "limit of 5 links",
		"graph [" + strings.Repeat(" node [ id 1 ]", 4) + "]": "limit of 3 nodes",
		long[:24]:                           "limit of 5 links",
		strings.Repeat("1,", 100_001) + "1": "more than 100000 columns",
	} {
		in := &input{limits: small}
		if _, err := in.read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestReadFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "links.xlsx") // the content counts, not the name
	if _, err := ReadFile(path, Options{}); !errors.Is(err, fs.ErrNotExist) || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := ReadFile(dir, Options{}); err == nil || !strings.Contains(err.Error(), "cannot read") {
		t.Errorf("a folder gives %v", err)
	}
	if err := os.WriteFile(path, []byte("a b\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const sum = "4ae1198f28938d4a755c7a46a662f0f5729aca3cb714cae4e37d60b84c4ee9cc" // from sha256sum
	if n, err := ReadFile(path, Options{}); err != nil || n.SHA256 != sum || n.Format != "edges" {
		t.Errorf("got %+v, %v", n, err)
	}
}

func TestSettings(t *testing.T) {
	var o Options
	for _, s := range Settings {
		value := "latin1"
		if s.Choices != nil {
			value = s.Choices[0]
			if err := s.Set(&o, "sideways"); err == nil || !strings.Contains(err.Error(), value) {
				t.Errorf("%s: a wrong choice gives %v", s.Name, err)
			}
		}
		if s.Get(o) != "" {
			t.Errorf("%s shares its field with another setting", s.Name)
		}
		if err := s.Set(&o, strings.ToUpper(value)); err != nil || !strings.EqualFold(s.Get(o), value) {
			t.Errorf("%s: got %q, %v", s.Name, s.Get(o), err)
		}
	}
	if _, err := Read(strings.NewReader("a b"), "f", Options{Combine: "sum"}); err == nil {
		t.Error("Read accepts a choice that does not exist")
	}
}
