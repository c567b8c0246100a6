package dense

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomVectors(random *rand.Rand, count int) []vector {
	vectors := make([]vector, count)
	for i := range vectors {
		for lane := range mask(lanes) {
			vectors[i].set(lane, randomNumber(random))
		}
	}
	return vectors
}

// randomWalk covers a block of 2^size vectors, or one of each pair if there is a partner.
func randomWalk(random *rand.Rand, size, entries int, partner mask) *walk {
	entry := func() mask { return mask(random.IntN(entries)) }
	w := &walk{count: 1, laneFlip: mask(random.IntN(lanes))}
	if partner != 0 {
		w.partner = position{partner, entry()}
	}
	for bit := range size {
		if partner>>bit != 1 {
			w.extend(position{1 << bit, entry()})
		}
	}
	return w
}

// requireTwins runs a call on each set of kernels, on a block that lies between sentinels.
func requireTwins(t *testing.T, random *rand.Rand, size int, call func(k *kernels, block []vector)) {
	t.Helper()
	const padding = 2
	start := randomVectors(random, 1<<size+2*padding)
	end := len(start) - padding
	want := slices.Clone(start)
	call(&portable, want[padding:end:end])
	for _, k := range supportedKernels() {
		got := slices.Clone(start)
		call(&k, got[padding:end:end])
		if !slices.Equal(got[:padding], start[:padding]) || !slices.Equal(got[end:], start[end:]) {
			t.Fatalf("%s wrote outside a block of %d vectors", k.name, 1<<size)
		}
		for place := range mask(len(got) * lanes) {
			if a, b := got[place/lanes].at(place), want[place/lanes].at(place); !(cmplx.Abs(a-b) <= 1e-14) {
				t.Fatalf("%s, %d vectors: place %d holds %v, want %v", k.name, 1<<size, place, a, b)
			}
		}
	}
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	const entries = 8
	random := rand.New(rand.NewPCG(17, 18))
	phases, table := randomVectors(random, entries), make([]vectorWeights, entries)
	for i := range table {
		table[i] = vectorWeights{phases[i], randomVectors(random, 1)[0]}
	}
	realTable := slices.Clone(table)
	for i := range realTable {
		clear(realTable[i].stay.im[:])
		clear(realTable[i].move.im[:])
	}
	for _, size := range append(slices.Repeat([]int{0, 1, 2, 5}, 30), blockBits) {
		first, w := mask(random.IntN(entries)), randomWalk(random, size, entries, 0)
		requireTwins(t, random, size, func(k *kernels, block []vector) { k.mixLanes(block, table, w, first) })
		requireTwins(t, random, size, func(k *kernels, block []vector) { k.scale(block, phases, w) })
		if size > 0 {
			w, stride := randomWalk(random, size, entries, mask(1+random.IntN(1<<size-1))), 1<<random.IntN(size)
			requireTwins(t, random, size, func(k *kernels, block []vector) { k.mixPairs(block, table, w, first) })
			requireTwins(t, random, size, func(k *kernels, block []vector) { k.mixReal(block, realTable, w, first) })
			requireTwins(t, random, size, func(k *kernels, block []vector) { k.butterflies(block, stride) })
		}
	}
}
