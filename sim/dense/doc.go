// Package dense runs gates on a full state vector, in double precision.
//
// Qubit q is bit q of a basis state. Gates have exactly the matrices of [circuit.Kind.Matrix],
// global phase included.
package dense
