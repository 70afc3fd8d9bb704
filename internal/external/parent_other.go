//go:build unix && !linux

package external

import "syscall"

// dieWithParent has no means here. A program whose parent was killed sees the end of its input.
func dieWithParent(*syscall.SysProcAttr) {}
