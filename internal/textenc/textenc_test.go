package textenc

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for _, c := range []struct{ data, text, encoding string }{
		{"", "", UTF8},
		{"\xef\xbb\xbfZoë\n", "Zoë\n", UTF8},
		{"a\r\nb\rc\nd\r\r\ne\r\rf\x1a", "a\nb\nc\nd\ne\n\nf", UTF8},
		{"Zo\xeb \x80 \x81", "Zoë € \u0081", Fallback},
		{"Zo\xeb\nZoë\nZo\xeb Müller", "Zoë\nZoë\nZoë Müller", Fallback},
	} {
		text, encoding, err := Decode([]byte(c.data))
		if string(text) != c.text || encoding != c.encoding || err != nil {
			t.Errorf("Decode(%q) = %q, %s, %v; want %q, %s", c.data, text, encoding, err, c.text, c.encoding)
		}
	}
}

func TestDecodeWide(t *testing.T) {
	const want = "起点,终点\nZoë,😀,0.5\n"
	for _, w := range wides {
		body, err := w.codec.NewEncoder().String(strings.ReplaceAll(want, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		for _, data := range []string{body, w.mark + body} {
			if text, encoding, err := Decode([]byte(data)); string(text) != want || encoding != w.name || err != nil {
				t.Errorf("%s: got %q, %s, %v", w.name, text, encoding, err)
			}
			if _, _, err := Decode([]byte(data[:len(data)-1])); err == nil {
				t.Errorf("%s: half a character is accepted", w.name)
			}
		}
	}
}

func TestBinary(t *testing.T) {
	for _, data := range []string{"\x7fELF\x02\x01\x01\x00\x00\x00", "\x01\x02\x03text", strings.Repeat("text\n", 2000) + "\x00"} {
		if _, _, err := Decode([]byte(data)); !errors.Is(err, ErrBinary) {
			t.Errorf("Decode(%.20q) gives %v", data, err)
		}
	}
}

func TestDecodeAs(t *testing.T) {
	for _, c := range []struct{ name, data, text string }{
		{"CP1251", "\xc0\r\n", "А\n"},
		{"latin-1", "\xeb", "ë"},
		{"shift_jis", "\x95\x5c", "表"},
		{"cp932", "\x95\x5c", "表"},
		{"utf-16le", "\x77\x8d", "起"},
		{"gbk", "\xef\xbb\xbfë", "ë"}, // the mark knows better
	} {
		if text, _, err := DecodeAs([]byte(c.data), c.name); string(text) != c.text || err != nil {
			t.Errorf("DecodeAs(%q, %s) = %q, %v; want %q", c.data, c.name, text, err, c.text)
		}
	}
	if _, _, err := DecodeAs(nil, "runes"); err == nil || Known("runes") {
		t.Error("an unknown encoding is accepted")
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\n", "\xff\xfea\x00", "\x00\x00\xfe\xff\x00\x00\x00a", "Zo\xeb"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		before := bytes.Clone(data)
		text, _, err := Decode(data)
		if err == nil && (!utf8.Valid(text) || bytes.ContainsAny(text, "\r\x00")) || !bytes.Equal(data, before) {
			t.Errorf("Decode(%q) = %q", before, text)
		}
	})
}
