package dense

import (
	"syscall"
	"unsafe"
)

// adviseHugePages asks for 2 MiB pages, which make first touches and scattered reads far cheaper.
func adviseHugePages(vectors []vector) {
	if size := len(vectors) * amplitudeBytes * lanes; size >= 4<<20 {
		// A refusal costs only speed.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&vectors[0])), size), syscall.MADV_HUGEPAGE)
	}
}
