package ansatz_test

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"qwoac/ansatz"
	"qwoac/cvrp"
	"qwoac/internal/fixture"
)

func preparationFor(in *cvrp.Instance) *ansatz.Preparation {
	return ansatz.Problem{Instance: in, Algorithm: ansatz.Indexed}.Preparation()
}

func wantRatio(t *testing.T, got float64, above, below *big.Int) {
	t.Helper()
	if want, _ := new(big.Rat).SetFrac(above, below).Float64(); !(math.Abs(got-want) <= 1e-12*want) {
		t.Fatalf("got a chance of %v, and whole numbers give %v", got, want)
	}
}

// With 200 customers there are over 10³⁷⁴ solutions.
func TestChancesHoldBeyondFloats(t *testing.T) {
	const n, vehicles = 200, 12
	equal, unequal := preparationFor(fixture.Plain(n, vehicles, 1)), preparationFor(fixture.Mixed(n, vehicles, 1))
	ways := append(slices.Repeat([]*big.Int{big.NewInt(1)}, vehicles+1), new(big.Int)) // to finish, by open routes
	for m := n - 1; m > 0; m-- {
		for k := 1; k <= vehicles; k++ {
			times := func(factor int) *big.Int { return new(big.Int).Mul(big.NewInt(int64(factor)), ways[k]) }
			all := new(big.Int).Add(times(m+k), ways[k+1])
			open, follow, front := equal.EntryChances(m, k)
			wantRatio(t, open, ways[k+1], all)
			wantRatio(t, follow, times(m), all)
			wantRatio(t, front, times(k), all)
			ways[k] = all
		}
		most := m % vehicles
		for v, chance := range unequal.VehicleChances(m, most) {
			wantRatio(t, chance, new(big.Int).Binomial(int64(m+v), int64(v)), new(big.Int).Binomial(int64(m+1+most), int64(most)))
		}
	}
}

func smallPreparations() (all []*ansatz.Preparation) {
	for n := 1; n <= 10; n++ {
		for _, vehicles := range []int{1, 2, 3, 5, 9, 20} {
			all = append(all, preparationFor(fixture.Plain(n, vehicles, 1)), preparationFor(fixture.Mixed(n, vehicles, 1)))
		}
	}
	return all
}

// tested returns the qubits that a reflection reads, without the clean one.
func tested(p *ansatz.Preparation) []int {
	r := p.Reflection()
	qubits := slices.Clone(r.Last)
	for _, f := range r.Folds {
		qubits = append(qubits, f.A, f.B, f.Into)
	}
	slices.Sort(qubits)
	return slices.DeleteFunc(slices.Compact(qubits), func(q int) bool { return q == p.DataBits()+p.Markers() })
}

func TestTheReflectionTestsEveryQubitOfEveryStep(t *testing.T) {
	for _, p := range smallPreparations() {
		var used []int
		for step := range p.Steps() {
			if used = append(used, ansatz.Qubits[int](p.Fields(step)...)...); step.Action == ansatz.ShuffleIn {
				used = append(used, ansatz.Qubits[int](ansatz.Register{Size: p.Customers * p.PermBits()})...)
				if step.Shuffle == ansatz.Close { // its round has a token and a flag
					used = append(used, p.DataBits(), p.DataBits()+1)
				}
			}
		}
		if slices.Sort(used); !slices.Equal(slices.Compact(used), tested(p)) {
			t.Errorf("%+v: the reflection tests %v", p.Encoding, tested(p))
		}
	}
}

// It tries every input of a few qubits and, of more, those with up to two set.
func TestFoldsLeaveZeroOnlyOfZero(t *testing.T) {
	for _, p := range smallPreparations() {
		r, qubits := p.Reflection(), tested(p)
		try := func(isSet func(i int) bool) {
			state := make([]bool, p.DataBits()+r.Held)
			for i, q := range qubits {
				state[q] = isSet(i)
			}
			want := slices.Contains(state, true)
			for _, f := range r.Folds {
				state[f.Into] = state[f.Into] != (state[f.A] || state[f.B])
			}
			if slices.ContainsFunc(r.Last, func(q int) bool { return state[q] }) != want {
				t.Fatalf("%+v: the folds miss an input", p.Encoding)
			}
		}
		for input := range 1 << min(len(qubits), 12) {
			try(func(i int) bool { return input>>i&1 == 1 })
		}
		for pair := range len(qubits) * len(qubits) {
			try(func(i int) bool { return i == pair%len(qubits) || i == pair/len(qubits) })
		}
	}
}
