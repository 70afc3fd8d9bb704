package netfile

import (
	"os"
	"runtime"

	"golang.org/x/sys/unix"
)

// prepareHeap asks for huge pages under the heap that a file of this size will
// need. In a virtual machine, faulting that memory in by ordinary pages takes
// longer than all the parsing.
//
// The advice belongs to the addresses, so it outlasts the slab, whose pages are
// never touched: the allocations that follow take its place.
func prepareHeap(fileSize int) {
	const heapPerByte = 8
	if fileSize < 4<<20 {
		return
	}
	slab := make([]byte, min(fileSize, 128<<20)*heapPerByte/os.Getpagesize()*os.Getpagesize())
	_ = unix.Madvise(slab, unix.MADV_HUGEPAGE) // a kernel without them is only slower
	runtime.GC()
}
