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

// exchange lists the pairs of ranks that swapping two positions exchanges. It covers one block, and
// holds for every other block too. Each pair stands for a run of pairs of consecutive ranks.
type exchange struct {
	pairs      [][2]uint32
	run, block int
}

// swaps has the exchange of positions i < j at [j][i].
type swaps [][]exchange

// The length of the runs in the exchange of position i with a later one. That leaves the lowest i
// digits of a rank alone, so the runs can be i! long, which makes the table several times smaller.
func singly(int) int   { return 1 }
func inRuns(i int) int { return factorial(i) }

func newSwaps(n int, run func(i int) int) swaps {
	table := make(swaps, n)
	for j := 1; j < n; j++ {
		perm := make([]int, max(j+1, min(n, leafLevel)))
		block := factorial(len(perm))
		for i := range j {
			table[j] = append(table[j], exchange{make([][2]uint32, 0, block/2/run(i)), run(i), block})
		}
		for r := range block {
			unrank(perm, r)
			for i := 0; i < j && r%table[j][i].run == 0; i++ {
				if x := &table[j][i]; perm[i] > perm[j] {
					perm[i], perm[j] = perm[j], perm[i]
					x.pairs = append(x.pairs, [2]uint32{uint32(r), uint32(rank(perm))})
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
	weight   float64 // its angle over t
}

// appendFormula appends the product formula for time t.
func appendFormula(formula []partialSwap, walk ansatz.Walk, n int, t float64) []partialSwap {
	for factor := range walk.Factors(n) {
		sin, cos := math.Sincos(t * factor.Weight)
		formula = append(formula, partialSwap{factor.I, factor.J, cos, sin, factor.Weight})
	}
	return formula
}

// inverseFormula returns the formula that undoes the one for time t.
func inverseFormula(walk ansatz.Walk, n int, t float64) []partialSwap {
	formula := appendFormula(nil, walk, n, -t)
	slices.Reverse(formula)
	return formula
}

// inBlocks takes a formula through the block of m! rows that starts at first. It calls apply for each
// factor and each of the blocks that its exchange covers. Factors in a row that leave position m−1
// alone are taken through one smaller block at a time, which keeps it in cache.
func inBlocks(ctx context.Context, formula []partialSwap, first, m int, apply func(f partialSwap, first int)) {
	for len(formula) > 0 && (m <= leafLevel || ctx.Err() == nil) {
		inner := 0
		for m > leafLevel && inner < len(formula) && formula[inner].j < m-1 {
			inner++
		}
		if inner == 0 {
			apply(formula[0], first)
			formula = formula[1:]
			continue
		}
		for part, size := 0, factorial(m-1); part < m; part++ {
			inBlocks(ctx, formula[:inner], first+part*size, m-1, apply)
		}
		formula = formula[inner:]
	}
}
