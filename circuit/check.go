package circuit

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Check reports the first thing that makes the circuit ill-formed: an operand out of range or
// repeated, or an angle that is not finite.
func (c *Circuit) Check() error {
	checked := map[*Block]bool{}
	for _, stage := range c.Stages {
		for call := range stage.Calls {
			err := c.checkCall(call)
			if err == nil && !checked[call.Block] {
				checked[call.Block], err = true, c.checkBlock(call.Block)
			}
			if err != nil {
				return fmt.Errorf("stage %s, block %s: %w", stage.Name, call.Block.Name, err)
			}
		}
	}
	return checkOperands(c.Measured, c.Width)
}

func (c *Circuit) checkCall(call Call) error {
	if len(call.Qubits) != call.Block.Width {
		return fmt.Errorf("it takes %d qubits and is given %d", call.Block.Width, len(call.Qubits))
	}
	return errors.Join(checkOperands(call.Qubits, c.Width), checkAngle(call.Angle, len(c.Symbols)))
}

func (c *Circuit) checkBlock(block *Block) error {
	width := block.Width
	if width == 0 {
		width = c.Width
	}
	for _, g := range block.Gates {
		if err := g.Check(width, 1); err != nil {
			return err
		}
	}
	return nil
}

// Check reports why the gate cannot stand in a circuit with so many qubits and symbols.
func (g *Gate) Check(width, symbols int) error {
	if g.Kind >= KindCount {
		return fmt.Errorf("there is no gate of kind %d", g.Kind)
	}
	if err := checkOperands(g.Operands(), width); err != nil {
		return fmt.Errorf("%v: %w", *g, err)
	}
	if err := checkAngle(g.Angle, symbols); err != nil {
		return fmt.Errorf("%v: %w", *g, err)
	}
	return nil
}

// CheckAt is Check for a gate about to be run with these values of the symbols.
func (g *Gate) CheckAt(width int, values []float64) error {
	err := g.Check(width, len(values))
	if err == nil && !g.Angle.IsConst() && !(math.Abs(g.Angle.Value(values)) <= math.MaxFloat64) {
		return fmt.Errorf("%v: its angle has no finite value", *g)
	}
	return err
}

func checkOperands(qubits []Qubit, width int) error {
	for i, q := range qubits {
		if q < 0 || int(q) >= width {
			return fmt.Errorf("qubit %d is not among the %d there are", q, width)
		}
		if slices.Contains(qubits[:i], q) {
			return fmt.Errorf("qubit %d is used twice", q)
		}
	}
	return nil
}

func checkAngle(a Angle, symbols int) error {
	if sum := a.Const + a.Coeff; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return errors.New("an angle is not finite")
	}
	if a.Symbol < 0 || int(a.Symbol) > symbols {
		return fmt.Errorf("symbol %d is not declared", a.Symbol)
	}
	return nil
}
