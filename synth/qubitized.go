package synth

import (
	"errors"

	"qwoac/ansatz"
	"qwoac/circuit"
)

func (p *program) qubitizedWalk(*circuit.Block, []ansatz.Layer) (step, error) {
	return nil, errors.New("the qubitized walk is not available")
}
