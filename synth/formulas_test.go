package synth_test

import (
	"math/bits"
	"strings"
	"testing"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/fixture"
	"qwoac/synth"
)

// These are the closed forms of the constructions. docs/circuits.md quotes the chief ones.

func length(x int) int { return bits.Len(uint(x)) }
func ones(x int) int   { return bits.OnesCount(uint(x)) }

func swapCX(b int) int {
	if b <= 2 {
		return 9*b - 7
	}
	return 8*b - 2
}

func uniformCX(count int) int {
	return max(0, ones(count)-2) + length(count) - 1 - bits.TrailingZeros(uint(count))
}

func zeroTestCX(size int) int {
	if size <= 4 {
		return 1<<size - 2
	}
	return 6*size - 10
}

func roundCX(m int) int { return 2*m - 1 + (5*m-1)*length(m-1) + (m+1)*max(0, 6*ones(m)-9) }

func permutationsCX(n int) (cx int) {
	if n == 3 {
		return 11
	}
	for m := 1; m < n; m++ {
		switch {
		case m == 5:
			cx += uniformCX(6) + 7*m
		case m == 6:
			cx += uniformCX(7) + 14*m
		case ones(m+1) == 1:
			cx += length(m) * m
		default:
			cx += roundCX(m)
		}
	}
	return cx
}

func sortCX(b, payload int) (cx int) {
	for m := 1; m <= b; m++ {
		switches := (m-1)<<(m-1) + 1
		cx += (switches*(5*(m+payload)+3) - 7<<(m-1)) << (b - m)
	}
	return 2 * cx
}

func TestExactFormulas(t *testing.T) {
	for _, size := range [][2]int{{2, 2}, {3, 3}, {4, 4}, {5, 7}, {6, 1}, {7, 1}, {8, 1}, {13, 12}, {17, 25}, {33, 3}} {
		n, k := size[0], size[1]
		spec := specFor(fixture.Plain(n, k, 1), ansatz.Whole)
		spec.Walk.Steps, spec.Walk.Order = 3, 2
		c, e := build(t, spec, synth.Options{Phase: synth.Sorted}), spec.Problem.Encoding()
		want := map[string]int{
			ansatz.StageTransposition: (6*n*(n-1)/2 - 5) * swapCX(e.PermBits()),
			ansatz.StageHamming:       n * (2*uniformCX(k) + max(0, zeroTestCX(e.AssignBits()))),
			ansatz.StagePrep:          permutationsCX(n) + n*uniformCX(k),
		}
		for stage, cx := range want {
			if got := stageCX(c, stage); got != cx {
				t.Errorf("n = %d, K = %d: %s takes %d CX, and its formula gives %d", n, k, stage, got, cx)
			}
		}
	}
}

// Known constants and cancellations take a little off these bounds.
func TestBounds(t *testing.T) {
	within := func(name string, got, bound int, share float64) {
		t.Helper()
		if got > bound || float64(got) < share*float64(bound) {
			t.Errorf("%s takes %d CX, and its bound is %d", name, got, bound)
		}
	}
	for _, size := range [][2]int{{16, 3}, {32, 8}, {64, 5}, {128, 20}} {
		n, k := size[0], size[1]
		spec := specFor(fixture.Plain(n, k, 1), ansatz.PhaseOnly)
		parts := map[string]int{}
		for call := range build(t, spec, synth.Options{Phase: synth.Sorted}).Stages[0].Calls {
			parts[strings.TrimPrefix(call.Block.Name, "undo_")] += circuit.CXCount(call.Block.Gates)
		}
		b, c, w := length(n-1), length(k-1), length(n)
		counter := length(int(spec.Problem.Instance.TotalDemand())) + 1
		perPosition := k*(5*w+6) + b
		if k == 3 {
			perPosition = 10*w + 7 + b
		}
		within("predecessors", parts["predecessors"], 2*n*perPosition, 0.75)
		within("sort", parts["sort"], sortCX(b, w+c), 0.95)
		within("distances", parts["distances"], n*(1<<w-2), 0.45)
		within("loads", parts["loads"], (k+1)*n*(counter+2+6*(c-1))+2*k*counter*counter, 0.45)

		spec = qubitizedSpec(n, 0.5, 0.01)
		walk, degree := build(t, spec, synth.Options{}), 0
		for call := range walk.Stages[0].Calls {
			if call.Block.Name == "swap_selected" {
				degree++
			}
		}
		bound := degree * (12*b*(n+1) + 28*n + 4*uniformCX(n) + zeroTestCX(2*b))
		within("the qubitized walk", stageCX(walk, ansatz.StageTransposition), bound, 0.85)
	}
}

func TestLayerGrowsNoFasterThanNSquaredLogN(t *testing.T) {
	largest := 10
	if testing.Short() {
		largest = 7
	}
	last := 0.0
	for b := 4; b <= largest; b++ {
		n := 1 << b
		c := build(t, specFor(fixture.Plain(n, 3, 1), ansatz.PhaseOnly), synth.Options{})
		mixer := build(t, specFor(fixture.Plain(n, 3, 1), ansatz.MixerOnly), synth.Options{})
		cx := stageCX(c, ansatz.StagePhase) + stageCX(mixer, ansatz.StageTransposition) + stageCX(mixer, ansatz.StageHamming)
		ratio := float64(cx) / float64(n*n*b)
		if b > 4 && ratio > last {
			t.Errorf("CX over n²·log₂n rises from %.2f to %.2f at n = %d", last, ratio, n)
		}
		last = ratio
	}
}
