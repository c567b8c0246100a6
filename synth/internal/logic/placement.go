package logic

import (
	"cmp"
	"slices"

	"qwoac/circuit"
)

// A work qubit that is given back and borrowed again makes its second user wait for its first, though
// the two may have nothing to do with each other. Early parts of a circuit could instead use the
// qubits that later parts will need anyway, but how many those are is known only at the end. So a
// builder can give every loan a name of its own, and place the loans on real qubits when it is done.

// ledger is what a builder notes for Place.
type ledger struct {
	clocks  []int32 // by name: the two-qubit depth that it has reached, were no qubit lent twice
	entries []entry
	cleared int // the names below this were given back by the last ReleaseAll
}

// entry is one thing that happened to a name, and when.
type entry struct {
	event event
	name  circuit.Qubit
	time  int32
}

type event uint8

const (
	borrowed event = iota
	released
	undone    // its last gate before a ReleaseAll
	allUndone // the ReleaseAll itself, which has no name
)

// NewSpreadBuilder is NewBuilder for a shallower circuit. Its work qubits are only names until Place.
func NewSpreadBuilder(inputs int) *Builder {
	b := NewBuilder(inputs)
	b.ledger = &ledger{clocks: make([]int32, inputs), cleared: inputs}
	return b
}

// Spreads reports whether the builder was made by NewSpreadBuilder.
func (b *Builder) Spreads() bool { return b.ledger != nil }

func (l *ledger) note(e event, name circuit.Qubit) {
	if e == borrowed {
		l.clocks = append(l.clocks, 0)
	}
	l.entries = append(l.entries, entry{e, name, l.clocks[name]})
}

func (l *ledger) noteAllUndone() {
	for ; l.cleared < len(l.clocks); l.cleared++ {
		l.note(undone, circuit.Qubit(l.cleared))
	}
	l.entries = append(l.entries, entry{event: allUndone})
}

// advance moves the clocks past a gate on more than one qubit.
func (l *ledger) advance(g *circuit.Gate) {
	var time int32
	operands := g.Operands()
	for _, q := range operands {
		time = max(time, l.clocks[q])
	}
	time += int32(circuit.CXCount([]circuit.Gate{{Kind: g.Kind}}))
	for _, q := range operands {
		l.clocks[q] = time
	}
}

// width returns how many qubits the loans take at their peak, with the inputs.
func (l *ledger) width(inputs int) int {
	width, free := inputs, 0
	for _, e := range l.entries {
		switch {
		case e.event == borrowed && free == 0:
			width++
		case e.event == borrowed:
			free--
		case e.event == released:
			free++
		case e.event == allUndone:
			free = width - inputs
		}
	}
	return width
}

// Place puts each loan of a finished circuit on the free qubit that has been idle for longest. It
// returns the width, which is what NewBuilder would have given. No gate may be added afterwards.
func (b *Builder) Place() int {
	if b.ledger == nil {
		return b.Width()
	}
	width := b.ledger.width(b.inputs)
	places, idleFrom := Span(0, b.Width()), make([]int32, width)
	longestIdle := func(p, q circuit.Qubit) int { return cmp.Or(cmp.Compare(idleFrom[p], idleFrom[q]), cmp.Compare(p, q)) }
	allWork := func() Word { return slices.SortedFunc(slices.Values(Span(b.inputs, width-b.inputs)), longestIdle) }
	free := allWork()
	for _, e := range b.ledger.entries {
		switch e.event {
		case borrowed:
			places[e.name], free = free[0], free[1:]
		case released:
			q := places[e.name]
			idleFrom[q] = max(idleFrom[q], e.time)
			i, _ := slices.BinarySearchFunc(free, q, longestIdle)
			free = slices.Insert(free, i, q)
		case undone:
			q := places[e.name]
			idleFrom[q] = max(idleFrom[q], e.time)
		case allUndone:
			free = allWork()
		}
	}
	for _, block := range b.blocks {
		for i := range block.Gates {
			operands := block.Gates[i].Operands()
			for j, name := range operands {
				operands[j] = places[name]
			}
		}
	}
	return width
}
