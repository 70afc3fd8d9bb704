package netfile

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile/table"
	"github.com/fiedler/fiedler/internal/phrase"
)

// A Matrix Market file has a banner, a line with the size, and then either
// "row column value" for each entry, or all values column by column.
var matrixMarketFormat = format{
	name:    "mtx",
	fit:     announcedBy(mtxBanner),
	read:    readMatrixMarket,
	ignores: append([]string{"columns"}, notTable...),
}

// Some collections write the banner with a single %.
var mtxBanner = regexp.MustCompile(`(?im)^[ \t]*%%?[ \t]*MatrixMarket\b(.*)`)

// A matrixMarket is the state of reading one.
type matrixMarket struct {
	dense, pattern, symmetric bool
	lower, upper              bool // whether that triangle has entries
	size, entries             int

	matrix *entries
	i, j   int // the next place in a dense matrix
}

func readMatrixMarket(in *input) (*parsed, error) {
	m := &matrixMarket{}
	kind, err := m.readBanner(in.text)
	if err != nil {
		return nil, err
	}
	sc := table.NewScanner(in.text, 1, table.Dialect{Separator: table.Blanks})
	if err := m.readSize(in, sc); err != nil {
		return nil, err
	}
	sizeLine, read := sc.Line, 0
	for ; sc.Scan(); read++ {
		if read == m.entries {
			return nil, refuse(sc.Line, fmt.Sprintf("there are more entries than the %d that line %d announces", m.entries, sizeLine), "correct that line")
		}
		if err := m.addEntry(sc); err != nil {
			return nil, err
		}
	}
	if sc.Err != nil {
		return nil, scanError(sc)
	}
	if read < m.entries {
		return nil, refuse(sizeLine, fmt.Sprintf("%d entries are announced, but the file has %d", m.entries, read), "check that the file is complete")
	}
	content, err := m.matrix.finish()
	return &parsed{how: "Matrix Market (" + kind + " " + content + "), nodes numbered from 1", nodes: countedNodes(m.size), links: m.matrix.links}, err
}

var mtxKind = regexp.MustCompile(`\Amatrix (coordinate|array) (real|double|integer|unsigned-integer|pattern|complex) (general|symmetric|skew-symmetric|hermitian)\z`)

func (m *matrixMarket) readBanner(text []byte) (kind string, err error) {
	const example = `start the file like "%%MatrixMarket matrix coordinate real symmetric"`
	at := mtxBanner.FindSubmatchIndex(head(text))
	if at == nil {
		return "", refuse(1, "the Matrix Market banner is missing", example)
	}
	line := 1 + bytes.Count(text[:at[0]], []byte("\n"))
	banner := strings.Join(strings.Fields(strings.ToLower(string(text[at[2]:at[3]]))), " ")
	words := mtxKind.FindStringSubmatch(banner)
	switch {
	case words == nil || words[1] == "array" && words[2] == "pattern":
		return "", refuse(line, quote(banner)+" is no kind of Matrix Market matrix", example)
	case words[2] == "complex" || words[3] == "skew-symmetric":
		return "", refuse(line, "a complex or skew-symmetric matrix is not an adjacency matrix", "save the magnitudes of its entries as a real matrix")
	}
	m.dense, m.pattern, m.symmetric = words[1] == "array", words[2] == "pattern", words[3] != "general"
	return strings.Join(words[1:], " "), nil
}

func (m *matrixMarket) readSize(in *input, sc *table.Scanner) (err error) {
	want := "ROWS COLUMNS ENTRIES"
	if m.dense {
		want = "ROWS COLUMNS"
	}
	malformed := !sc.Scan() || len(sc.Fields) != len(strings.Fields(want))
	var size [3]int
	for k := 0; !malformed && k < len(sc.Fields); k++ {
		v, err := strconv.Atoi(string(sc.Fields[k]))
		size[k], malformed = v, err != nil || v < 0
	}
	switch {
	case malformed:
		return refuse(sc.Line, "the size of the matrix is missing or malformed", "write "+want+" on the first line after the comments")
	case size[0] != size[1]:
		return refuse(sc.Line, fmt.Sprintf("the matrix is %d×%d, but an adjacency matrix is square", size[0], size[1]), "give each node a row and a column")
	case size[0] > in.limits.nodes:
		return in.tooManyNodes(sc.Line)
	}
	m.size, m.entries = size[0], size[2]
	if m.matrix, err = in.newEntries(m.size, ""); err != nil {
		return err
	}
	m.matrix.links.summed = !m.pattern // as SciPy and MATLAB assemble a sparse matrix
	if m.dense {
		if m.entries = m.size * m.size; m.symmetric {
			m.entries = m.size * (m.size + 1) / 2
		}
	} else {
		m.matrix.links.ends = make([][2]int32, 0, min(m.entries, len(in.text)/4, in.limits.rows))
	}
	return nil
}

func (m *matrixMarket) addEntry(sc *table.Scanner) error {
	i, j, err := m.place(sc)
	if err != nil {
		return err
	}
	n := table.Number{Value: 1}
	if !m.pattern {
		cell, ok := string(sc.Fields[len(sc.Fields)-1]), false
		// Fortran writes a double's exponent with a D.
		if n, ok = table.Parse(strings.Replace(cell, "D", "E", 1), table.Point); !ok || strings.Contains(cell, ",") {
			return refuse(sc.Line, quote(cell)+" is not a number", "write a plain number, such as 0.75")
		}
	}
	direction := unstated
	if m.symmetric {
		direction = bothWays
		m.lower, m.upper = m.lower || i > j, m.upper || i < j
		// The format allows one triangle. A file with both says each link twice.
		m.matrix.links.summed = m.matrix.links.summed && (!m.lower || !m.upper)
	}
	return m.matrix.add(sc.Line, i, j, n, direction)
}

// place returns the row and column of the entry on the current line.
func (m *matrixMarket) place(sc *table.Scanner) (i, j int, err error) {
	want, fields := "ROW COLUMN VALUE", 3
	if m.dense {
		want, fields = "VALUE", 1
	} else if m.pattern {
		want, fields = "ROW COLUMN", 2
	}
	if len(sc.Fields) != fields {
		return 0, 0, refuse(sc.Line, "the entry has "+phrase.Count(len(sc.Fields), "field"), "write "+want+", as the banner announces")
	}
	if m.dense {
		i, j = m.i, m.j
		if m.i++; m.i == m.size {
			if m.i, m.j = 0, m.j+1; m.symmetric {
				m.i = m.j
			}
		}
		return i, j, nil
	}
	i, errI := vertexNumber(sc.Line, sc.Fields[0], m.size)
	j, errJ := vertexNumber(sc.Line, sc.Fields[1], m.size)
	return i, j, cmp.Or(errI, errJ)
}
