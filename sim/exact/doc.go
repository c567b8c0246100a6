// Package exact runs an algorithm without gates, on one amplitude for each of its states: n!·Kⁿ for
// PS-QWOA, and M for the indexed QWOA. It is what circuits are checked against, and where angles
// are tuned.
//
// Amplitudes are those of the operators as package ansatz writes them, global phase included.
// They are the same, bit for bit, at any GOMAXPROCS, on any number of ranks, and with or without the
// vector kernels. The build tag purego turns those off, and go generate writes them again with avo.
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
// have equal amplitudes, and share a column. No table holds a cost for each state: a permutation has at
// most K·2ⁿ routes, and the kernels add K of their costs as they go. With one vehicle there would be
// one column, so the amplitudes are a list instead.
//
// # Ranks
//
// The ranks of a job each hold some of the panels, and the transposition walk needs nothing from the
// others. For a pass over the strips they lend each other rows. One process is the case of one rank.
//
// # The true walk
//
// G_π commutes with every permutation, so the Fourier transform of the symmetric group makes it
// diagonal. The walk is that transform, one phase for each irreducible representation, and the
// inverse transform. Neither its cost nor its error depends on a series in t. The transform is a
// Robinson-Schensted growth diagram, with a small orthogonal matrix as its local rule.
package exact
