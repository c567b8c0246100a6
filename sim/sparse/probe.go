package sparse

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"qwoac/circuit"
)

const (
	probeLanes   = 8 // terms: enough that a control is seldom the same in all of them
	probeCluster = 9 // qubits: larger clusters cost more than the cuts they save
)

// frames are one-qubit gates that a state has yet to apply to its terms. Lowering can leave the
// target of a Toffoli turned until its next use, and a thousand such qubits are still one term.
type frames map[circuit.Qubit]matrix

// probe follows a few of a state's terms. It only guides: any cut and any frames give the same state.
type probe struct {
	*Batch
	spreading []circuit.Qubit // in superposition, and in no frame that would undo it
}

func (s *State) newProbe() *probe {
	var sample []uint64
	for i := range uint64(probeLanes) {
		sample = append(sample, s.at(int(Basis{i}.hash()>>1%uint64(len(s.amplitudes))))...)
	}
	p := &probe{Batch: NewBatch(s.width)}
	p.MaxEntangled = probeCluster
	p.Load(sample)
	for q, frame := range s.frames {
		*p.wires[q].frame() = frame
	}
	return p
}

// spreadAfter takes note of a gate just applied, and returns how many terms a lane now has.
func (p *probe) spreadAfter(g *circuit.Gate) float64 {
	for _, q := range g.Operands() {
		if !slices.Contains(p.spreading, q) {
			p.spreading = append(p.spreading, q)
		}
		if g.Kind.Arity() > 1 && !p.settle(q) {
			p.clusterOf(q).age++
		}
	}
	p.spreading = slices.DeleteFunc(p.spreading, func(q circuit.Qubit) bool {
		if p.settle(q) {
			return true
		}
		_, framed := p.frameOf(q)
		return framed
	})
	return spread(p.superposed(p.spreading))
}

// frameOf finds a basis in which a qubit is 0 or 1 in every lane. One that only its own gates have
// put in superposition gets none, since it is likely to be a control next.
func (p *probe) frameOf(q circuit.Qubit) (frame matrix, ok bool) {
	c := p.flushed(q)
	if len(c.qubits) > 1 || c.age == 0 {
		return frame, false
	}
	zero, one := c.amplitudes[0], c.amplitudes[1]
	length := math.Sqrt(norm(zero) + norm(one))
	zero, one = scale(zero, 1/length), scale(one, 1/length)
	frame = matrix{zero, -cmplx.Conj(one), one, cmplx.Conj(zero)}
	undo := frame.inverse()
	for class := range c.count {
		if zero, one := undo.times(c.amplitudes[2*class], c.amplitudes[2*class+1]); min(norm(zero), norm(one)) > p.noise(c) {
			return frame, false
		}
	}
	return frame, true
}

// nextCut returns the length of the next piece. A cut wastes no terms where the spread never gets
// lower afterwards, so it takes the last such place with no spread, or with the least there is.
// A superposition that lasts has to be paid for anyway, so a long piece that makes one beats a short
// piece that stops just before it.
func (s *State) nextCut(gates []circuit.Gate, values []float64) (int, error) {
	var cuts []cut // those that no later one beats, so with spreads rising
	p := s.newProbe()
	for i := range gates {
		if err := p.Apply(gates[i:i+1], values); errors.Is(err, ErrSpread) {
			break
		} else if err != nil {
			return 0, err
		}
		here := cut{i + 1, p.spreadAfter(&gates[i])}
		for len(cuts) > 0 && cuts[len(cuts)-1].spread >= here.spread {
			cuts = cuts[:len(cuts)-1]
		}
		cuts = append(cuts, here)
	}
	if len(cuts) > 1 && cuts[0].spread == 1 && cuts[1].gatesPerTerm() > cuts[0].gatesPerTerm() {
		return cuts[1].length, nil
	}
	return cuts[0].length, nil
}

// cut is a place to end a piece, and how many terms each input has become there.
type cut struct {
	length int
	spread float64
}

// gatesPerTerm is what a cut gets done for each term that it leaves.
func (c cut) gatesPerTerm() float64 { return float64(c.length) / c.spread }

// framesAfter returns the frames in which to leave the qubits that the gates touch.
func (s *State) framesAfter(gates []circuit.Gate, values []float64) frames {
	p, after := s.newProbe(), frames{}
	for i := range gates {
		if p.Apply(gates[i:i+1], values) != nil {
			return nil
		}
		p.spreadAfter(&gates[i])
	}
	for i, w := range p.wires {
		q := circuit.Qubit(i)
		if w.cluster == nil {
			continue
		}
		if frame, ok := p.frameOf(q); ok {
			after[q] = frame
		} else if len(w.cluster.qubits) > 1 && w.cluster.qubits[0] == q {
			w.cluster.align(after)
		}
	}
	return after
}

// align adds frames for the qubits of a cluster, if in those it has fewer terms. It finds the ones
// in which each qubit is a copy of the same bit, as where a control has been fanned out.
func (c *cluster) align(found frames) {
	before, axes := spread([]*cluster{c}), make([]matrix, len(c.qubits))
	for i := range axes {
		axes[i] = c.axis(1 << i)
	}
	for i, frame := range axes {
		undo := frame.inverse()
		rotate(c.amplitudes, 1<<i, &undo)
	}
	if spread([]*cluster{c}) < before {
		for i, frame := range axes {
			found[c.qubits[i]] = frame
		}
	}
}

// axis returns the basis along which a qubit is most strongly tied to any other.
func (c *cluster) axis(stride int) matrix {
	var across complex128 // the Bloch vector: x + iy, and z
	var along float64
	for class := range c.count {
		vector := c.vector(class)
		for other := 1; other < len(vector); other *= 2 {
			// Find the other qubit at 0, at + or at +i: one of them is not across its own axis.
			for _, mix := range [...]complex128{0, 1, 1i} {
				var xy complex128
				var z float64
				for i := range vector {
					if other != stride && i&(stride|other) == 0 {
						zero, one := vector[i]+mix*vector[i|other], vector[i|stride]+mix*vector[i|stride|other]
						xy, z = xy+2*cmplx.Conj(zero)*one, z+norm(zero)-norm(one)
					}
				}
				if norm(xy)+z*z > norm(across)+along*along {
					across, along = xy, z
				}
			}
		}
	}
	sin, cos := math.Sincos(math.Atan2(cmplx.Abs(across), along) / 2)
	one := cmplx.Rect(sin, cmplx.Phase(across))
	return matrix{complex(cos, 0), -cmplx.Conj(one), one, complex(cos, 0)}
}
