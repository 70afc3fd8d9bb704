package analyze

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"github.com/fiedler/fiedler/internal/setting"
)

const (
	pageWidth  = 80
	labelWidth = 32
	indent     = "  "
)

// A page lays out text for a terminal. It takes only printable text.
type page struct{ strings.Builder }

func (p *page) heading(text string) {
	if p.Len() > 0 {
		p.WriteString("\n")
	}
	p.WriteString(text + "\n")
}

func (p *page) say(format string, a ...any) { p.wrap(indent, indent, fmt.Sprintf(format, a...)) }

func (p *page) bullet(text string) { p.wrap(indent+"- ", indent+"  ", text) }

// wrap starts the first line with first, and the others with rest.
func (p *page) wrap(first, rest, text string) {
	words := strings.Split(text, " ")
	line := first + words[0]
	for _, word := range words[1:] {
		if uniseg.StringWidth(line+" "+word) > pageWidth {
			p.WriteString(line + "\n")
			line = rest + word
		} else {
			line += " " + word
		}
	}
	p.WriteString(line + "\n")
}

// table aligns the cells by their width on screen, which text/tabwriter gets
// wrong for wide and combining characters.
func (p *page) table(margin string, rows [][]string) {
	var widths []int
	for _, row := range rows {
		for k, cell := range row {
			if k == len(widths) {
				widths = append(widths, 0)
			}
			widths[k] = max(widths[k], uniseg.StringWidth(cell))
		}
	}
	for _, row := range rows {
		line := margin
		for k, cell := range row {
			line += cell + strings.Repeat(" ", widths[k]-uniseg.StringWidth(cell)+2)
		}
		p.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

// printable spells out what a terminal would obey or hide: controls, escapes
// and marks that turn the direction of the text.
func printable(text string) string {
	var b strings.Builder
	for _, c := range text {
		if unicode.IsGraphic(c) {
			b.WriteRune(c)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		}
	}
	return b.String()
}

// label returns a name in printable form. A long one keeps both ends, since
// addresses often differ only in their last characters.
func label(name string) string {
	letters := []rune(printable(name))
	if len(letters) <= labelWidth {
		return string(letters)
	}
	return string(letters[:labelWidth/2-1]) + "…" + string(letters[len(letters)-labelWidth/2:])
}

// precise and short write x with six and four significant digits.
func precise(x float64) string { return significant(x, 6) }
func short(x float64) string   { return significant(x, 4) }

func significant(x float64, digits int) string {
	return setting.Plain(rounded(x, digits))
}

func rounded(x float64, digits int) float64 {
	y, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	if err != nil {
		return x // rounding would overflow
	}
	return y
}

// atLeast is precise, but rounds up: a power or a radius that is copied from
// the summary must still reach the link that it was chosen for.
func atLeast(x float64) string {
	x = rounded(x, 14) // so that 7.300000000000001 stays 7.3
	if y := rounded(x, 6); y < x {
		x = y + math.Pow10(int(math.Floor(math.Log10(x)))-5)
	}
	return precise(x)
}
