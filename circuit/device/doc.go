// Package device describes quantum hardware: which pairs of qubits can interact, and how well.
//
// A [Device] comes from IBM's configuration JSON, Braket's device capabilities, a list of edges or
// a built-in shape. A calibration adds error rates and durations, from which [Device.Estimate]
// predicts how a routed circuit will fare. [Device.Check] tells whether it can run at all. Qubits
// keep the numbers that the file gives them, and need not all be connected.
package device
