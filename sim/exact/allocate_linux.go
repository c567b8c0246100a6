package exact

import (
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

// allocate is make, with a request for huge pages. A strip touches every panel, which with small
// pages costs a miss in the address cache each time.
func allocate[T row | vector](count int) []T {
	const hugePage = 2 << 20
	values := make([]T, count)
	if size := count * int(unsafe.Sizeof(values[0])); size >= 2*hugePage {
		start := unsafe.Pointer(&values[0])
		skip := -uintptr(start) % uintptr(os.Getpagesize())
		_ = unix.Madvise(unsafe.Slice((*byte)(start), size)[skip:], unix.MADV_HUGEPAGE) // only a hint
	}
	return values
}
