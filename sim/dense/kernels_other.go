//go:build !amd64 || purego

package dense

func supportedKernels() []kernels { return []kernels{portable} }
