package dense

import (
	"math/cmplx"

	"qwoac/circuit"
)

const maxArity = len(circuit.Gate{}.Qubits)

// A relabelling is an affine permutation of the states of a gate's operands.
type relabelling struct {
	reads []mask // the parity of the old state that becomes bit i
	flips []mask // the old state that becomes bit i alone
	shift mask   // added last
}

// An action is what a gate does after its relabelling. A diagonal gate has terms, and any other
// has a flip and weights. All are over the states of its operands.
type action struct {
	terms   []term
	flip    mask
	weights []weights
}

// A term multiplies an amplitude by phase where a parity is even, and by its inverse where odd.
type term struct {
	parity mask
	phase  complex128
}

// weights give a new amplitude as stay·(the old one) + move·(the old one a flip away).
type weights struct{ stay, move complex128 }

// A shape is a kind of gate, taken apart.
type shape struct {
	relabelling *relabelling // nil for none
	shift, flip mask         // where the matrix is not 0, row^column is shift or shift^flip
	fixed       action       // of a kind with no angle
}

var shapes = func() (shapes [circuit.KindCount]shape) {
	for kind := range circuit.KindCount {
		shapes[kind] = shapeOf(kind)
	}
	return shapes
}()

// shapeOf reads a kind's shape from its matrix, at an angle where no entry is 0 by chance.
func shapeOf(kind circuit.Kind) shape {
	matrix, size := kind.Matrix(1), mask(1)<<kind.Arity()
	if r := asRelabelling(matrix, kind.Arity()); r != nil {
		return shape{relabelling: r}
	}
	var s shape
	for matrix[s.shift] == 0 {
		s.shift++
	}
	for i, entry := range matrix {
		if flip := mask(i)/size ^ mask(i)%size ^ s.shift; entry != 0 && flip != 0 {
			if s.flip != 0 && s.flip != flip {
				panic("dense: " + kind.String() + " mixes more than two amplitudes")
			}
			s.flip = flip
		}
	}
	if s.shift != 0 {
		same := newFrame(kind.Arity())
		s.relabelling = &relabelling{reads: same.reads, flips: same.flips, shift: s.shift}
	}
	s.fixed = s.action(matrix, size)
	return s
}

// asRelabelling returns nil unless the matrix is an affine permutation.
func asRelabelling(matrix []complex128, arity int) *relabelling {
	size := mask(1) << arity
	image := func(column mask) mask {
		row := mask(0)
		for matrix[row*size+column] == 0 {
			row++
		}
		return row
	}
	r := &relabelling{reads: make([]mask, arity), flips: make([]mask, arity), shift: image(0)}
	for i := range arity {
		for j := range arity {
			r.reads[i] |= (image(1<<j) ^ r.shift) >> i & 1 << j
		}
	}
	for column := range size {
		linear := dots(r.reads, column)
		if matrix[(linear^r.shift)*size+column] != 1 {
			return nil
		}
		for i := range arity {
			if linear == 1<<i {
				r.flips[i] = column
			}
		}
	}
	return r
}

// action returns what is left of a size × size matrix of this shape after the relabelling.
func (s *shape) action(matrix []complex128, size mask) action {
	entry := func(row, column mask) complex128 { return matrix[row*size+(column^s.shift)] }
	if s.flip != 0 {
		a := action{flip: s.flip, weights: make([]weights, size)}
		for row := range size {
			a.weights[row] = weights{stay: entry(row, row), move: entry(row, row^s.flip)}
		}
		return a
	}
	// The terms are the Walsh transform of the diagonal's angles.
	var angles [1 << maxArity]float64
	for row := range size {
		angle := cmplx.Phase(entry(row, row)) / float64(size)
		for parity := range size {
			angles[parity] += angle * float64(1-2*parity.dot(row))
		}
	}
	var a action
	for parity, angle := range angles[:size] {
		if angle != 0 {
			a.terms = append(a.terms, term{mask(parity), cmplx.Rect(1, angle)})
		}
	}
	return a
}

// at returns the term's factor at a place.
func (t term) at(place mask) complex128 {
	if t.parity.dot(place) == 1 {
		return cmplx.Conj(t.phase)
	}
	return t.phase
}
