package netfile

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"testing"
)

// BenchmarkEdgeList reads 900,000 links among 100,000 nodes. Its peer only
// splits the rows and converts the numbers, with the standard library.
func BenchmarkEdgeList(b *testing.B) {
	var text []byte
	random := rand.New(rand.NewPCG(1, 2))
	for k := range 900_000 {
		text = fmt.Appendf(text, "%d %d\n", k/9, random.IntN(100_000))
	}
	b.Run("netfile", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if _, err := Read(bytes.NewReader(text), "links", Options{}); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("encoding-csv", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			r := csv.NewReader(bytes.NewReader(text))
			r.Comma, r.ReuseRecord = ' ', true
			for row, err := r.Read(); err != io.EOF; row, err = r.Read() {
				for _, field := range row {
					if _, err := strconv.Atoi(field); err != nil {
						b.Fatal(err)
					}
				}
			}
		}
	})
}
