package document

import (
	"regexp"
	"strconv"
	"strings"
)

var word = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'[^']*'|[^\s\[\]{},=](?:[^\[\]{},=]*[^\s\[\]{},=])?`)

// ParseValue reads one value from a command line, where the shell has probably
// eaten the quotes: any word that is not a number or a Boolean is text.
func ParseValue(text string) (*Node, *Error) {
	quoted := word.ReplaceAllStringFunc(text, func(w string) string {
		if w[0] == '"' || w[0] == '\'' {
			return w
		}
		if root, err := Parse("v = " + w); err == nil && root.Items[0].Kind != Date && root.Items[0].Text == w {
			return w
		}
		if x, err := strconv.ParseFloat(w, 64); err == nil && strings.Contains(w, ".") { // such as .5
			return strconv.FormatFloat(x, 'e', -1, 64)
		}
		return strconv.Quote(w)
	})
	root, err := Parse("v = " + quoted)
	if err != nil || len(root.Items) != 1 {
		return nil, &Error{Message: "the value cannot be read; write a number, a word, a [list] or a {range}"}
	}
	return root.Items[0], nil
}
