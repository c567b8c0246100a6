package exact

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomRows(rng *rand.Rand, count int) []row {
	rows := make([]row, count)
	for i := range rows {
		for l := range lanes {
			rows[i].re[l], rows[i].im[l] = rng.NormFloat64(), rng.NormFloat64()
		}
	}
	return rows
}

func TestVectorKernelsMatchTheirTwinsBitForBit(t *testing.T) {
	const count, guard = 60, 16 // the rows on either side catch stray writes
	rng := rand.New(rand.NewPCG(1, 1))
	start, tiles := randomRows(rng, guard+count+guard), randomRows(rng, count)
	var (
		constants []float64
		price     []vector
		terms     []uint32
		p         program
		swapped   [][2]uint32
	)
	for i, r := range randomRows(rng, 4*count) {
		constants, price, terms = append(constants, r.re[0]), append(price, r.im), append(terms, rng.Uint32N(4*count))
		size, operands := 1+i%maxButterfly, rng.Perm(count)
		p = append(p, instruction(size, rng.IntN(count)))
		for _, operand := range operands[:size] {
			p = append(p, uint32(operand))
		}
		swapped = append(swapped, [2]uint32{uint32(operands[0]), uint32(operands[1])})
	}
	calls := map[string]func(kernels, []row){
		"transform":     func(k kernels, rows []row) { k.transform(rows, p, constants) },
		"empty program": func(k kernels, rows []row) { k.transform(rows, nil, constants) },
		"swap":          func(k kernels, rows []row) { k.swap(rows, swapped, 0.6, -0.8) },
		"transpose":     func(k kernels, rows []row) { k.transpose(rows, tiles, 26, 11, 3) },
	}
	// A slope's bra is rows and its ket a copy of tiles. Both that and the sum are then added to rows.
	withSlope := func(call func(k kernels, bra, ket []row, sum *vector)) func(kernels, []row) {
		return func(k kernels, rows []row) {
			ket, sum := slices.Clone(tiles), price[0]
			call(k, rows, ket, &sum)
			for i := range rows {
				rows[i].add(&ket[i])
			}
			rows[0].add(&row{re: sum})
		}
	}
	calls["swapBack"] = withSlope(func(k kernels, bra, ket []row, sum *vector) { k.swapBack(bra, ket, swapped, 0.6, -0.8, 0.3, sum) })
	for n := 1; n <= 4; n++ {
		calls[fmt.Sprint("phaseSlope of ", n)] = withSlope(func(k kernels, bra, ket []row, sum *vector) {
			k.phaseSlope(bra, ket, price, terms, n, constants, sum)
		})
		calls[fmt.Sprint("phase of ", n)] = func(k kernels, rows []row) { k.phase(rows, price, terms, n, math.Pow(-90, float64(n-1))) }
		calls[fmt.Sprint("weigh of ", n)] = func(k kernels, rows []row) { k.weigh(rows, price, terms, n) }
	}
	for n := 2; n <= 6; n++ {
		stars := []star{{0, uint32(count / n)}, {7, 3}, {uint32(count - n), 1}}
		calls[fmt.Sprint("mix of ", n)] = func(k kernels, rows []row) { k.mix(rows, stars, n, -0.3, 0.2) }
		calls[fmt.Sprint("mixSlope of ", n)] = withSlope(func(k kernels, bra, ket []row, sum *vector) {
			k.mixSlope(bra, ket, stars, constants, n, sum)
		})
	}
	sets := supportedKernels()
	if len(sets) == 1 {
		t.Skip("no vector kernels in this build, or for this processor")
	}
	for _, set := range sets[:len(sets)-1] {
		for name, call := range calls {
			got, want := slices.Clone(start), slices.Clone(start)
			call(set, got[guard:][:count])
			call(portable, want[guard:][:count])
			if !slices.Equal(got, want) {
				t.Errorf("%s: %s differs from its twin", set.name, name)
			}
		}
	}
}

func TestPhaseKernelIsAccurateAllRoundTheCircle(t *testing.T) {
	for i := -1024; i <= 1024; i++ {
		turns := float64(i) / 2048
		rows := []row{{re: vector{1, 1}}}
		kernel.phase(rows, []vector{{turns, turns + 1e6}}, []uint32{0}, 1, 1)
		sin, cos := math.Sincos(2 * math.Pi * turns)
		for l := range 2 {
			if off := math.Hypot(rows[0].re[l]-cos, rows[0].im[l]-sin); !(off <= 1e-15) {
				t.Fatalf("%v turns: off by %.3g", turns, off)
			}
		}
	}
}
