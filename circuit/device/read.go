package device

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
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

// Read reads IBM's configuration JSON, a JSON list of pairs, or a list of edges with two qubit
// numbers on each line and # before comments. Edges and pairs work in both directions. The name
// is for errors.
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
	if start := strings.TrimSpace(text); strings.HasPrefix(start, "{") {
		read = d.readConfiguration
	} else if strings.HasPrefix(start, "[") {
		read = d.readPairs
	}
	if err := read(name, text); err != nil {
		return nil, err
	}
	if len(d.allowed) == 0 {
		return nil, textfile.Errorf(name, 0, "the file lists no couplers")
	}
	return d, nil
}

// separators turns into spaces what spreadsheets and NetworkX write around the numbers of an edge.
var separators = strings.NewReplacer(",", " ", ";", " ", `"`, " ", "{}", " ")

func (d *Device) readEdges(name, text string) error {
	number := 0
	for line := range strings.Lines(text) {
		number++
		line, _, _ = strings.Cut(line, "#")
		var pair []*int
		for field := range strings.FieldsSeq(separators.Replace(line)) {
			value, err := strconv.ParseFloat(field, 64) // as numpy.savetxt writes whole numbers
			q := int(max(math.MinInt32, min(value, math.MaxInt32)))
			if err != nil || float64(q) != value {
				return textfile.Errorf(name, number, "%s is not a qubit's number: each line of an edge list holds two, such as 0 1", textfile.Quote(field))
			}
			pair = append(pair, &q)
		}
		if len(pair) == 0 {
			continue
		}
		if err := checkOperands(pair, 2, MaxQubits); err != nil {
			return textfile.Errorf(name, number, "the edge %w", err)
		}
		d.join(*pair[0], *pair[1])
	}
	return nil
}

func (d *Device) readPairs(name, text string) error {
	var pairs [][]*int
	if err := textfile.UnmarshalJSON(name, text, &pairs); err != nil {
		return err
	}
	for i, pair := range pairs {
		if err := checkOperands(pair, 2, MaxQubits); err != nil {
			return textfile.Errorf(name, 0, "pair %d %w", i+1, err)
		}
		d.join(*pair[0], *pair[1])
	}
	return nil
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

// configuration is what we need of IBM's BackendConfiguration.
type configuration struct {
	Name      string   `json:"backend_name"`
	Qubits    int      `json:"n_qubits"`
	Basis     []string `json:"basis_gates"`
	Couplers  [][]*int `json:"coupling_map"`
	Updated   any      `json:"last_update_date"` // only a calibration has it
	Processor struct {
		Family string `json:"family"`
	} `json:"processor_type"`
}

func (d *Device) readConfiguration(name, text string) error {
	var conf configuration
	if err := textfile.UnmarshalJSON(name, text, &conf); err != nil {
		return err
	}
	has := func(kind circuit.Kind) bool { return slices.Contains(conf.Basis, kind.String()) }
	entanglers := []circuit.Kind{circuit.CZ, circuit.ECR, circuit.CX}
	entangler := slices.IndexFunc(entanglers, has)
	switch {
	case conf.Couplers == nil && conf.Updated != nil:
		return textfile.Errorf(name, 0, "this is a backend's calibration, not its configuration")
	case conf.Couplers == nil:
		return textfile.Errorf(name, 0, `there is no "coupling_map": is this an IBM backend's configuration?`)
	case conf.Qubits < 1 || conf.Qubits > MaxQubits:
		return textfile.Errorf(name, 0, `"n_qubits" must be between 1 and %d, and is %d`, MaxQubits, conf.Qubits)
	case entangler < 0 || !has(circuit.RZ) || !has(circuit.SX) || !has(circuit.X):
		return textfile.Errorf(name, 0, `"basis_gates" must have rz, sx, x and one of cz, ecr and cx, and is %s`, textfile.Quote(strings.Join(conf.Basis, " ")))
	}
	d.name, d.qubits = cmp.Or(textfile.Printable(conf.Name), d.name), conf.Qubits
	d.backend, d.gate, d.fromIBM = conf.Name, entanglers[entangler], true
	// A Heron's configuration lists rzz only if it was fetched with use_fractional_gates.
	d.fractional = d.gate == circuit.CZ && (has(circuit.RZZ) || conf.Processor.Family == "Heron")
	for i, pair := range conf.Couplers {
		if err := checkOperands(pair, 2, d.qubits); err != nil {
			return textfile.Errorf(name, 0, `pair %d of "coupling_map" %w`, i+1, err)
		}
		d.allowed[Pair{circuit.Qubit(*pair[0]), circuit.Qubit(*pair[1])}] = true
	}
	return nil
}
