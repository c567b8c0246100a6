//go:build !purego

package dense

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../kernels_amd64.s

// supportedKernels lists the kernels that this processor can run, fastest first.
func supportedKernels() []kernels {
	var supported []kernels
	if cpu.X86.HasAVX512F {
		supported = append(supported, kernels{"AVX-512", mixPairsAVX512, mixRealAVX512, mixLanesAVX512, scaleAVX512, butterfliesAVX512})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		supported = append(supported, kernels{"AVX2", mixPairsAVX2, mixRealAVX2, mixLanesAVX2, scaleAVX2, butterfliesAVX2})
	}
	return append(supported, portable)
}

func mixPairsAVX512(block []vector, table []vectorWeights, w *walk, first mask)
func mixRealAVX512(block []vector, table []vectorWeights, w *walk, first mask)
func mixLanesAVX512(block []vector, table []vectorWeights, w *walk, first mask)
func scaleAVX512(block, table []vector, w *walk)
func butterfliesAVX512(table []vector, stride int)

func mixPairsAVX2(block []vector, table []vectorWeights, w *walk, first mask)
func mixRealAVX2(block []vector, table []vectorWeights, w *walk, first mask)
func mixLanesAVX2(block []vector, table []vectorWeights, w *walk, first mask)
func scaleAVX2(block, table []vector, w *walk)
func butterfliesAVX2(table []vector, stride int)
