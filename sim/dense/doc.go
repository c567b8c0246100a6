// Package dense runs gates on a full state vector, in double precision and on all cores.
//
// # Conventions and limits
//
// Qubit q is bit q of a basis state. Each gate has exactly the matrix of [circuit.Kind.Matrix],
// global phase included. A state need not be normalised.
//
// A state takes 16·2^width bytes, which is 17 GB at 30 qubits, and [New] refuses one that would not
// fit. [State.Apply] adds some tens of megabytes, and half a megabyte for each core.
//
// The same calls give the same bits at any GOMAXPROCS. Another processor, or the same gates cut
// into other calls, may round differently.
//
// # How it works
//
// An amplitude's place in memory is an affine function of its basis state, called the frame. The
// gates x, cx and swap only change the frame. Seen through it, every other gate either multiplies
// each amplitude by phases that depend on parities of its place, or mixes it with the amplitude at
// one other place, a fixed flip away. Which of these a gate does is read from its matrix.
//
// Gates with the same flip fuse into one step, with a table of weights indexed by up to seven
// parities. So a Toffoli costs one step even when it is lowered to cx and rotations, and so do
// several on one target. Phases wait for a step that can take them in. Those that find none, such as
// a whole network of cx and rz, become one diagonal step, computed by a Walsh transform.
//
// Steps whose flips span few directions share one pass through memory: each block of 2^14
// amplitudes is copied into a core's cache, taken through all the steps, and copied back. Controls
// and phases use up no direction. A block of zeros is only read.
//
// The inner loops use AVX-512 or AVX2 where the processor has them, and plain Go elsewhere or under
// the build tag purego. go generate rewrites the assembly from the program in asm.
package dense
