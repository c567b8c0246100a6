// Package tune finds angles that lower the expected cost, and keeps them in a file.
//
// Tune runs the algorithm in package exact, or on sub-instances where that is too large, and
// returns Angles. Search is the optimiser behind it, and takes any algorithm of alternating layers.
//
// An evaluation is one run of all p layers and one exact expectation. A gradient costs one
// evaluation for each parameter, and those are counted too. The same input gives the same angles
// at any GOMAXPROCS.
package tune
