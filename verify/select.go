package verify

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/words"
	"qwoac/sim/sparse"
)

const (
	maxSelect      = 1 << 23 // gates
	maxSelectWords = 1 << 21 // of basis states, where a poor cut multiplies them
	selectSamples  = 1024    // at least, where there are so many inputs
)

// checkSelect expects exp(−iφS) for some φ, which it returns.
func (q *qubitizedCheck) checkSelect(degree int) (angle float64, err error) {
	t := q.begin("qubitized walk: select", gadgetBound)
	t.Coverage = Sampled
	s, length := q.newSelectInputs(degree), q.tape.find(1, maxSelect, beginsCall)
	angle, deviation, err := q.runSelect(s, length)
	if failure, failed := errors.AsType[*Failure](err); failed {
		if failure.Block, failure.Line = fmt.Sprintf("%v: select %d", q.stage, degree), q.tape.line(); failure.Unchecked {
			return 0, failure
		}
		if err = q.suspend(failure, nil, length); err == nil && q.inLastLayer(q.stage) && q.isLast() {
			q.suspect = nil
			err = unchecked(ErrNeedsOriginal, "its last select is not qwoac's own, perhaps only by phases that no shot shows")
		}
		return 0, err
	} else if err != nil {
		return 0, err
	}
	t.calls++
	t.Deviation = max(t.Deviation, deviation)
	t.Detail = fmt.Sprintf("%s, each on %d random states with %d/%d pairs of positions",
		words.Count(t.calls, "call"), s.count, s.pairs, q.encoding.Customers*q.encoding.Customers)
	return angle, nil
}

// selectInputs is a superposition ψ of basis states with random phases, beside Sψ.
type selectInputs struct {
	terms        []selectTerm
	index        map[string]int // by basis state
	count, pairs int
}

type selectTerm struct {
	basis        sparse.Basis
	own, swapped complex128 // in ψ and in Sψ
	i, j         int
}

func keyOf(basis sparse.Basis) string {
	key, _ := binary.Append(nil, binary.LittleEndian, []uint64(basis))
	return string(key)
}

// newSelectInputs pairs every position with every other, or if those are too many with itself
// and with some others.
func (q *qubitizedCheck) newSelectInputs(degree int) *selectInputs {
	n, rng := q.encoding.Customers, q.random(forSelect+uint64(degree)<<32)
	s := &selectInputs{index: map[string]int{}}
	at := func(state ansatz.State, i, j int) *selectTerm {
		basis := make(sparse.Basis, sparse.Words(q.tape.width))
		set := func(bit int) { basis.Flip(place(q.layout, circuit.Qubit(bit))) }
		q.encoding.Encode(state, set)
		for bit := range 2 * q.size {
			if (i|j<<q.size)>>bit&1 == 1 {
				set(q.encoding.DataBits() + bit)
			}
		}
		key := keyOf(basis)
		if _, known := s.index[key]; !known {
			s.index[key], s.terms = len(s.terms), append(s.terms, selectTerm{basis: basis, i: i, j: j})
		}
		return &s.terms[s.index[key]]
	}
	shifts := append([]int{0}, rng.Perm(n)...)
	pairs := map[[2]int]bool{}
	for round := range max(5, selectSamples/n+1) {
		for i := range n {
			j, state := (i+shifts[round%len(shifts)])%n, q.spec.Problem.RandomState(rng)
			amplitude := cmplx.Rect(1, 2*math.Pi*rng.Float64())
			at(state, i, j).own += amplitude
			state.Perm[i], state.Perm[j] = state.Perm[j], state.Perm[i]
			at(state, i, j).swapped += amplitude
			s.count, pairs[[2]int{i, j}] = s.count+1, true
		}
	}
	s.pairs = len(pairs)
	return s
}

// runSelect consumes so many gates if they turn the two eigenspaces of S, each by one phase.
func (q *qubitizedCheck) runSelect(s *selectInputs, length int) (angle, deviation float64, err error) {
	after, err := q.layoutAt(length)
	if err != nil {
		return 0, 0, err
	}
	gates := q.tape.peek(length)
	if after != nil {
		used := q.encoding.DataBits() + 2*q.size
		if min(len(after), len(q.layout)) < used {
			return 0, 0, unchecked(errNeedsComments, "nothing says where it leaves the positions")
		}
		gates = slices.Concat(gates, swapsHome(slices.Clone(after[:used]), q.layout[:used]))
	}
	state := sparse.NewState(q.tape.width, max(8*len(s.terms), maxSelectWords/sparse.Words(q.tape.width)))
	for _, t := range s.terms {
		if t.own != 0 {
			state.Add(t.basis, t.own)
		}
	}
	if err := state.Apply(q.ctx, gates, nil); errors.Is(err, sparse.ErrSpread) {
		return 0, 0, unchecked(ErrNeedsOriginal, "the state grows too wide to follow")
	} else if err != nil {
		return 0, 0, err
	}
	got := make([]complex128, len(s.terms))
	var squares float64
	for basis, amplitude := range state.All() {
		if i, known := s.index[keyOf(basis)]; known {
			got[i] = amplitude
		} else {
			squares += norm(amplitude)
		}
	}
	var even, odd complex128
	for i, t := range s.terms {
		even, odd = even+cmplx.Conj(t.own+t.swapped)*got[i], odd+cmplx.Conj(t.own-t.swapped)*got[i]
	}
	even, odd = direction(even), direction(odd)
	want := func(t selectTerm) complex128 { return (even*(t.own+t.swapped) + odd*(t.own-t.swapped)) / 2 }
	worst := 0
	for i, t := range s.terms {
		if squares += norm(got[i] - want(t)); norm(got[i]-want(t)) > norm(got[worst]-want(s.terms[worst])) {
			worst = i
		}
	}
	if deviation = math.Sqrt(squares) + state.Lost(); !(deviation <= gadgetBound) {
		t := s.terms[worst]
		data, _ := q.encoding.Decode(func(bit int) bool { return t.basis.Bit(place(q.layout, circuit.Qubit(bit))) })
		return 0, 0, &Failure{
			Reason: "it is no rotation by the swap of the two positions", deviation: min(deviation, farthest),
			Input: fmt.Sprintf("i = %d, j = %d, %s, among others", t.i, t.j, formatState(data)),
			Got:   formatAmplitude(got[worst]), Want: formatAmplitude(want(t)),
		}
	}
	q.tape.consume(length)
	q.layout = after
	return cmplx.Phase(odd*cmplx.Conj(even)) / 2, deviation, nil
}
