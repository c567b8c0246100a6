//go:build !purego

package exact

import "golang.org/x/sys/cpu"

//go:generate go run -C asm . -out ../kernels_amd64.s

// supportedKernels returns the sets that this processor runs, fastest first.
func supportedKernels() (sets []kernels) {
	if cpu.X86.HasAVX512F {
		sets = append(sets, kernels{
			"AVX-512", transformAVX512, swapAVX512, transposeAVX512, mixAVX512, phaseAVX512, weighAVX512,
			swapBackAVX512, mixSlopeAVX512, phaseSlopeAVX512,
		})
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		sets = append(sets, kernels{
			"AVX2", transformAVX2, swapAVX2, transposeAVX2, mixAVX2, phaseAVX2, weighAVX2,
			swapBackAVX2, mixSlopeAVX2, phaseSlopeAVX2,
		})
	}
	return append(sets, portable)
}

func transformAVX2(rows []row, p program, constants []float64)
func swapAVX2(rows []row, pairs [][2]uint32, cos, sin float64)
func transposeAVX2(to, from []row, toStride, fromStride, tiles int)
func mixAVX2(rows []row, stars []star, vehicles int, re, im float64)
func phaseAVX2(rows []row, price []vector, terms []uint32, width int, turns float64)
func weighAVX2(rows []row, price []vector, terms []uint32, width int)
func swapBackAVX2(bra, ket []row, pairs [][2]uint32, cos, sin, weight float64, sum *vector)
func mixSlopeAVX2(bra, ket []row, stars []star, weights []float64, vehicles int, sum *vector)
func phaseSlopeAVX2(bra, ket []row, price []vector, terms []uint32, width int, weights []float64, sum *vector)

func transformAVX512(rows []row, p program, constants []float64)
func swapAVX512(rows []row, pairs [][2]uint32, cos, sin float64)
func transposeAVX512(to, from []row, toStride, fromStride, tiles int)
func mixAVX512(rows []row, stars []star, vehicles int, re, im float64)
func phaseAVX512(rows []row, price []vector, terms []uint32, width int, turns float64)
func weighAVX512(rows []row, price []vector, terms []uint32, width int)
func swapBackAVX512(bra, ket []row, pairs [][2]uint32, cos, sin, weight float64, sum *vector)
func mixSlopeAVX512(bra, ket []row, stars []star, weights []float64, vehicles int, sum *vector)
func phaseSlopeAVX512(bra, ket []row, price []vector, terms []uint32, width int, weights []float64, sum *vector)
