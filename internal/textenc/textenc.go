// Package textenc turns the bytes of a text file into UTF-8 with LF line ends,
// so that no parser has to know how an editor or a spreadsheet saved the file.
package textenc

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The encodings that Decode reports for text made of single bytes.
const (
	UTF8 = "UTF-8"
	// Fallback is assumed for text that is not valid UTF-8. It is a guess: no
	// byte tells one code page from another.
	Fallback = "Windows-1252"
)

// ErrBinary reports data that is not text in any encoding that Decode detects.
var ErrBinary = errors.New("the file holds binary data, not text")

const bom = "\xef\xbb\xbf"

// A wide encoding spends two or four bytes on each ASCII character.
type wide struct {
	name  string
	mark  string
	low   int // which byte of a code unit holds an ASCII character
	codec encoding.Encoding
}

// UTF-32 comes first, because its little-endian mark starts with UTF-16's.
var wides = []wide{
	{"UTF-32LE", "\xff\xfe\x00\x00", 0, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"UTF-32BE", "\x00\x00\xfe\xff", 3, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"UTF-16LE", "\xff\xfe", 0, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"UTF-16BE", "\xfe\xff", 1, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// Decode returns data as UTF-8 with LF line ends and no byte-order mark, and
// names the encoding that it found: UTF-16 or UTF-32 with or without a mark,
// UTF-8, or else Windows-1252. It never changes data, but text may share its
// memory.
func Decode(data []byte) (text []byte, encoding string, err error) {
	if w, ok := detectWide(data); ok {
		if len(data)%len(w.mark) != 0 {
			return nil, "", fmt.Errorf("the %s text ends in the middle of a character", w.name)
		}
		return convert(data, w.codec, w.name)
	}
	if utf8.Valid(data) {
		return finish(data, UTF8)
	}
	return finish(repair(data))
}

// DecodeAs is Decode for a known encoding, given by any of its usual names,
// such as "latin1", "windows-1251" or "shift_jis". Unicode that says what it is
// with a byte-order mark is read as that.
func DecodeAs(data []byte, name string) (text []byte, encoding string, err error) {
	codec, name, err := lookup(name)
	if err != nil {
		return nil, "", err
	}
	if _, ok := detectWide(data); ok || bytes.HasPrefix(data, []byte(bom)) {
		return Decode(data)
	}
	return convert(data, codec, name)
}

// Known reports whether DecodeAs knows an encoding of that name.
func Known(name string) bool {
	_, _, err := lookup(name)
	return err == nil
}

// windowsNames are the usual names that the web's index of encodings lacks.
var windowsNames = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "macroman": "macintosh",
}

func lookup(name string) (encoding.Encoding, string, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	for _, w := range wides {
		if strings.EqualFold(name, w.name) {
			return w.codec, w.name, nil
		}
	}
	for _, spelling := range []string{windowsNames[name], name, strings.ReplaceAll(name, "-", ""), strings.ReplaceAll(name, "_", "-")} {
		if codec, err := htmlindex.Get(spelling); err == nil && codec != encoding.Replacement {
			return codec, name, nil
		}
	}
	return nil, "", fmt.Errorf("unknown encoding %q", name)
}

// detectWide goes by the mark, or else by where the zero bytes stand: even in
// another script, the digits, separators and line ends of a data file are ASCII.
func detectWide(data []byte) (wide, bool) {
	for _, w := range wides {
		if bytes.HasPrefix(data, []byte(w.mark)) {
			return w, true
		}
	}
	head := data[:min(len(data), 4096)]
	for _, w := range wides {
		size, ascii := len(w.mark), 0
		for i := 0; i+size <= len(head); i += size {
			unit := head[i : i+size]
			if c := unit[w.low]; c < utf8.RuneSelf && !isControl(c) && bytes.Count(unit, []byte{0}) == size-1 {
				ascii++
			}
		}
		if ascii > 0 && 4*ascii*size >= len(head) {
			return w, true
		}
	}
	return wide{}, false
}

// repair reads what is not UTF-8 as Windows-1252. A line that is valid, or has
// more characters of UTF-8 than stray bytes, keeps those: a file that two
// programs wrote parts of still spells a name one way.
func repair(data []byte) ([]byte, string) {
	text := make([]byte, 0, len(data)+len(data)/8)
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte(bom))) {
		keep := mostlyUTF8(line)
		for len(line) > 0 {
			c, size := utf8.DecodeRune(line)
			if size == 1 || !keep {
				if c, size = charmap.Windows1252.DecodeByte(line[0]), 1; c == utf8.RuneError {
					c = rune(line[0]) // one of five unassigned bytes, which must stay distinct
				}
			}
			text, line = utf8.AppendRune(text, c), line[size:]
		}
	}
	return text, Fallback
}

func mostlyUTF8(line []byte) bool {
	balance := 0
	for _, c := range string(line) {
		if c == utf8.RuneError {
			balance--
		} else if c >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}

func convert(data []byte, codec encoding.Encoding, name string) ([]byte, string, error) {
	text, err := codec.NewDecoder().Bytes(data)
	if err != nil {
		return nil, "", fmt.Errorf("decoding %s: %w", name, err)
	}
	// The decoders put U+FFFD for what they cannot read, which could merge two names.
	if i := bytes.IndexRune(text, utf8.RuneError); i >= 0 {
		return nil, "", fmt.Errorf("line %d is not valid %s", 1+bytes.Count(text[:i], []byte("\n")), name)
	}
	return finish(text, name)
}

func finish(text []byte, name string) ([]byte, string, error) {
	text = bytes.TrimLeft(text, "\ufeff")
	text = bytes.TrimSuffix(text, []byte("\x1a")) // the end-of-file mark of DOS
	if isBinary(text) {
		return nil, "", ErrBinary
	}
	return unixLines(text), name, nil
}

func isBinary(text []byte) bool {
	head, controls := text[:min(len(text), 4096)], 0
	for _, c := range head {
		if isControl(c) {
			controls++
		}
	}
	return 20*controls > len(head) || bytes.IndexByte(text, 0) >= 0
}

func isControl(c byte) bool { return c < ' ' && (c < '\t' || c > '\r') }

// unixLines turns CRLF and CR into LF. CR CR LF, which comes from translating a
// file twice, is one line end too.
func unixLines(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	out := make([]byte, 0, len(text))
	for {
		line, rest, found := bytes.Cut(text, []byte("\r"))
		out = append(out, line...)
		if !found {
			return out
		}
		if !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")) {
			out = append(out, '\n')
		}
		text = rest
	}
}
