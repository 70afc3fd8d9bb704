package analyze

import (
	"bufio"
	"fmt"
	"io"
)

// writeIndented writes the compact output of encoding/json as json.Indent would
// with two spaces. It checks nothing, which makes it several times as fast. It
// also escapes DEL and the C1 controls, because terminals obey those.
func writeIndented(w io.Writer, compact []byte) error {
	out := bufio.NewWriterSize(w, 1<<16) // which keeps the first error for Flush
	margin, space, written := []byte{'\n'}, []byte{' '}, 0
	replace := func(from, to int, text []byte) {
		_, _ = out.Write(compact[written:from])
		_, _ = out.Write(text)
		written = to
	}
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; c {
		case '"':
			for i++; compact[i] != '"'; i++ {
				switch c := compact[i]; {
				case c == '\\':
					i++
				case c == 0x7f:
					replace(i, i+1, []byte(`\u007f`))
				case c == 0xc2 && compact[i+1] < 0xa0:
					replace(i, i+2, fmt.Appendf(nil, `\u%04x`, compact[i+1]))
				}
			}
		case '{', '[':
			if next := compact[i+1]; next == '}' || next == ']' {
				i++
				continue
			}
			margin = append(margin, "  "...)
			replace(i+1, i+1, margin)
		case ',':
			replace(i+1, i+1, margin)
		case ':':
			replace(i+1, i+1, space)
		case '}', ']':
			margin = margin[:len(margin)-2]
			replace(i, i, margin)
		}
	}
	replace(len(compact), len(compact), nil)
	return out.Flush()
}
