package verify

import "qwoac/circuit"

// findLane is called as a round of the start state begins, when every work qubit is 0. Any run of
// them is then as good for the round's markers as any other, so the gates may say which they use:
// the markers begin at the lowest work qubit that the next few calls touch. In a routed circuit,
// the layout says where they are.
func (c *blockCheck) findLane() {
	if c.layout != nil {
		return
	}
	first, lowest := circuit.Qubit(c.encoding.DataBits()), circuit.Qubit(c.tape.width)
	gates := c.tape.peek(c.lengthOf(maxCalls))
	for i := range gates {
		for _, q := range gates[i].Operands() {
			if first <= q && q < lowest {
				c.lane, lowest = q-first, q
			}
		}
	}
}

// inLane moves the markers among a step's qubits to the lane of its round.
func (c *blockCheck) inLane(roles []circuit.Qubit) []circuit.Qubit {
	first := circuit.Qubit(c.encoding.DataBits())
	for i, q := range roles {
		if q >= first {
			roles[i] += c.lane
		}
	}
	return roles
}
