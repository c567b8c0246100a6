package device

import (
	"cmp"
	"encoding/json"
	"slices"

	"qwoac/circuit"
)

// MaxQubits is the size of the largest device.
const MaxQubits = 4096

// Pair is the operands of a two-qubit gate, in order.
type Pair [2]circuit.Qubit

func (p Pair) reversed() Pair { return Pair{p[1], p[0]} }

func (p Pair) sorted() Pair { return Pair{min(p[0], p[1]), max(p[0], p[1])} }

// Device is a set of qubits and the couplers between them. It never changes once built.
type Device struct {
	name        string
	backend     string // the name that its configuration gives, if any
	qubits      int
	gate        circuit.Kind
	fromIBM     bool
	fractional  bool
	allowed     map[Pair]bool
	calibration *calibration // nil if there is none
}

func newDevice(name string) *Device {
	return &Device{name: name, gate: circuit.CZ, allowed: map[Pair]bool{}}
}

// join couples two qubits in both directions.
func (d *Device) join(a, b int) {
	pair := Pair{circuit.Qubit(a), circuit.Qubit(b)}
	d.allowed[pair], d.allowed[pair.reversed()] = true, true
	d.qubits = max(d.qubits, a+1, b+1)
}

// Name returns the backend's own name, or else that of the file or shape.
func (d *Device) Name() string { return d.name }

// MarshalJSON says which device this is, for the record of a run. [Read] cannot take it back.
func (d *Device) MarshalJSON() ([]byte, error) {
	record := struct {
		Name       string `json:"name"`
		Qubits     int    `json:"qubits"`
		Calibrated string `json:"calibrated,omitempty"`
	}{Name: d.name, Qubits: d.qubits}
	if d.Calibrated() {
		record.Calibrated = d.calibration.date
	}
	return json.Marshal(record)
}

// Qubits returns one more than the highest qubit number.
func (d *Device) Qubits() int { return d.qubits }

// Gate returns the two-qubit gate that the device's configuration names. An edge list or a shape
// names none, and takes any.
func (d *Device) Gate() (kind circuit.Kind, named bool) { return d.gate, d.fromIBM }

// Fractional reports whether the device is of a family that offers rzz.
func (d *Device) Fractional() bool { return d.fractional }

// Allows reports whether the device takes a two-qubit gate on these operands in this order.
func (d *Device) Allows(a, b circuit.Qubit) bool { return d.allowed[Pair{a, b}] }

// Couplers lists the pairs that work, each once and in order, the lower qubit first. A calibration
// leaves out those that are dead, or touch a dead qubit.
func (d *Device) Couplers() []Pair {
	var pairs []Pair
	for pair := range d.allowed {
		if d.GateError(d.gate, pair[0], pair[1]) < 1 && d.works(pair[0]) && d.works(pair[1]) {
			pairs = append(pairs, pair.sorted())
		}
	}
	slices.SortFunc(pairs, func(a, b Pair) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	return slices.Compact(pairs)
}

func (d *Device) works(q circuit.Qubit) bool {
	return d.GateError(circuit.SX, q) < 1 && d.ReadoutError(q) < 1
}
