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
