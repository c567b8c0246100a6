package parity

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"qwoac/circuit"
)

// The beam is as wide as these allow.
const (
	beamBudget  = 1 << 24 // steps of one search
	maxBeam     = 128
	beamPerTerm = 7
)

// frontier is the state after some CX. Parities are written over what the wires now hold, so a
// term is within reach when one bit is left.
type frontier struct {
	path *trail
	todo []uint32 // the terms not yet reached
	home []uint32 // each wire's first value
}

// trail is a CX and those before it.
type trail struct {
	before          *trail
	control, target uint8
}

// move is a CX that could follow a frontier. From the high bits down it holds an estimate of the CX
// needed after it, the frontier's place in the beam, the target and the control. The last three
// are inverted, so that ties go to the less favoured frontiers and keep the beam varied.
type move uint64

func newMove(estimate int32, from, control, target int) move {
	return move(estimate)<<32 | move(^uint32(from<<16|target<<8|control))
}

func (m move) estimate() int32 { return int32(m >> 32) }
func (m move) from() int       { return int(^uint16(m >> 16)) }
func (m move) target() uint8   { return ^uint8(m >> 8) }
func (m move) control() uint8  { return ^uint8(m) }

// beamNetwork returns a network for the terms in fewer than limit CX, or nil if it finds none.
func beamNetwork(terms []term, width, limit int) []circuit.Gate {
	var start frontier
	for _, t := range terms {
		if bits.OnesCount32(t.mask) > 1 {
			start.todo = append(start.todo, t.mask)
		}
	}
	for wire := range width {
		start.home = append(start.home, 1<<wire)
	}
	// For each CX of the way, a frontier weighs width² moves, each about as dear as this.
	perMove := width + len(terms)/4
	size := min(maxBeam, beamPerTerm*len(terms), beamBudget/(1+limit*width*width*perMove))
	if size == 0 {
		return nil
	}
	beam, spare := append(make([]frontier, 0, size), start), make([]frontier, size)
	seen := map[uint64]bool{}
	var moves []move
	ceiling := int32(math.MaxInt32) // a move far worse than all that made the last beam will not make this one
	for left := limit - 1; left > 0; left-- {
		moves = moves[:0]
		for i := range beam {
			if len(beam[i].todo) <= left { // a CX reaches one term at most
				moves = beam[i].appendMoves(moves, i, ceiling)
			}
		}
		kept := 0
		ceiling = math.MaxInt32
		for m := range ascending(moves) {
			next := &spare[kept]
			next.follow(&beam[m.from()], m.control(), m.target())
			if next.done() {
				return next.network(terms)
			}
			if key := next.hash(); !seen[key] {
				seen[key] = true
				if kept++; kept == size {
					ceiling = m.estimate() + oneCX/4
					break
				}
			}
		}
		beam, spare = spare[:kept], beam[:size]
	}
	return nil
}

// ascending yields moves in order, and sorts no further than it is asked to.
func ascending(moves []move) iter.Seq[move] {
	var visit func(moves []move, yield func(move) bool) bool
	visit = func(moves []move, yield func(move) bool) bool {
		for len(moves) > 0 {
			last, lower := len(moves)-1, 0
			moves[last/2], moves[last] = moves[last], moves[last/2]
			pivot := moves[last]
			for i, m := range moves[:last] {
				if moves[i], moves[lower] = moves[lower], m; m < pivot {
					lower++
				}
			}
			moves[last] = moves[lower]
			if !visit(moves[:lower], yield) || !yield(pivot) {
				return false
			}
			moves = moves[lower+1:]
		}
		return true
	}
	return func(yield func(move) bool) { visit(moves, yield) }
}

// oneCX is the unit of estimates, which are whole numbers so that every processor ranks them alike.
const oneCX = 2000

// effort guesses the CX that a term of some weight still costs. It is concave, because heavy
// terms share their way.
var effort = func() (table [34]int32) {
	for weight := 2; weight < len(table); weight++ {
		table[weight] = oneCX/2 + int32(oneCX/2*math.Sqrt(float64(weight-1)))
	}
	return table
}()

