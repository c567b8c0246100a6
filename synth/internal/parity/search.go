package parity

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"qwoac/circuit"
)

// The search's effort is set by counts, never by a clock, so that its answer is repeatable.
const (
	fitBudget   = 1 << 19 // table entries fitted, over all orders of the bits
	maxOrders   = 200
	searchedSet = 3       // how many of the best sets of terms get a beam search
	beamBudget  = 1 << 24 // steps of one beam search
	maxBeam     = 128
	beamPerTerm = 7
)

// SearchPhases is Phases with fewer CX, for tables that are small or used many times. It tries
// many orders of the bits for a short list of terms, then searches for networks that reach them
// with any qubit as a target.
func (t *Table) SearchPhases() []circuit.Gate {
	// A network's length counts both its CX and its terms, which bound what a search can reach.
	shortest := func(a, b fitting) int { return cmp.Compare(len(a.gates), len(b.gates)) }
	rng := rand.New(rand.NewPCG(0, 0))
	order := make([]circuit.Qubit, t.bits)
	for i := range order {
		order[i] = circuit.Qubit(i)
	}
	fittings := []fitting{t.fitInOrder(order)}
	tries := min(maxOrders, t.bits*t.bits, fitBudget>>t.bits)
	for try := range tries { // first at random, then by moving one bit of the best order so far
		order = slices.Clone(slices.MinFunc(fittings, shortest).order)
		if try < tries/4 {
			rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		} else {
			from := rng.IntN(len(order))
			moved := order[from]
			order = slices.Insert(slices.Delete(order, from, from+1), rng.IntN(len(order)), moved)
		}
		fittings = slices.Insert(fittings, 0, t.fitInOrder(order))
	}
	slices.SortStableFunc(fittings, shortest)
	fittings = slices.CompactFunc(fittings, func(a, b fitting) bool {
		return slices.EqualFunc(a.terms, b.terms, func(x, y term) bool { return x.mask == y.mask })
	})
	fittings = fittings[:min(searchedSet, len(fittings))]
	limit := circuit.CXCount(fittings[0].gates)
	var searches sync.WaitGroup
	for i, f := range fittings {
		searches.Go(func() {
			if gates := beamNetwork(f.terms, t.bits, limit); gates != nil {
				fittings[i].gates = gates
			}
		})
	}
	searches.Wait()
	best := slices.MinFunc(fittings, func(a, b fitting) int { return cmp.Compare(circuit.CXCount(a.gates), circuit.CXCount(b.gates)) })
	return circuit.Call{Block: &circuit.Block{Gates: best.gates}, Qubits: best.order, Angle: circuit.Parameter.Times(1)}.AppendGates(nil)
}

// fitting is a table's terms and a network for them, with its bit order[i] renumbered i.
type fitting struct {
	order []circuit.Qubit
	terms []term
	gates []circuit.Gate
}

func (t *Table) fitInOrder(order []circuit.Qubit) fitting {
	renumbered := Table{bits: t.bits, entries: make([]entry, len(t.entries))}
	for i, e := range t.entries {
		renumbered.entries[i].value = e.value
		for rank, bit := range order {
			renumbered.entries[i].code |= e.code >> bit & 1 << rank
		}
	}
	terms := renumbered.fit()
	return fitting{order, terms, grayNetwork(terms, t.bits)}
}

// frontier is the state after some CX. Parities are written over what the wires now hold, so a
// term is within reach when one bit is left.
type frontier struct {
	path *step
	todo []uint32 // the terms not yet reached
	home []uint32 // each wire's first value
}

// step is a CX and those before it.
type step struct {
	before          *step
	control, target uint8
}

// move is a CX that could follow a frontier. From the high bits down it holds an estimate of the CX
// needed after it, the frontier's place in the beam, the target and the control. The last three
// are inverted, so that ties go to the less favoured frontiers and keep the beam varied.
type move uint64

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
	size := min(maxBeam, beamPerTerm*len(terms), beamBudget/(1+limit*width*width*(width+len(terms)/4)))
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
			if next.follow(&beam[^uint16(m>>16)], ^uint8(m), ^uint8(m>>8)); next.done() {
				return next.network(terms)
			}
			if key := next.hash(); !seen[key] {
				seen[key] = true
				if kept++; kept == size {
					ceiling = int32(m>>32) + oneCX/4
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
				moves = append(moves, move(estimate)<<32|move(^uint32(index<<16|target<<8|control)))
			}
		}
	}
	return moves
}

// follow sets the frontier to another after one more CX.
func (f *frontier) follow(from *frontier, control, target uint8) {
	f.path, f.todo, f.home = &step{from.path, control, target}, f.todo[:0], f.home[:0]
	for _, mask := range from.todo {
		if mask ^= mask >> target & 1 << control; mask&(mask-1) != 0 {
			f.todo = append(f.todo, mask)
		}
	}
	for _, mask := range from.home {
		f.home = append(f.home, mask^mask>>target&1<<control)
	}
}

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
