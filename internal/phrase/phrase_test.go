package phrase

import "testing"

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1, "run"), "1 run"}, {Count(0, "run"), "0 runs"}, {Count(123456789, "run"), "123,456,789 runs"},
		{Count(1, "row of data"), "1 row of data"}, {Count(2, "row of data"), "2 rows of data"},
		{Size(999), "999 B"}, {Size(36500), "36.5 kB"}, {Size(2e9), "2.0 GB"}, {Size(2e15), "2000.0 TB"},
		{Duration(0.31), "0.3 s"}, {Duration(600), "10 min"}, {Duration(9000), "2.5 h"}, {Duration(3e5), "3 days"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
