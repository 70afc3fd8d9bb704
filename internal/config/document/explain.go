package document

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"
)

const generalRemedy = "write key = value, with text in quotes and lists in [brackets]"

// remedies are tried in order on the line of a syntax error.
var remedies = []struct {
	pattern *regexp.Regexp
	remedy  string
}{
	{regexp.MustCompile("^\\s*```"), "remove the lines of backticks, which belong to the page that this was copied from"},
	{regexp.MustCompile(`^[^#"']*[\x{a0}\x{2000}-\x{200b}\x{202f}\x{3000}]`), "the line has a special space, as text from a web page does; type it again"},
	{regexp.MustCompile(`^[^=#"']*\p{Greek}`), "spell a key in Latin letters, as in gamma"},
	{regexp.MustCompile(`"[^"]*\\`), `put text that has a backslash in single quotes, as in '$\lambda_2$' or 'C:\data\links.csv'`},
	{regexp.MustCompile(`^[^#"']*(\d\s*(\^|\*\*)\s*-?\d|=\s*[1-9]\d*([, ]\d00)+\s*(#|$))`), "write the number as in 10000, 10_000 or 1e4"},
	{regexp.MustCompile(`^[^#"']*−`), "write a minus sign as a hyphen (-)"},
	{regexp.MustCompile(`=\s*[\d.]+\s*(:|\.\.|,.*,|, )`), "write a list, as in [0.5, 1], or a range, as in { from = 0.1, to = 1, step = 0.1 }"},
	{regexp.MustCompile(`^[^#]*[“”‘’]`), `use straight quotes (") in place of curly ones`},
	{regexp.MustCompile(`=\s*-?\d+,\d+\s*(#|$)`), "write a decimal point, as in 0.8, and put a list in [brackets]"},
	{regexp.MustCompile(`[=\[,]\s*-?(\.\d|\d+\.(\D|$))`), "write a digit on both sides of the point, as in 0.5"},
	{regexp.MustCompile(`=\s*[\d.]+\s*[%\pL]+²?\s*(#|$)`), "write the number alone, without a unit or a percent sign"},
	{regexp.MustCompile(`=\s*(True|TRUE|False|FALSE)\b`), "write true or false in lower case"},
	{regexp.MustCompile(`=\s*\[?\s*[\pL./]`), `put text in quotes, as in method = "spi"`},
}

func explain(err error, text string) *Error {
	var syntax toml.ParseError
	if !errors.As(err, &syntax) {
		return &Error{Message: err.Error()}
	}
	// The library's own line is one too far when it trips over a line end.
	start := max(0, min(syntax.Position.Start, len(text)-1))
	number := 1 + strings.Count(text[:start], "\n")
	line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:start], '\n')+1:], "\n")
	remedy := generalRemedy
	for _, r := range remedies {
		if r.pattern.MatchString(line) {
			remedy = r.remedy
			break
		}
	}
	cause := strings.Join(strings.Fields(strings.TrimSuffix(syntax.Message, ".")), " ")
	return &Error{number, fmt.Sprintf("this is not valid TOML (%.200s); %s", cause, remedy)}
}
