//go:build !linux

package netfile

// prepareHeap has nothing to ask of this system.
func prepareHeap(int) {}
