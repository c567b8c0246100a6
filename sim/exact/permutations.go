package exact

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"qwoac/ansatz"
)

func factorial(n int) int {
	product := 1
	for i := 2; i <= n; i++ {
		product *= i
	}
	return product
}

func pairs(n int) int { return n * (n - 1) / 2 }

// rank numbers the permutations so that those which differ only in their first m positions fill
// a block of m! ranks. The digit of weight j! counts the smaller codes before position j.
func rank(perm []int) (r int) {
	seen, weight := uint(0), 1
	for j, code := range perm {
		r += weight * bits.OnesCount(seen&(1<<code-1))
		seen |= 1 << code
		weight *= j + 1
	}
	return r
}

// unrank fills perm with the permutation of rank r.
func unrank(perm []int, r int) {
	rest := uint32(r)
	for j := range perm {
		digit := int(rest % uint32(j+1))
		rest /= uint32(j + 1)
		for i, code := range perm[:j] {
			perm[i] -= (digit - 1 - code) >> 63 // adds 1 if code ≥ digit, without a branch
		}
		perm[j] = digit
	}
}

// swaps lists, for positions i < j at [j][i], the pairs of ranks that swapping them exchanges.
// A list covers one block, of twice its length, and holds for every other block too.
type swaps [][][][2]uint32

func newSwaps(n int) swaps {
	table := make(swaps, n)
	for j := 1; j < n; j++ {
		perm := make([]int, max(j+1, min(n, leafLevel)))
		block := factorial(len(perm))
		for range j {
			table[j] = append(table[j], make([][2]uint32, 0, block/2))
		}
		for r := range block {
			unrank(perm, r)
			for i := range j {
				if perm[i] > perm[j] {
					perm[i], perm[j] = perm[j], perm[i]
					table[j][i] = append(table[j][i], [2]uint32{uint32(r), uint32(rank(perm))})
					perm[i], perm[j] = perm[j], perm[i]
				}
			}
		}
	}
	return table
}

// partialSwap is cos − i·sin·SWAP on positions i < j.
type partialSwap struct {
	i, j     int
	cos, sin float64
}

// appendFormula appends the product formula for time t.
func appendFormula(formula []partialSwap, walk ansatz.Walk, n int, t float64) []partialSwap {
	for factor := range walk.Factors(n) {
		sin, cos := math.Sincos(t * factor.Weight)
		formula = append(formula, partialSwap{factor.I, factor.J, cos, sin})
	}
	return formula
}

// apply runs a formula on a block of m! rows. Factors in a row that leave position m−1 alone are
// taken through one smaller block at a time, which keeps it in cache.
func (s swaps) apply(ctx context.Context, formula []partialSwap, block []row, m int) {
	for len(formula) > 0 && (m <= leafLevel || ctx.Err() == nil) {
		inner := 0
		for m > leafLevel && inner < len(formula) && formula[inner].j < m-1 {
			inner++
		}
		if inner == 0 {
			f := formula[0]
			kernel.swap(block, s[f.j][f.i], f.cos, f.sin)
			formula = formula[1:]
			continue
		}
		for part := range slices.Chunk(block, len(block)/m) {
			s.apply(ctx, formula[:inner], part, m-1)
		}
		formula = formula[inner:]
	}
}
