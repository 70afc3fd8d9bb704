package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLogGetsFewLinesAndAnETAThatIgnoresCachedWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		m := Start(&log, 100)
		m.Skip(50)
		m.Add(10)
		time.Sleep(time.Hour)
		m.Stop()
		time.Sleep(time.Hour)
		lines := strings.Split(strings.TrimSpace(log.String()), "\n")
		if want := "60% done, 5.0 s elapsed, ETA 20 s"; lines[0] != want {
			t.Errorf("got %q, want %q", lines[0], want)
		}
		if len(lines) != 11 || strings.ContainsAny(log.String(), "\r\x1b") {
			t.Errorf("an hour gave:\n%s", &log)
		}
	})
}

func TestFormats(t *testing.T) {
	for _, c := range [][2]string{
		{Count(1, "run"), "1 run"}, {Count(0, "run"), "0 runs"}, {Count(123456789, "run"), "123,456,789 runs"},
		{Size(999), "999 B"}, {Size(36500), "36.5 kB"}, {Size(2e9), "2.0 GB"}, {Size(2e15), "2000.0 TB"},
		{Duration(0.31), "0.3 s"}, {Duration(600), "10 min"}, {Duration(9000), "2.5 h"}, {Duration(3e5), "3 days"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
