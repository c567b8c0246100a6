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

// Vendor says whose machine a device is, which settles its one-qubit gates.
type Vendor string

// The vendors.
const (
	AnyVendor Vendor = ""        // an edge list or a shape, which takes any gate on one or two qubits
	IBM       Vendor = "IBM"     // rz, sx and x
	IQM       Vendor = "IQM"     // prx
	Rigetti   Vendor = "Rigetti" // rz and rx
)

// Device is a set of qubits and the couplers between them. It never changes once built.
type Device struct {
	name    string
	backend string // the name that its configuration gives, if any
	vendor  Vendor
	qubits  int
	gate    circuit.Kind
	// couplers holds each pair in the order or orders of its source, with the gates it runs that way.
	couplers    map[Pair][]circuit.Kind
	calibration *calibration // nil if there is none
	enclosed    *calibration // the one that Braket's file carries, whether in use or not
}

func newDevice(name string) *Device {
	return &Device{name: name, gate: circuit.CZ, couplers: map[Pair][]circuit.Kind{}}
}

// list adds a coupler in one direction.
func (d *Device) list(pair Pair, gates ...circuit.Kind) {
	d.couplers[pair] = append(d.couplers[pair], gates...)
	d.qubits = max(d.qubits, int(pair[0])+1, int(pair[1])+1)
}

// join couples two qubits in both directions.
func (d *Device) join(a, b int) {
	pair := Pair{circuit.Qubit(a), circuit.Qubit(b)}
	d.list(pair)
	d.list(pair.reversed())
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

// Vendor returns whose machine the device is.
func (d *Device) Vendor() Vendor { return d.vendor }

// Gate returns the two-qubit gate that the device's configuration names. An edge list or a shape
// names none, and takes any.
func (d *Device) Gate() (kind circuit.Kind, named bool) { return d.gate, d.vendor != AnyVendor }

// Mixed reports whether some couplers have cx, where the others have ecr.
func (d *Device) Mixed() bool { return d.gate == circuit.ECR && d.offers(circuit.CX) }

// Fractional reports whether the device is of a family that offers rzz.
func (d *Device) Fractional() bool { return d.offers(circuit.RZZ) }

func (d *Device) offers(kind circuit.Kind) bool {
	for _, gates := range d.couplers {
		if slices.Contains(gates, kind) {
			return true
		}
	}
	return false
}

// WithAnyGates returns the device as its couplers alone, for a circuit that will be translated
// into its gates later.
func (d *Device) WithAnyGates() *Device {
	bare := *d
	bare.vendor = AnyVendor
	return &bare
}

// Lists reports whether the device's source gives a coupler with these operands in this order.
func (d *Device) Lists(a, b circuit.Qubit) bool {
	_, listed := d.couplers[Pair{a, b}]
	return listed
}

// Allows reports whether the device takes some two-qubit gate on these operands in this order.
func (d *Device) Allows(a, b circuit.Qubit) bool { return d.Lists(a, b) || d.Runs(circuit.CZ, a, b) }

// Runs reports whether the device has this two-qubit gate on these operands in this order, working
// or not. Only IBM minds the order of a symmetric gate.
func (d *Device) Runs(kind circuit.Kind, a, b circuit.Qubit) bool {
	has := func(pair Pair) bool {
		gates, listed := d.couplers[pair]
		return listed && (d.vendor == AnyVendor || slices.Contains(gates, kind))
	}
	return has(Pair{a, b}) || kind.Symmetric() && d.vendor != IBM && has(Pair{b, a})
}

// gateOn returns the fully entangling gate of a coupler.
func (d *Device) gateOn(pair Pair) circuit.Kind {
	if slices.Contains(d.couplers[pair], circuit.CX) || slices.Contains(d.couplers[pair.reversed()], circuit.CX) {
		return circuit.CX
	}
	return d.gate
}

// Couplers lists the pairs that work, each once and in order, the lower qubit first. A calibration
// leaves out those that are dead, or touch a dead qubit.
func (d *Device) Couplers() []Pair {
	var pairs []Pair
	for pair := range d.couplers {
		if d.GateError(d.gate, pair[0], pair[1]) < 1 && d.works(pair[0]) && d.works(pair[1]) {
			pairs = append(pairs, pair.sorted())
		}
	}
	slices.SortFunc(pairs, func(a, b Pair) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	return slices.Compact(pairs)
}

// RZZCouplers is Couplers for a circuit with rzz. It also leaves out those whose rzz is dead, or
// missing where others have it.
func (d *Device) RZZCouplers() []Pair {
	fractional := d.Fractional()
	lacks := func(p Pair) bool { return fractional && d.Lists(p[0], p[1]) && !d.Runs(circuit.RZZ, p[0], p[1]) }
	return slices.DeleteFunc(d.Couplers(), func(p Pair) bool {
		return lacks(p) || lacks(p.reversed()) || d.GateError(circuit.RZZ, p[:]...) == 1
	})
}

func (d *Device) works(q circuit.Qubit) bool {
	return d.GateError(circuit.SX, q) < 1 && d.ReadoutError(q) < 1
}
