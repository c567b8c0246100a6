//go:build !amd64 || purego

package exact

func supportedKernels() []kernels { return []kernels{portable} }
