package memory

import "unsafe"

// Allocate is make for large arrays that are read far apart. It asks for huge pages, which make
// first touches cheaper and spare the address cache.
func Allocate[T any](count int) []T {
	const hugePage = 2 << 20
	values := make([]T, count)
	if size := count * int(unsafe.Sizeof(values[0])); size >= 2*hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size))
	}
	return values
}
