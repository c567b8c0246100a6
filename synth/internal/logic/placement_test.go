package logic

import (
	"slices"
	"testing"

	"qwoac/circuit"
)

// Two jobs borrow a qubit each, one after the other, and a third needs three at once.
func TestEarlyLoansTakeTheQubitsThatLaterOnesNeed(t *testing.T) {
	for _, test := range []struct {
		b    *Builder
		want Word
	}{
		{NewBuilder(2), Word{2, 2, 2, 3, 4}},
		{NewSpreadBuilder(2), Word{2, 3, 4, 3, 2}},
	} {
		b := test.b
		for input, gates := range []int{2, 1} {
			q := b.Borrow()
			b.Add(slices.Repeat([]circuit.Gate{circuit.CZ.On(circuit.Qubit(input), q)}, gates)...)
			b.Release(q)
		}
		for _, q := range b.BorrowWord(3) {
			b.CX(0, q)
		}
		width := b.Place()
		var got Word
		for _, g := range b.Gates()[1:] {
			got = append(got, g.Qubits[1])
		}
		if width != 5 || !slices.Equal(got, test.want) {
			t.Errorf("the loans lie on %v of %d qubits, and not on %v of 5", got, width, test.want)
		}
	}
}
