package ansatz

// The qubitized walk holds two positions i and j in work qubits 0 … b−1 and b … 2b−1, low bit
// first. With |s⟩ their uniform superposition over 0 … n−1 each, and S the swap of permutation
// blocks i and j (the identity where i = j),
//
//	⟨s|S|s⟩ = A = (1 + (n−1)·G_π)/n.
//
// The walk of degree d ≥ 1 is these calls, in which every other work qubit starts and ends at 0:
//
//	prepare i, prepare j    one gadget U on b qubits, with U|0⟩ uniform over 0 … n−1
//	select                  exp(−iφ₁S), up to one phase common to all i, j and data
//	then for k = 2 … d:
//	  unprepare i, unprepare j    the exact inverse of U
//	  reflect                     exp(−iψₖ) where i = j = 0
//	  prepare i, prepare j
//	  select                      exp(−iφₖS)
//	unprepare i, unprepare j
//
// An eigenvector of A with eigenvalue x stays in a plane where |s⟩ = (1, 0) and S is the matrix
// [x y; y −x], with y = √(1−x²). The angles are the compiler's to choose. They must bring (1, 0) to
// within Walk.Error of exp(iα − iτx)·(1, 0) for every x in [−1, 1] and one α, where τ is
// QubitizedTime. That distance counts what is left in the work qubits as error.

// QubitizedTime returns the τ for which exp(−iτA) is the transposition walk for time t on n
// customers, up to global phase.
func QubitizedTime(t float64, n int) float64 { return t * float64(n) / float64(n-1) }
