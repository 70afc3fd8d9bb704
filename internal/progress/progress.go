// Package progress tells the user how far a sweep is: with a bar on a
// terminal, and with a few plain lines in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/fiedler/fiedler/internal/phrase"
)

const (
	barSteps    = 1000
	barInterval = 200 * time.Millisecond

	// The pause between plain lines doubles from the first to the longest.
	firstPause   = 5 * time.Second
	longestPause = 10 * time.Minute
)

// Meter shows progress. It is safe for concurrent use. Work may be counted in
// any unit that is roughly proportional to time.
type Meter struct {
	out   io.Writer
	bar   *progressbar.ProgressBar // nil unless out is a terminal
	start time.Time

	mu                   sync.Mutex
	total, done, skipped float64
	due, pause           time.Duration // of the next plain line
	timer                *time.Timer   // nil once stopped
}

// Start shows the progress of total work on out until Stop is called.
func Start(out io.Writer, total float64) *Meter {
	m := &Meter{out: out, start: time.Now(), total: total, due: firstPause, pause: firstPause}
	if f, ok := out.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		// The bar's own estimate would take cached work for speed.
		m.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out),
			progressbar.OptionSetWidth(30), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.timer = time.AfterFunc(barInterval, m.tick)
	return m
}

// Add counts work that was done.
func (m *Meter) Add(work float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done += work
}

// Skip counts work that did not need doing.
func (m *Meter) Skip(work float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.skipped += work
}

// Aside lets write use the terminal without the bar in its way.
func (m *Meter) Aside(write func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.bar != nil {
		_ = m.bar.Clear()
	}
	write()
}

// Stop ends the display and removes the bar.
func (m *Meter) Stop() {
	m.Aside(func() {
		m.timer.Stop()
		m.timer = nil
	})
}

func (m *Meter) tick() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.timer == nil {
		return
	}
	m.timer.Reset(barInterval)
	elapsed := time.Since(m.start)
	share := 0.0
	if m.total > 0 {
		// The figures are still to be drawn when the runs are done.
		share = min((m.done+m.skipped)/m.total, 0.99)
	}
	switch {
	case m.bar != nil:
		m.bar.Describe(m.times(elapsed))
		_ = m.bar.Set(int(share * barSteps))
	case elapsed >= m.due:
		fmt.Fprintf(m.out, "%d%% done, %s\n", int(share*100), m.times(elapsed))
		m.pause = min(2*m.pause, longestPause)
		m.due = elapsed + m.pause
	}
}

func (m *Meter) times(elapsed time.Duration) string {
	text := phrase.Duration(elapsed.Seconds()) + " elapsed"
	if left := m.total - m.done - m.skipped; m.done > 0 && left > 0 {
		text += ", ETA " + phrase.Duration(elapsed.Seconds()*left/m.done)
	}
	return text
}
