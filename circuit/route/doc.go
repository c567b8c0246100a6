// Package route fits a circuit to a device: it places the qubits, and moves them so that every
// two-qubit gate falls on a coupler.
//
// The router is a beam search that takes the gates in order and keeps the best few layouts after
// each. It counts two-qubit gates, not swaps, because swaps differ in price:
//
//	3  in general
//	2  if one of the qubits is 0, and none if both are
//	1  straight after a CX on the same pair
//	0  inside a controlled swap, after a copy, or as a block's [circuit.Exchange]
//
// A wire is a logical qubit, a site a physical one, and an op a run of gates on one pair of wires. To
// cross an op is to merge a swap of its wires into it, and to bridge it is to run it across a site between them.
//
// A work qubit has a place only while it is in use, and takes whichever clean qubit suits it then.
// The first layout comes from seeded trials that run the circuit forwards and backwards. Effort is
// set by counts and never by a clock, so the result is the same on any number of cores.
//
// The routed circuit has the same stages and calls as its source. Each call acts in place, and its
// Layout says where the logical qubits are as it begins.
package route
