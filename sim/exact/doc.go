// Package exact runs an algorithm without gates, on one amplitude for each of its states: n!·Kⁿ for
// PS-QWOA, and M for the indexed QWOA. It is what circuits are checked against, and where angles
// are tuned.
//
// Amplitudes are those of the operators as package ansatz writes them, global phase included.
// They are the same, bit for bit, at any GOMAXPROCS and with or without the vector kernels.
//
// # Layout
//
// The indexed QWOA's amplitudes are one list, and a layer crosses it once.
//
// Those of PS-QWOA form a matrix of permutations by assignments. It is stored in panels of eight
// assignments, so that the transposition walk runs on one panel at a time, in place, with an
// assignment in each vector lane. The phase and the Hamming walk run on strips of eight
// permutations, transposed into a scratch buffer so that each lane holds a permutation. A layer
// therefore crosses main memory twice. Assignments that differ only by exchanging equal vehicles
// have equal amplitudes, and share a column.
//
// # The true walk
//
// G_π commutes with every permutation, so the Fourier transform of the symmetric group makes it
// diagonal. The walk is that transform, one phase for each irreducible representation, and the
// inverse transform. Neither its cost nor its error depends on a series in t.
package exact
