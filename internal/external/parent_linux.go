package external

import "syscall"

// dieWithParent covers the signals that leave no time for Shutdown.
func dieWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
