package netfile

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"unicode/utf8"

	"github.com/fiedler/fiedler/internal/textenc"
)

// limits keep a wrong or hostile file from exhausting the memory.
type limits struct {
	bytes int // of the file, and again after decompression
	nodes int
	rows  int // links before merging
}

var defaultLimits = limits{bytes: 1 << 30, nodes: 10_000_000, rows: 50_000_000}

// maxLayers allows for a file that a download compressed a second time.
const maxLayers = 2

var (
	bzip2Magic  = regexp.MustCompile(`\ABZh[1-9]1AY&SY`)
	xmlEncoding = regexp.MustCompile(`\A\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']`)
)

// load sets in.text or in.book from r, and returns the hash of r's bytes.
func (in *input) load(r io.Reader) (sum string, err error) {
	data, err := in.readAll(r, fileSize(r), "the file")
	if err != nil {
		return "", err
	}
	sum = fmt.Sprintf("%x", sha256.Sum256(data))
	for range maxLayers {
		if data, err = in.decompress(data); err != nil {
			return "", err
		}
	}
	if isWorkbook(data) {
		return sum, in.loadWorkbook(data)
	}
	if err := refuseForeign(foreignFiles, data); err != nil {
		return "", err
	}
	if err := in.decode(data); err != nil {
		return "", err
	}
	if len(bytes.TrimSpace(in.text)) == 0 {
		return "", refuse(0, "the file is empty", "check that the export is complete")
	}
	return sum, nil
}

func (in *input) tooLarge(what string) error {
	return refuse(0, fmt.Sprintf("%s is larger than the limit of %d MiB", what, in.limits.bytes>>20),
		"keep only the columns and the part of the network that you need")
}

func unreadable(what string, err error) error {
	return &Error{Cause: "cannot read " + what + ": " + withoutPath(err), Remedy: "give a complete, readable file", err: err}
}

// readAll reads r, whose size is 0 if it is not known.
func (in *input) readAll(r io.Reader, size int64, what string) (data []byte, err error) {
	limited := io.LimitReader(r, int64(in.limits.bytes)+1)
	switch {
	case size > int64(in.limits.bytes):
		return nil, in.tooLarge(what)
	case size > 0:
		prepareHeap(int(size))
		buf := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		_, err = buf.ReadFrom(limited)
		data = buf.Bytes()
	default:
		data, err = io.ReadAll(limited)
		prepareHeap(len(data))
	}
	if err != nil {
		return nil, unreadable(what, err)
	}
	if len(data) > in.limits.bytes {
		return nil, in.tooLarge(what)
	}
	return data, nil
}

// fileSize returns 0 for a stream.
func fileSize(r io.Reader) int64 {
	if b, ok := r.(*bytes.Reader); ok {
		return int64(b.Len())
	}
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func (in *input) decompress(data []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return in.expand("gzip", func() (io.Reader, error) { return gzip.NewReader(bytes.NewReader(data)) })
	case bzip2Magic.Match(head(data)):
		return in.expand("bzip2", func() (io.Reader, error) { return bzip2.NewReader(bytes.NewReader(data)), nil })
	}
	return data, nil
}

// expandAtOnce is the most content that is kept before its size is known.
const expandAtOnce = 16 << 20

// expand measures large content before it keeps any, so that a small file which
// expands past the limit is refused in little memory.
func (in *input) expand(packing string, open func() (io.Reader, error)) ([]byte, error) {
	in.packing = append(in.packing, packing)
	what := "the content of the " + packing + " file"
	r, err := open()
	if err != nil {
		return nil, unreadable(what, err)
	}
	start, err := io.ReadAll(io.LimitReader(r, int64(min(expandAtOnce, in.limits.bytes))))
	if err != nil {
		return nil, unreadable(what, err)
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(r, int64(in.limits.bytes-len(start))+1))
	if err == nil && rest == 0 {
		prepareHeap(len(start))
		return start, nil
	} else if err == nil {
		r, err = open()
	}
	if err != nil {
		return nil, unreadable(what, err)
	}
	return in.readAll(r, int64(len(start))+rest, what)
}

func (in *input) decode(data []byte) error {
	name := in.Encoding
	text, found, err := textenc.Decode(data)
	if m := xmlEncoding.FindSubmatch(head(data)); m != nil && name == "" && found == textenc.Fallback &&
		textenc.Known(string(m[1])) && !bytes.HasPrefix(bytes.ToLower(m[1]), []byte("utf")) {
		name = string(m[1])
	}
	if name != "" {
		text, found, err = textenc.DecodeAs(data, name)
	}
	switch {
	case errors.Is(err, textenc.ErrBinary):
		return refuse(0, "the file holds binary data or NUL characters, not text", exportEdges)
	case err != nil:
		return refuse(0, err.Error(), "save the file as UTF-8, or name its encoding with "+in.spell("encoding", "NAME"))
	case found == textenc.Fallback:
		if line := notWestern(text); line > 0 {
			return refuse(line, "the file is not UTF-8, and this line is not in a Western European code page either",
				"save the file as UTF-8, or name its encoding, such as "+in.either("encoding", "windows-1251", "gbk", "shift_jis", "windows-1252"))
		}
		in.notef("the file is not UTF-8, so it was read as %s; if names look wrong, give %s", found, in.spell("encoding", "NAME"))
	}
	if found != textenc.UTF8 {
		in.packing = append(in.packing, found)
	}
	in.text = unfence(text)
	return nil
}

// notWestern returns the first line, comments aside, with more letters outside
// ASCII in a row than a Western word has; or 0.
func notWestern(text []byte) int {
	number := 0
	for line := range bytes.Lines(text) {
		number++
		run := 0
		for _, c := range string(line) {
			if run++; c < utf8.RuneSelf {
				run = 0
			}
			if run > 3 && line[0] != '#' && line[0] != '%' {
				return number
			}
		}
	}
	return 0
}

// unfence removes the Markdown code fence around pasted text, but keeps the
// line numbers.
func unfence(text []byte) []byte {
	fence, end := []byte("```"), bytes.IndexByte(text, '\n')
	if !bytes.HasPrefix(text, fence) || end < 0 {
		return text
	}
	return bytes.TrimSuffix(bytes.TrimRight(text[end:], " \n"), fence)
}

// head returns the part of a file that its format is recognised by.
func head(data []byte) []byte { return data[:min(len(data), 4096)] }

func (in *input) tooManyNodes(line int) error {
	return refuse(line, fmt.Sprintf("the network has more than the limit of %d nodes", in.limits.nodes), "analyze a part of it")
}

func (in *input) tooManyLinks(line int) error {
	return refuse(line, fmt.Sprintf("the file has more than the limit of %d links", in.limits.rows), "analyze a part of the network")
}
