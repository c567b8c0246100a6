// Package qasm writes circuits as OpenQASM or QIR, in the dialect and gates of a [Target], and reads them back.
//
// [Write] streams a circuit of any size. Comments mark where each stage and call begins, and no gate
// is merged, cancelled or moved across a call. Angles are written so that they read back exactly.
//
// A [Reader] takes what Write writes, and such a circuit after another tool has exported it again:
// OpenQASM 2 or 3 made of gate definitions, gates, and final measurements. It expands every gate to
// the table of package circuit, up to global phase. A file's own definition of a gate is what
// counts, whatever its name. Anything else that bears on the circuit's meaning is refused.
//
// Of QIR it takes the text of one function that calls gates on constant qubits, measures them and
// records each result, with typed or opaque pointers.
//
// Qubits and classical bits are numbered in the order of their declaration, and $n is qubit n.
// In QIR bit i is the result labelled c[i], or else the i-th that is recorded.
package qasm
