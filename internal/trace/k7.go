package trace

import (
	"fmt"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/phrase"
)

// readK7 reads delivery ratios by time, sender, receiver and channel.
func (in *input) readK7() (*Recording, error) {
	l := in.newLog(held)
	names, channels, err := in.K7(func(r netfile.K7Row) error {
		time, err := in.clock.read(r.Line, r.Time)
		if err != nil {
			return err
		}
		if r.From != r.To {
			l.channelOf = append(l.channelOf, int32(r.Channel))
		}
		return l.add(r.Line, row{time, r.PDR, r.From, r.To})
	})
	if err != nil {
		return nil, err
	}
	l.channels = channels
	return l.recording("k7", fmt.Sprintf("a K7 trace: a pdr holds until the next of its link and channel, and is 0 before the first; a link is the mean over %s",
		phrase.Count(channels, "channel")), names)
}
