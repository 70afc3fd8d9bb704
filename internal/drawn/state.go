package drawn

import "math/rand/v2"

// A checkpoint brings the layout numbers of another process, and a new layout must not
// repeat one of those. No result depends on where they start.
func init() { layouts.Store(rand.Uint64() >> 2) }
