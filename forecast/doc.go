// Package forecast says what a run on a noisy machine will give, before it is paid for.
//
// [Run] compiles one spec, reads its text back and runs those gates in sim/noisy. The result is a
// [Row], which sets the run beside uniform guessing. [Best] picks from the rows of several sizes
// and depths.
//
// Noise comes from a named machine or a noise file, by [OpenNoise], or from a device's calibration,
// by [Calibrated]. Its errors are independent: [Noise.LeavesOut] says what that misses.
//
// By default a row gets 40 to 4,000 trajectories, and the same seed gives the same figures on any number
// of cores. It gets only the [Bound] if it has over 2²⁰ states or 64 qubits, if errors spread its state over
// 2²³ terms, or if 40 trajectories would take minutes. [Row.ShotsNeeded] takes the mean cost of the shots
// as normal, and is given only if that mean is three standard errors below that of guessing.
package forecast
