package kernel

// What a checkpoint leaves out; see package snapshot.

// Unsaved returns the draw in hand.
func (g *Generator) Unsaved() []any { return []any{&g.job, &g.drawPart} }

// Unsaved returns the pass in hand.
func (t *Topology) Unsaved() []any { return []any{&t.job, &t.passPart} }

// Unsaved returns the table that all share.
func (n *Normal) Unsaved() []any { return []any{&n.ziggurat} }
