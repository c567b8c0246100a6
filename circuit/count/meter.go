package count

import (
	"slices"

	"qwoac/circuit"
)

// meter adds up calls, each gate as early as its qubits allow.
type meter struct {
	cost   Cost
	clocks []clock
}

// clock is the depth that a qubit has reached.
type clock struct{ all, twoQubit int64 }

func (c clock) since(earlier clock) clock {
	return clock{c.all - earlier.all, c.twoQubit - earlier.twoQubit}
}

func newMeter(width int) *meter { return &meter{clocks: make([]clock, width)} }

func (m *meter) clone() *meter { return &meter{m.cost, slices.Clone(m.clocks)} }

func (m *meter) add(p *profile, qubits []circuit.Qubit) {
	at := func(q circuit.Qubit) *clock {
		if qubits != nil {
			q = qubits[q]
		}
		return &m.clocks[q]
	}
	for _, h := range p.hops {
		a, b := at(h.a), at(h.b)
		after := clock{1 + max(a.all+int64(h.waitA), b.all+int64(h.waitB)), 1 + max(a.twoQubit, b.twoQubit)}
		*a, *b = after, after
	}
	for _, t := range p.tails {
		at(t.qubit).all += int64(t.wait)
	}
	for kind, gates := range p.gates {
		m.cost.Gates[kind] += gates
	}
	m.cost.TwoQubit += int64(len(p.hops))
	m.cost.Logical.add(p.logical)
}

func (m *meter) finish() Cost {
	for _, c := range m.clocks {
		m.cost.Depth, m.cost.TwoQubitDepth = max(m.cost.Depth, c.all), max(m.cost.TwoQubitDepth, c.twoQubit)
		if c.all > 0 {
			m.cost.Qubits++
		}
	}
	return m.cost
}

// steadySince reports whether the calls made since an earlier reading would, if made again, move
// every clock by as much again. That is so when they moved all the qubits that meet another by the
// same amount: a gate's time is a maximum of earlier times plus a constant, so shifting them all
// shifts it too. A qubit that meets no other keeps its own pace.
func (m *meter) steadySince(earlier *meter) bool {
	var pace clock
	for q, now := range m.clocks {
		if moved := now.since(earlier.clocks[q]); moved.twoQubit > 0 {
			if pace != (clock{}) && moved != pace {
				return false
			}
			pace = moved
		}
	}
	return true
}

// repeatSince adds the calls made since an earlier reading so many more times. They must be steady.
func (m *meter) repeatSince(earlier *meter, times int64) {
	extend := func(now *int64, then int64) { *now += times * (*now - then) }
	for q, then := range earlier.clocks {
		extend(&m.clocks[q].all, then.all)
		extend(&m.clocks[q].twoQubit, then.twoQubit)
	}
	for kind, then := range earlier.cost.Gates {
		extend(&m.cost.Gates[kind], then)
	}
	extend(&m.cost.TwoQubit, earlier.cost.TwoQubit)
	extend(&m.cost.Logical.Toffolis, earlier.cost.Logical.Toffolis)
	extend(&m.cost.Logical.Rotations, earlier.cost.Logical.Rotations)
	extend(&m.cost.Logical.T, earlier.cost.Logical.T)
}
