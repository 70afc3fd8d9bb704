package trace

// What a checkpoint leaves out; see package snapshot.

// Unsaved returns the recording, which all share.
func (c *Cursor) Unsaved() []any { return []any{&c.recording} }

// Unsaved returns the recording, which all share.
func (m *Mover) Unsaved() []any { return []any{&m.recording} }
