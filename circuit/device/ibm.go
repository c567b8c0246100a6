package device

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"qwoac/circuit"
	"qwoac/internal/textfile"
)

// configuration is what we need of IBM's BackendConfiguration.
type configuration struct {
	Name     string   `json:"backend_name"`
	Qubits   int      `json:"n_qubits"`
	Basis    []string `json:"basis_gates"`
	Couplers [][]*int `json:"coupling_map"`
	Gates    []struct {
		Name   string   `json:"name"`
		Places [][]*int `json:"coupling_map"`
	} `json:"gates"`
	Updated   any `json:"last_update_date"` // only a calibration has it
	Processor struct {
		Family string `json:"family"`
	} `json:"processor_type"`
}

func (d *Device) readConfiguration(name, text string) error {
	var conf configuration
	if err := textfile.UnmarshalJSON(name, text, &conf); err != nil {
		return err
	}
	if err := d.fromConfiguration(&conf); err != nil {
		return textfile.Errorf(name, 0, "%w", err)
	}
	return nil
}

func (d *Device) fromConfiguration(conf *configuration) error {
	entanglers := slices.DeleteFunc([]circuit.Kind{circuit.CZ, circuit.ECR, circuit.CX}, conf.lacks)
	switch {
	case conf.Couplers == nil && conf.Updated != nil:
		return errors.New("this is a backend's calibration, not its configuration")
	case conf.Couplers == nil:
		return errors.New(`there is no "coupling_map", as in an IBM backend's configuration, and no "connectivityGraph", as in Braket's`)
	case conf.Qubits < 1 || conf.Qubits > MaxQubits:
		return fmt.Errorf(`"n_qubits" must be between 1 and %d, and is %d`, MaxQubits, conf.Qubits)
	case len(entanglers) == 0 || slices.ContainsFunc([]circuit.Kind{circuit.RZ, circuit.SX, circuit.X}, conf.lacks):
		return fmt.Errorf(`"basis_gates" must have rz, sx, x and one of cz, ecr and cx, and is %s`, textfile.Quote(strings.Join(conf.Basis, " ")))
	case len(entanglers) > 1 && slices.ContainsFunc(entanglers, func(k circuit.Kind) bool { return conf.places(k) == nil }):
		return fmt.Errorf(`"basis_gates" has %v and %v, and "gates" does not say which couplers have which`, entanglers[0], entanglers[1])
	}
	d.name, d.qubits = cmp.Or(textfile.Printable(conf.Name), d.name), conf.Qubits
	d.backend, d.vendor = conf.Name, IBM

	var where [circuit.KindCount]map[Pair]bool
	for _, kind := range append(entanglers, circuit.RZZ) {
		var err error
		if where[kind], err = conf.couplersOf(kind); err != nil {
			return err
		}
	}
	d.gate = slices.MaxFunc(entanglers, func(a, b circuit.Kind) int { return cmp.Compare(countCouplers(where[a]), countCouplers(where[b])) })
	if countCouplers(where[circuit.ECR], where[circuit.CX]) > countCouplers(where[d.gate]) { // only the two together reach everywhere
		d.gate = circuit.ECR
		for pair := range where[circuit.CX] {
			if !where[circuit.ECR][pair] && !where[circuit.ECR][pair.reversed()] {
				d.list(pair, circuit.CX)
			}
		}
	}
	// A Heron's configuration lists rzz only if it was fetched with use_fractional_gates.
	fractional := d.gate == circuit.CZ && (!conf.lacks(circuit.RZZ) || conf.Processor.Family == "Heron")
	for pair := range where[d.gate] {
		if d.list(pair, d.gate); fractional && where[circuit.RZZ][pair] {
			d.list(pair, circuit.RZZ)
		}
	}
	return nil
}

func (c *configuration) lacks(kind circuit.Kind) bool {
	return !slices.Contains(c.Basis, kind.String())
}

// places returns the operands that "gates" gives for a gate, or nil if it gives none.
func (c *configuration) places(kind circuit.Kind) [][]*int {
	for _, g := range c.Gates {
		if g.Name == kind.String() {
			return g.Places
		}
	}
	return nil
}

// couplersOf returns where a two-qubit gate runs: on the whole coupling map, unless it has one of its own.
func (c *configuration) couplersOf(kind circuit.Kind) (map[Pair]bool, error) {
	all, err := c.pairs(c.Couplers, `"coupling_map"`)
	if err != nil || c.places(kind) == nil {
		return all, err
	}
	own, err := c.pairs(c.places(kind), fmt.Sprintf(`the "coupling_map" of %v`, kind))
	maps.DeleteFunc(own, func(pair Pair, _ bool) bool { return !all[pair] && !all[pair.reversed()] })
	return own, err
}

func (c *configuration) pairs(list [][]*int, name string) (map[Pair]bool, error) {
	pairs := map[Pair]bool{}
	for i, operands := range list {
		pair, err := pairOf(operands, c.Qubits)
		if err != nil {
			return nil, fmt.Errorf("pair %d of %s %w", i+1, name, err)
		}
		pairs[pair] = true
	}
	return pairs, nil
}

// countCouplers counts the pairs that are in any of the sets, whatever their direction.
func countCouplers(sets ...map[Pair]bool) int {
	couplers := map[Pair]bool{}
	for _, set := range sets {
		for pair := range set {
			couplers[pair.sorted()] = true
		}
	}
	return len(couplers)
}
