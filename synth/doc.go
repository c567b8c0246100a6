// Package synth builds the gates of the algorithm that package ansatz defines.
//
// Qubits are the data bits of ansatz.Encoding in order, then work qubits, which are 0 between
// stages. Gates are right on valid codes, up to global phase; what they do to invalid codes is
// whatever was cheapest. docs/circuits.md explains each construction and its cost.
package synth
