// Package device describes quantum hardware: which pairs of qubits can interact, and how well.
//
// A [Device] comes from IBM's configuration JSON, from a list of edges, or from a built-in shape.
// IBM's properties JSON adds error rates and durations, from which [Device.Estimate] predicts how
// a routed circuit will fare. Qubits keep the numbers that the file gives them, and need not all
// be connected.
package device
