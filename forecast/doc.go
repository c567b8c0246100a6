// Package forecast says what a run on a noisy machine will give, before it is paid for.
//
// [Run] compiles one spec, reads its text back and runs those gates in sim/noisy. The result is a
// [Row], which sets the run beside uniform guessing. [Best] picks from the rows of several sizes
// and depths.
//
// Noise comes from a named machine or a noise file, by [OpenNoise], or from a device's calibration,
// by [Calibrated]. Its errors are independent: [Noise.LeavesOut] says what that misses.
package forecast
