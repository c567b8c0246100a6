// Package sparse runs gates on any number of qubits, so long as few basis states carry amplitude.
//
// A [Batch] runs one circuit on many basis states at once, one to a lane. A qubit that is 0 or 1
// in every lane is a column of bits, so reversible logic takes one word operation for 64 lanes.
// One-qubit gates wait in a matrix beside the column until a larger gate needs the qubit. Qubits
// in superposition form small clusters, in which lanes with the same amplitudes share one copy
// of them, and a qubit leaves its cluster as soon as it is no longer entangled. A Toffoli spelt
// out in rotations therefore costs a few dozen word operations, and a Fourier adder is linear in
// its width.
//
// A [State] is a superposition. It cuts a circuit where basis states have spread least, runs each
// piece as batches on the distinct inputs that the piece meets, and adds up the results.
//
// Qubit q is bit q of a [Basis]. Results are right up to a global phase that depends only on the
// gates, and are the same at any GOMAXPROCS. Amplitudes at the level of rounding noise are
// dropped, and the Lost methods say how much that was.
package sparse
