package sparse

import (
	"math"
	"slices"
	"testing"

	"qwoac/circuit"
)

// Two qubits that part and meet again share one history, whose rounding must not be counted twice each time.
func TestMeetingOftenLosesNothing(t *testing.T) {
	turns := []circuit.Gate{circuit.RY.By(circuit.Radians(1), 0), circuit.RY.By(circuit.Radians(1), 1)}
	b := NewBatch(2)
	b.Load(Basis{0})
	if err := b.Apply(append(turns, slices.Repeat([]circuit.Gate{circuit.CX.On(0, 1)}, 200)...), nil); err != nil {
		t.Fatal(err)
	}
	var both float64
	err := b.Results(func(_ int, basis Basis, amplitude complex128) {
		if basis[0] == 3 {
			both = norm(amplitude)
		}
	})
	if want := math.Pow(math.Sin(0.5), 4); err != nil || !(math.Abs(both-want) <= 1e-12 && b.Lost() <= 1e-12) {
		t.Errorf("got %v, want %v; lost %v; %v", both, want, b.Lost(), err)
	}
}
