package netfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A wordSet holds words as fold writes them.
type wordSet map[string]bool

func words(list string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(list) {
		set[fold(word)] = true
	}
	return set
}

// fold keeps only the letters and digits of a name, in lower case and without
// accents.
func fold(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, norm.NFKD.String(name))
}

var wordPattern = regexp.MustCompile(`\p{Lu}?\p{Ll}+|[\p{Lu}\p{Lo}\p{Lm}]+|\d+`)

// wordsOf splits "meanRSSI_dB" or "Link quality (%)" into folded words. The
// whole name comes first.
func wordsOf(name string) []string {
	name = norm.NFKC.String(name[:min(len(name), 200)])
	found := []string{fold(name)}
	for _, word := range wordPattern.FindAllString(name, -1) {
		found = append(found, fold(word))
	}
	for _, word := range strings.FieldsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) }) {
		found = append(found, fold(word))
	}
	return found
}

// A role is what a column is for. Its text is what the columns setting calls it.
type role string

const (
	roleSource    role = "source"
	roleTarget    role = "target"
	roleValue     role = "value"
	roleNode      role = "node"
	roleX         role = "x"
	roleY         role = "y"
	roleZ         role = "z"
	roleLatitude  role = "latitude"
	roleLongitude role = "longitude"
)

var roleWords = []struct {
	role  role
	words wordSet
}{
	{roleSource, words(`source src from sender tx transmitter origin orig ego von quelle absender de origen origem origine
		fuente fonte emisor emissor émetteur da sorgente mittente van bron zender od źródło nadawca från källa kaynak
		источник от откуда отправитель 源 起点 源节点 来源 发送方 始点 送信元 출발 소스`)},
	{roleTarget, words(`target tgt trg dst dest destination to receiver recipient rx sink alter nach ziel empfänger vers
		cible récepteur destinataire destino objetivo alvo receptor hacia para destinazione destinatario ricevitore naar doel
		ontvanger do cel odbiorca till mål hedef цель куда получатель приёмник 目标 终点 目标节点 接收方 終点 宛先 도착 타겟`)},
	{roleX, words(`x east easting ost rechtswert`)},
	{roleY, words(`y north northing nord hochwert`)},
	{roleZ, words(`z height alt altitude elevation höhe altura hauteur`)},
	{roleLatitude, words(`lat latitude latitud breite breitengrad широта 纬度 緯度`)},
	{roleLongitude, words(`lon long lng longitude longitud längengrad долгота 经度 経度`)},
	{roleNode, words(`id node name label mac mote sensor device station site vertex address eui64 uid knoten nœud noeud nodo
		nom nombre nome узел имя 节点`)},
}

// fillers stand before or after the word that gives a column its role.
var fillers = strings.Fields(`node vertex id name mac address addr mote knoten nodo noeud coordinate koordinate coord
	position pos location loc gps degrees deg`)

// metresPer gives the units that a coordinate's name may end in.
var metresPer = map[string]float64{
	"m": 1, "metres": 1, "meters": 1, "meter": 1, "km": 1000, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048,
	"in": 0.0254, "inches": 0.0254, "yd": 0.9144, "yards": 0.9144, "mi": 1609.344, "miles": 1609.344,
}

// roleOf returns the role that a column's name gives it, or "".
func roleOf(name string) role {
	word := fold(name[:min(len(name), 200)])
	if unit := unitOf(name); unit != "" {
		word = strings.TrimSuffix(word, unit)
	}
	for {
		for _, r := range roleWords {
			if r.words[word] {
				return r.role
			}
		}
		shorter := withoutFiller(word)
		if shorter == word {
			return ""
		}
		word = shorter
	}
}

// mentions reports whether a word of name, as in "src_x", would give a role.
// Words as short as "de" mean too many things.
func mentions(name string, r role) bool {
	return slices.ContainsFunc(wordsOf(name), func(word string) bool { return len(word) > 2 && roleOf(word) == r })
}

func withoutFiller(word string) string {
	for _, cut := range []func(s, filler string) (string, bool){strings.CutSuffix, strings.CutPrefix} {
		for _, filler := range fillers {
			if rest, ok := cut(word, filler); ok {
				return rest
			}
		}
	}
	return word
}

// unitOf returns the unit of length in a name such as "x (km)", or "".
func unitOf(name string) string {
	parts := strings.FieldsFunc(strings.ToLower(name), func(c rune) bool { return !unicode.IsLetter(c) })
	if len(parts) > 1 && metresPer[parts[len(parts)-1]] > 0 {
		return parts[len(parts)-1]
	}
	return ""
}

var letterPairs = words(`uv ij ab v1v2 n1n2 id1id2 startend headtail parentchild`)

// isPair recognises two names that only mean the ends of a link when they
// stand together, such as u and v, gene1 and gene2, or "from bus" and "to bus".
func isPair(a, b string) bool {
	a, b = fold(a), fold(b)
	if a == "" || b == "" {
		return false
	}
	for _, last := range [][2]string{{"1", "2"}, {"a", "b"}, {"i", "j"}, {"u", "v"}} {
		if stem, ok := strings.CutSuffix(a, last[0]); ok && len(stem) > 2 && b == stem+last[1] {
			return true
		}
	}
	for _, first := range [][2]string{{"from", "to"}, {"source", "target"}, {"src", "dst"}} {
		if stem, ok := strings.CutPrefix(a, first[0]); ok && len(stem) > 2 && b == first[1]+stem && quantityOf(stem) == unknown {
			return true
		}
	}
	return letterPairs[a+b] || letterPairs[withoutFiller(a)+withoutFiller(b)]
}

// totalWords start the rows that a spreadsheet adds below the data.
var totalWords = words(`total totals grandtotal sum average mean summe gesamt gesamtergebnis mittelwert totale totaal somme
	suma итого всего 合计 总计 合計`)

// findName returns the index of want among names, by its exact spelling if
// that is there, or -1.
func findName(names []string, want string) int {
	if i := slices.Index(names, want); i >= 0 || fold(want) == "" {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return fold(name) == fold(want) })
}
