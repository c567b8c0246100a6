package dense

import "qwoac/circuit"

// A frame is an affine map between basis states and places in memory. The gates x, cx and swap
// change the frame and leave the amplitudes where they are.
type frame struct {
	reads    []mask // the parity of a place that is qubit q, before inversion
	flips    []mask // how the place changes when qubit q alone does
	inverted mask   // the basis state at place 0
}

func newFrame(width int) frame {
	f := frame{reads: make([]mask, width), flips: make([]mask, width)}
	for q := range width {
		f.reads[q], f.flips[q] = 1<<q, 1<<q
	}
	return f
}

func (f *frame) place(basis uint64) mask { return combine(f.flips, mask(basis)^f.inverted) }

func (f *frame) basis(place mask) uint64 { return uint64(dots(f.reads, place) ^ f.inverted) }

// A view is the frame of one gate's operands, which it numbers from 0.
type view struct {
	reads, flips [maxArity]mask
	inverted     mask
}

func (f *frame) view(operands []circuit.Qubit) view {
	var v view
	for i, q := range operands {
		v.reads[i], v.flips[i] = f.reads[q], f.flips[q]
		v.inverted |= f.inverted >> q & 1 << i
	}
	return v
}

// relabel applies the part of a gate that moves no amplitude.
func (f *frame) relabel(operands []circuit.Qubit, r *relabelling) {
	v := f.view(operands)
	change := v.inverted ^ dots(r.reads, v.inverted) ^ r.shift
	for i, q := range operands {
		f.reads[q] = combine(v.reads[:], r.reads[i])
		f.flips[q] = combine(v.flips[:], r.flips[i])
		f.inverted ^= change >> i & 1 << q
	}
}
