package config

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fiedler/fiedler/internal/config/document"
	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/setting"
)

// convert returns n as a value of k. An error gives the cause and the remedy.
func convert(k *setting.Key, n *document.Node) (setting.Value, error) {
	if k.Table != nil {
		return toEntry(k, n)
	}
	switch k.Type {
	case setting.Words:
		return toWords(k, n)
	case setting.Table:
		return setting.Value{}, fmt.Errorf("is a table; name one of its entries, as in %s.gain", k.Name)
	case setting.Float, setting.Int:
		x, err := toNumber(n)
		if err != nil {
			return setting.Value{}, err
		}
		return inRange(k, x)
	case setting.Bool:
		if n.Kind != document.Bool {
			return setting.Value{}, fmt.Errorf("%s is neither true nor false; write one of them, without quotes", n)
		}
		return setting.Flag(n.Number != 0), nil
	case setting.Choice:
		choice, err := toChoice(n, k.Choices)
		return setting.Word(choice), err
	default:
		text, err := toText(k, n)
		return setting.Word(text), err
	}
}

func toNumber(n *document.Node) (float64, error) {
	switch {
	case n.Kind == document.Text:
		if x, err := strconv.ParseFloat(strings.TrimSpace(n.Text), 64); err == nil && finite(x) {
			return 0, fmt.Errorf("%s is text; write the number without quotes", n)
		}
		fallthrough
	case n.Kind != document.Number:
		return 0, fmt.Errorf("%s is not a number; write one such as 2, 0.5 or 1e-3", n)
	case !finite(n.Number):
		return 0, fmt.Errorf("%s is not a finite number; write one such as 2, 0.5 or 1e-3", n)
	case n.Rounded:
		return 0, fmt.Errorf("%s has too many digits to be kept exactly; use at most %d", n, int64(1)<<53)
	}
	return n.Number, nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func inRange(k *setting.Key, x float64) (setting.Value, error) {
	if x == 0 {
		x = 0 // -0 would print differently
	}
	allowed := k.Range
	if k.Type == setting.Int {
		allowed.Min, allowed.Max = max(allowed.Min, -1<<53), min(allowed.Max, 1<<53)
	}
	switch {
	case !allowed.Contains(x):
		hint := ""
		if allowed.Max == 1 && x >= 5 && x <= 100 && k.Type == setting.Float {
			hint = fmt.Sprintf(" (for %s%%, write %s)", setting.Plain(x), setting.Plain(round(x/100)))
		}
		return setting.Value{}, fmt.Errorf("%s is out of range; it must be %s%s", setting.Plain(x), allowed, hint)
	case k.Type == setting.Int && x != math.Trunc(x):
		return setting.Value{}, fmt.Errorf("%s is not a whole number; round it", setting.Plain(x))
	}
	return setting.Number(x), nil
}

func toChoice(n *document.Node, choices []string) (string, error) {
	word := strings.TrimSpace(n.Text)
	if n.Kind == document.Bool && slices.Contains(choices, "yes") {
		word = map[string]string{"true": "yes", "false": "no"}[word]
	}
	for _, choice := range choices {
		if strings.EqualFold(word, choice) {
			return choice, nil
		}
	}
	return "", fmt.Errorf("%s is not a choice; %s", n, setting.Advice(word, choices))
}

func toWords(k *setting.Key, n *document.Node) (setting.Value, error) {
	if n.Kind != document.List && k.Program {
		example := setting.WordList(strings.Fields(n.Text)...)
		return setting.Value{}, fmt.Errorf("%s is not a list; write each word in quotes of its own, as in %s", n, k.Literal(example))
	}
	var words []string
	for _, item := range itemsOf(n) {
		word, err := item.Text, error(nil)
		switch {
		case k.Choices != nil:
			word, err = toChoice(item, k.Choices)
		case item.Kind != document.Bool:
			word, err = toText(&setting.Key{Type: setting.Text}, item)
		}
		if err != nil {
			return setting.Value{}, err
		}
		words = append(words, word)
	}
	if k.Program && (len(words) == 0 || words[0] == "") {
		return setting.Value{}, errors.New(`names no program; begin the list with one, as in ["python3", "mine.py"]`)
	}
	return setting.WordList(words...), nil
}

func toText(k *setting.Key, n *document.Node) (string, error) {
	if n.Kind != document.Text && n.Kind != document.Number { // a node may be named 7
		return "", fmt.Errorf("%s is not text; write text in quotes", n)
	}
	if length := utf8.RuneCountInString(n.Text); length > maxText {
		return "", fmt.Errorf("the text has %d characters, and the limit is %d; shorten it", length, maxText)
	}
	if hasStrayEscape(n.Text, k.Type == setting.Path) {
		return "", errors.New(`the text holds a control character, which is what a backslash makes between double quotes; use single quotes, as in '$\bar{L}$' or 'data\new.csv'`)
	}
	if k.Type == setting.Path && strings.TrimSpace(n.Text) == "" {
		return "", errors.New("the file name is empty; give one, or remove the key")
	}
	if i := slices.Index(readerKeys(), k); i >= 0 {
		return n.Text, netfile.Settings[i].Set(new(netfile.Options), n.Text)
	}
	return n.Text, nil
}

// hasStrayEscape finds what "\bar", "\times" or "\nu" become in double quotes.
// Prose may have line ends, and a tab that indents a line.
func hasStrayEscape(text string, isPath bool) bool {
	inMaths, indent := false, false
	for i, c := range text {
		switch {
		case c == '$' && !strings.HasSuffix(text[:i], `\`):
			inMaths = !inMaths && strings.Contains(text[i+1:], "$")
		case (c == '\n' || c == '\t' && indent) && !inMaths && !isPath:
		case unicode.IsControl(c) && c < unicode.MaxASCII:
			return true
		}
		indent = c == '\n' || c == '\t' || i == 0 && c == ' '
	}
	return false
}

// round keeps 12 significant digits, which removes the noise of arithmetic.
func round(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64) // cannot fail
	return rounded
}
