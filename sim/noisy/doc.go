// Package noisy runs gates under noise, by sampling trajectories on all cores.
//
// # The noise
//
// Rates are average infidelities, as data sheets give them. After a gate on m qubits with rate r, a
// uniformly drawn Pauli other than the identity strikes with chance r·(2ᵐ + 1)/2ᵐ, and rz is free.
// A measured bit is misread with the readout rate. [Model] says how waiting and a device's decay count.
//
// # How it works
//
// A trajectory is the circuit with one draw of its errors. It is run to a whole distribution, not
// to one shot. The trajectory with no error is run once and weighted exactly, so only those with
// an error are sampled, and each starts from a saved copy of the error-free state.
//
// A state is a list of terms. Each stretch of gates runs in sim/dense or sim/sparse, whichever
// suits the state's size. An error can make a state hundreds of times wider, so the calls are ordered
// to finish with some qubits early, and those are measured at once while the state is wide. That
// changes no expected value. Only rounding noise is ever dropped, and a trajectory that does not
// keep its norm is an error.
//
// The same seed gives the same results at any GOMAXPROCS.
package noisy
