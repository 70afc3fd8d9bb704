package mac

import "github.com/fiedler/fiedler/internal/kernel"

// interfere starts the second stage of m. A checkpoint cannot see into a function, so
// the sequence itself holds the state of [Packet].
func (q *sequence) interfere(m Model) {
	if packet, ok := m.(Packet); ok {
		q.air, q.interference = kernel.NewAirwaves(q.seed, packet.Channels), nil
		return
	}
	q.air, q.interference = nil, m.Interference(q.seed)
}
