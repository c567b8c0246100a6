package synth

import (
	"qwoac/circuit"
	"qwoac/synth/internal/logic"
)

// takesTurns reports whether the fleet is small enough for previousByTurns. With three vehicles that
// keeps a qubit for each position, which only a tracker that consumes its blocks makes up for.
func (t *tracker) takesTurns() bool {
	return t.Vehicles <= 2 || t.Vehicles == 3 && (t.consume || !t.lean)
}

// previousByTurns starts from the stop at position j − 1, which is the answer unless the vehicle has
// changed. So only the idle vehicles' stops need keeping, and one is swapped in when its turn comes.
//
// The top bit of a code splits the fleet in two sides, and last[0] is the latest stop of the idle side.
// With three vehicles, codes 0 and 1 share a side: t.turn is the one of them that went last, and
// last[1] is the other's stop.
func (t *tracker) previousByTurns(j int) logic.Word {
	stop := t.stop(j-1, t.consume)
	if t.Vehicles == 1 {
		return stop
	}
	before, here := t.vehicle(j-1), t.vehicle(j)
	if j == 1 {
		for range t.Vehicles - 1 {
			t.last = append(t.last, t.BorrowWord(len(stop)))
		}
	}
	side := len(here) - 1
	compare := t.Record(func() { t.CX(here[side], before[side]) })
	t.swapIn(j, before[side], stop, t.last[0])
	if !t.consume {
		t.Undo(compare)
	}
	if t.Vehicles == 3 {
		t.swapIn(j, t.passTurn(j), stop, t.last[1])
	}
	return stop
}

// passTurn returns a qubit that is 1 if position j takes the turn from code 0 to code 1 or back.
func (t *tracker) passTurn(j int) circuit.Qubit {
	if j == 1 {
		t.turn = t.Borrow()
		t.CX(t.vehicle(0)[0], t.turn)
	}
	low, high, passed := t.vehicle(j)[0], t.vehicle(j)[1], t.Borrow()
	t.Around(func() { t.X(high) }, func() { t.Toffoli(t.turn, high, passed) })
	t.CX(low, passed)
	if j < t.Customers-1 {
		t.CX(passed, t.turn)
	}
	return passed
}

// swapIn exchanges a stop with an idle one if flag is 1. At the last position nothing need be kept.
func (t *tracker) swapIn(j int, flag circuit.Qubit, stop, idle logic.Word) {
	if j < t.Customers-1 {
		t.CSwap(flag, stop, idle)
		return
	}
	t.Xor(stop, idle)
	for i := range stop {
		t.Toffoli(idle[i], flag, stop[i])
	}
}
