// Package circuit holds quantum circuits as data: one table of gates, symbolic angles, and named
// sub-circuits.
//
// A [Circuit] is a list of stages, a [Stage] is a sequence of calls, and a [Call] places a [Block]
// of gates on some qubits with a value for its one parameter. Blocks are built once and shared,
// and calls are generated on demand, so a circuit of 10⁸ gates is counted and written without
// being held flat.
//
// Qubit 0 is the least significant bit of a basis state's index, and a gate's first operand the
// least significant bit of its matrix's. Controls come before targets. Rotations are
// rz(θ) = exp(−iθZ/2) and the like. Global phase is not kept.
package circuit
