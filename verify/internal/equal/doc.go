// Package equal proves that a circuit which another tool has rewritten is the same unitary as its
// original, with no state vector and so at any width.
//
// Such tools rewrite locally. So [Compare] goes through both circuits side by side and keeps the
// residual
//
//	R = (rewritten so far) · (original so far)†
//
// as a product of small unitaries, called factors. A gate of either circuit merges the factors that
// it touches, and the matching gate of the other lets them fall apart again. The circuits are equal
// if at the end R only carries each qubit of the original to its place in the other.
//
// Which gates to pair, and which qubit starts where, are guesses. A poor guess can only make the
// factors grow until Compare gives up: R is exact whatever the order, but for what is dropped when a
// factor is split, and that is added up.
package equal
