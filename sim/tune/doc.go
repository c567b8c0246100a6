// Package tune finds angles that lower the expected cost, and keeps them in a file.
//
// Tune runs the algorithm in package exact, or on sub-instances where that is too large, and
// returns Angles. Search is the optimiser behind it, and takes any algorithm of alternating layers.
//
// An evaluation is one run of all p layers and one exact expectation. Tune takes a gradient by running
// the layers backwards, which counts as two. Where the second state for that does not fit, and in a
// Search with no Gradient, it costs one evaluation for each parameter. The same input gives the same
// angles at any GOMAXPROCS, on any number of ranks, and however often a Checkpoint is gone on from.
package tune
