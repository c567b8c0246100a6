// Package verify holds a circuit against the mathematics of package ansatz. It knows nothing of
// how the circuit was made.
//
// Where the n!·Kⁿ states are few, [Check] runs the whole circuit and compares every amplitude
// with package exact. Otherwise it goes block by block: it follows the steps that the algorithm
// must take, and checks that the next gates take each one. Small steps are checked on all their
// inputs, and the phase separator on basis states chosen to use every number in the instance.
//
// Comments and layouts in a file only suggest where to cut it and where to look for a qubit. A
// wrong one can fail a good circuit, but never pass a bad one. Nor does a circuit pass that could
// not be checked. Global phase is ignored.
package verify
