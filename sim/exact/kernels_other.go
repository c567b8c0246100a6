package exact

func supportedKernels() []kernels { return []kernels{portable} }
