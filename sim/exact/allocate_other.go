//go:build !linux

package exact

func allocate[T row | vector](count int) []T { return make([]T, count) }
