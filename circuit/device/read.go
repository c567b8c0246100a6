package device

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/textfile"
)

// Open returns the built-in [Shape] of that name, or else reads the file at that path.
func Open(name string) (*Device, error) {
	if kind, _, _ := strings.Cut(name, ":"); shapeForms[kind] != "" {
		return Shape(name)
	}
	text, err := textfile.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return parse(name, text)
}

// Read reads IBM's configuration JSON, Braket's device capabilities, or edges: two qubit numbers
// on each line, or a list of pairs or a map from each qubit to its neighbours, in JSON or as Python
// prints them. An edge keeps its direction for cx and ecr. The name is for errors.
func Read(r io.Reader, name string) (*Device, error) {
	text, err := textfile.Read(r, name)
	if err != nil {
		return nil, err
	}
	return parse(name, text)
}

func parse(name, text string) (*Device, error) {
	d := newDevice(textfile.Printable(filepath.Base(name)))
	read := d.readEdges
	switch {
	case startOfGraph.MatchString(text):
		read = d.readGraph
	case startOfPairs.MatchString(text):
		read = d.readPairs
	case strings.HasPrefix(strings.TrimSpace(text), "{"):
		read = d.readVendorFile
	}
	if err := read(name, text); err != nil {
		return nil, err
	}
	if len(d.couplers) == 0 {
		return nil, textfile.Errorf(name, 0, "the file lists no couplers")
	}
	return d, nil
}

func (d *Device) readVendorFile(name, text string) error {
	braket, err := parseCapabilities(name, text)
	switch {
	case err != nil:
		return err
	case braket != nil:
		return d.fromCapabilities(name, braket)
	}
	return d.readConfiguration(name, text)
}

// pairOf returns the operands of a coupler on a device of that many qubits.
func pairOf(operands []*int, qubits int) (Pair, error) {
	if err := checkOperands(operands, 2, qubits); err != nil {
		return Pair{}, err
	}
	return Pair{circuit.Qubit(*operands[0]), circuit.Qubit(*operands[1])}, nil
}

// checkOperands takes pointers because JSON's null would otherwise pass for qubit 0.
func checkOperands(operands []*int, arity, qubits int) error {
	if len(operands) != arity {
		return fmt.Errorf("must have %d qubits, not %d", arity, len(operands))
	}
	for i, q := range operands {
		switch {
		case q == nil:
			return errors.New("has null for a qubit")
		case *q < 0 || *q >= qubits:
			return fmt.Errorf("names qubit %d, which is not between 0 and %d", *q, qubits-1)
		case i > 0 && *q == *operands[0]:
			return fmt.Errorf("joins qubit %d to itself", *q)
		}
	}
	return nil
}