// homeEffort guesses the CX that each wrong bit of a wire's first value costs to put back.
const homeEffort = 0.15 * oneCX

func (f *frontier) appendMoves(moves []move, index int, ceiling int32) []move {
	// A CX changes the masks that hold its target: it adds its control to them, or takes it out.
	var adding [32]int32       // by target: the change if the control is new to them all
	var removing [32][32]int32 // by target and control: the correction for those that hold it
	// The indices below are masked with 31 only so that the compiler drops its bounds checks.
	base := int32(0)
	for _, mask := range f.todo {
		weight := bits.OnesCount32(mask)
		base += effort[weight]
		up, down := effort[weight+1]-effort[weight], effort[weight-1]-effort[weight+1]
		for rest := mask; rest != 0; rest &= rest - 1 {
			high := bits.TrailingZeros32(rest) & 31
			adding[high] += up
			for lower := mask ^ rest; lower != 0; lower &= lower - 1 {
				low := bits.TrailingZeros32(lower) & 31
				removing[high][low] += down
				removing[low][high] += down
			}
		}
	}
	for wire, mask := range f.home {
		wrong := mask ^ 1<<wire
		base += homeEffort * int32(bits.OnesCount32(wrong))
		for rest := mask; rest != 0; rest &= rest - 1 {
			target := bits.TrailingZeros32(rest) & 31
			adding[target] += homeEffort
			for controls := wrong; controls != 0; controls &= controls - 1 {
				removing[target][bits.TrailingZeros32(controls)&31] -= 2 * homeEffort
			}
		}
	}
	for target := range f.home {
		for control, correction := range removing[target][:len(f.home)] {
			if estimate := base + adding[target] + correction; estimate <= ceiling && control != target {
				moves = append(moves, newMove(estimate, index, control, target))
			}
		}
	}
	return moves
}

// follow sets the frontier to another after one more CX.
func (f *frontier) follow(from *frontier, control, target uint8) {
	f.path, f.todo, f.home = &trail{from.path, control, target}, f.todo[:0], f.home[:0]
	for _, mask := range from.todo {
		if mask = afterCX(mask, control, target); bits.OnesCount32(mask) > 1 {
			f.todo = append(f.todo, mask)
		}
	}
	for _, mask := range from.home {
		f.home = append(f.home, afterCX(mask, control, target))
	}
}

// afterCX writes a parity over the wires as a CX leaves them. The old target is the new one XOR the
// control, so a parity that has the target gains or loses the control.
func afterCX(mask uint32, control, target uint8) uint32 { return mask ^ (mask>>target&1)<<control }

func (f *frontier) done() bool {
	for wire, mask := range f.home {
		if mask != 1<<wire {
			return false
		}
	}
	return len(f.todo) == 0
}

func (f *frontier) hash() (h uint64) {
	for _, masks := range [][]uint32{f.todo, f.home} {
		for _, mask := range masks {
			h = bits.RotateLeft64((h^uint64(mask))*0x9e3779b97f4a7c15, 29)
		}
	}
	return h
}

// network replays the CX that led here, and rotates each term when a wire first holds it.
func (f *frontier) network(terms []term) (gates []circuit.Gate) {
	var path []circuit.Gate
	for s := f.path; s != nil; s = s.before {
		path = append(path, circuit.CX.On(circuit.Qubit(s.control), circuit.Qubit(s.target)))
	}
	coeffs := map[uint32]float64{}
	for _, t := range terms {
		coeffs[t.mask] = t.coeff
	}
	wires := slices.Clone(f.home)
	rotate := func(q circuit.Qubit) {
		if coeff, ok := coeffs[wires[q]]; ok {
			gates = append(gates, phase(coeff, q))
			delete(coeffs, wires[q])
		}
	}
	for q := range wires {
		rotate(circuit.Qubit(q))
	}
	for _, cx := range slices.Backward(path) {
		gates = append(gates, cx)
		wires[cx.Qubits[1]] ^= wires[cx.Qubits[0]]
		rotate(cx.Qubits[1])
	}
	return gates
}
