// Package opt rewrites lists of gates into shorter ones, and circuits into shallower ones. Every pass
// keeps the unitary up to global phase, for all values of the symbols, wherever the work qubits start as 0.
package opt
