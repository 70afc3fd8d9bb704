package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// sniffLines is how many lines the dialect is judged by.
const sniffLines = 200

var (
	sepLine  = regexp.MustCompile(`(?i)\A"?sep=([,;|\t ])"?[,;\t]*\n`)
	enclosed = regexp.MustCompile(`"[^"]*"|\((?:[^()]|\([^()]*\))*\)`)
	hashtag  = regexp.MustCompile(`\A#[\pL\d_]+\z`)
)

// Declared returns the separator that a first line such as "sep=;" declares
// for Excel, and the length of that line; or else zeros.
func Declared(text []byte) (separator byte, length int) {
	if m := sepLine.FindSubmatch(text[:min(len(text), 1024)]); m != nil {
		return m[1][0], len(m[0])
	}
	return 0, 0
}

// Sniff finds the dialect of text. It detects the separator if that is 0.
func Sniff(text []byte, separator byte) Dialect {
	lines := firstLines(text)
	d := Dialect{Separator: separator, HashNames: true}
	if separator == 0 {
		d.Separator = sniffSeparator(lines)
		d.StraySpaces = d.Separator == '\t' && !slices.ContainsFunc(lines[len(lines)/2:], func(line []byte) bool { return bytes.Contains(line, []byte(" ")) })
	}
	d.HashNames = slices.ContainsFunc(lines, func(line []byte) bool {
		cells := Split(line, d)
		return len(cells) > 1 && hashtag.MatchString(cells[1])
	})
	return d
}

// firstLines returns the first lines that are not blank, frames or comments.
func firstLines(text []byte) (lines [][]byte) {
	size := 0
	for line := range bytes.Lines(text) {
		line = line[:min(len(line), 1<<16)]
		t := bytes.TrimSpace(line)
		if len(t) == 0 || isFrame(t) || t[0] == '%' || t[0] == '#' && bytes.Count(t, []byte("#")) == 1 || bytes.HasPrefix(t, []byte("# ")) {
			continue
		}
		lines = append(lines, line)
		if size += len(line); len(lines) == sniffLines || size > 1<<18 {
			break
		}
	}
	return lines
}

// sniffSeparator prefers the mark that splits the most lines most evenly.
// Blanks come last, because names and titles have spaces in them.
func sniffSeparator(lines [][]byte) byte {
	byBlanks := make([][]string, len(lines))
	splitByBlanks := 0
	lines = slices.Clone(lines)
	for k := range lines {
		line := enclosed.ReplaceAll(lines[k], []byte("0")) // what is in quotes or a tuple separates nothing
		lines[k] = line
		if byBlanks[k] = Split(line, Dialect{Separator: Blanks, HashNames: true}); len(byBlanks[k]) > 1 {
			splitByBlanks++
		}
	}
	best, bestScore := byte(Blanks), 0
	for _, separator := range []byte("\t;|,") {
		var widths []int
		likeBlanks := true
		for k, line := range lines {
			cells := Split(line, Dialect{Separator: separator, HashNames: true})
			if len(cells) > 1 && !onlyInNumbers(separator, cells, byBlanks[k]) {
				widths = append(widths, len(cells))
				likeBlanks = likeBlanks && slices.Equal(cells, byBlanks[k])
			}
		}
		if 2*len(widths) <= splitByBlanks && !splitsEnd(lines, separator, byBlanks) || likeBlanks && splitByBlanks > len(widths) {
			continue
		}
		if _, even := Mode(widths); len(widths)+even > bestScore {
			best, bestScore = separator, len(widths)+even
		}
	}
	return best
}

// splitsEnd reports whether separator splits the last two lines, as it does in
// a table that is shorter than the prose above it.
func splitsEnd(lines [][]byte, separator byte, byBlanks [][]string) bool {
	for k := len(lines) - 2; k < len(lines); k++ {
		if k < 0 {
			return false
		}
		cells := Split(lines[k], Dialect{Separator: separator, HashNames: true})
		if len(cells) < 2 || onlyInNumbers(separator, cells, byBlanks[k]) {
			return false
		}
	}
	return true
}

// onlyInNumbers recognises a line that is really split by blanks: its commas
// are decimal marks, as in "a b 0,5", or its tabs are mixed with spaces.
func onlyInNumbers(separator byte, cells, byBlanks []string) bool {
	switch separator {
	case ',':
		return len(byBlanks) > 1 && !slices.ContainsFunc(byBlanks, func(word string) bool {
			return strings.Contains(word, ",") && (!IsNumber(word) || word[0] == ',' || word[len(word)-1] == ',')
		})
	case '\t':
		spaced := strings.Contains(cells[0], " ") || strings.Contains(cells[1], " ") && !IsNumber(cells[1])
		return spaced && !slices.ContainsFunc(byBlanks, func(word string) bool { return !IsNumber(word) })
	}
	return false
}

// Mode returns the most frequent of values, the largest among equals, and how
// often it occurs.
func Mode(values []int) (mode, count int) {
	counts := map[int]int{}
	for _, v := range values {
		counts[v]++
		if n := counts[v]; n > count || n == count && v > mode {
			mode, count = v, n
		}
	}
	return mode, count
}
