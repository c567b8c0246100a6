package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/cmplx"

	"qwoac/ansatz"
	"qwoac/circuit"
	"qwoac/internal/memory"
	"qwoac/sim/dense"
	"qwoac/sim/exact"
	"qwoac/sim/sparse"
)

const wholeName = "whole state"

// whole checks the whole state. It returns no report if that is beyond the budget, or could not fail.
func (j *job) whole(ctx context.Context, method Method, limit budget) (*Report, error) {
	terms, _ := j.terms()
	if terms > limit.terms || j.walkErrors() >= 1 {
		return nil, nil
	}
	if err := memory.Check(terms*bytesPerTerm, "checking the whole state", "use --method blocks"); err != nil {
		if method == Auto {
			return nil, nil
		}
		return nil, err
	}
	if j.encoding.DataBits() >= 64 { // as for a few customers and very many equal vehicles
		return nil, nil
	}
	w := &wholeCheck{job: j, method: method, result: Result{Name: wholeName, Coverage: Exhaustive, Bound: wholeBound + j.phaseRounding()}}
	err := w.run(ctx, limit)
	if errors.Is(err, errOverBudget) {
		return nil, nil
	}
	if err := w.result.fail(err); err != nil {
		return nil, err
	}
	if w.method == Auto {
		w.method = Sparse
	}
	report := newReport(w.method, w.result)
	report.TrotterFidelity, report.PhasesDiffer = w.fidelity, w.phasesDiffer
	return report, nil
}

// wholeCheck runs a circuit on only the qubits it uses, renumbered so that measured bit i is qubit i.
type wholeCheck struct {
	*job
	method       Method
	result       Result
	fidelity     *float64
	phasesDiffer bool

	gates  []circuit.Gate
	cuts   []int           // from 0 to the end
	names  []circuit.Qubit // each qubit's number in the circuit
	start  []circuit.Qubit // where each data bit of an operator's input lies
	inputs []term
	stages []ansatz.Stage

	startAssumed bool
}

func (w *wholeCheck) run(ctx context.Context, limit budget) error {
	if err := w.read(ctx, limit); err != nil {
		return err
	}
	want, err := w.expect(ctx, false)
	if err != nil {
		return err
	}
	w.result.Detail = fmt.Sprintf("all %.0f amplitudes as measured, work qubits at 0, invalid codes empty", w.spec.Problem.States())
	if !w.plan.FromZero() {
		w.result.Detail += ", from a random superposition of every state"
	}
	simulate := w.simulateSparse
	if w.method == Dense {
		simulate = w.simulateDense
	}
	got, err := simulate(ctx, limit)
	if err != nil {
		return err
	}
	if err := w.compare(got, want); err != nil || !w.plan.Uses(ansatz.PartialSwaps) {
		return err
	}
	ideal, err := w.expect(ctx, true)
	if err != nil {
		return err
	}
	fidelity, err := want.Fidelity(ctx, ideal)
	w.fidelity = &fidelity
	return err
}

// read takes in the whole circuit, and settles the method.
func (w *wholeCheck) read(ctx context.Context, limit budget) error {
	t, err := w.load(ctx)
	if err != nil {
		return err
	}
	defer t.close()
	w.gates, w.stages = t.peek(limit.gates+1), w.planAt(t.layers).Stages
	if t.err != nil {
		return t.err
	}
	if len(w.gates) > limit.gates {
		return errOverBudget
	}
	w.cuts = append(cleanCuts(t.marks), len(w.gates))
	measured := t.stream.Measured()
	if err := w.checkMeasured(measured, t.width); err != nil {
		return err
	}
	if err := w.renumber(t, measured); err != nil {
		return err
	}
	var written digits
	for _, g := range w.gates {
		written.add(g.Angle.Const)
	}
	_, cut := w.cutOff(written)
	w.result.Bound = min(w.result.Bound+cut, widestBound) + w.walkErrors()
	return w.chooseMethod(limit, len(t.layers))
}

// cleanCuts returns the positions at which the marks suggest that the state has few terms.
func cleanCuts(marks []mark) []int {
	cuts, stage := []int{0}, ""
	for _, m := range marks {
		// Routing blurs where calls end, but those of a phase separator are best run as one.
		if stage = cmp.Or(m.stage, stage); m.stage != "" || m.layout != nil && stage != ansatz.StagePhase {
			cuts = append(cuts, m.at)
		}
	}
	return cuts
}

func (w *wholeCheck) renumber(t *tape, measured []circuit.Qubit) error {
	numbers := map[circuit.Qubit]circuit.Qubit{}
	number := func(q circuit.Qubit) circuit.Qubit {
		if _, known := numbers[q]; !known {
			numbers[q], w.names = circuit.Qubit(len(w.names)), append(w.names, q)
		}
		return numbers[q]
	}
	for _, q := range measured {
		number(q)
	}
	for i := range w.gates {
		for k, q := range w.gates[i].Operands() {
			w.gates[i].Qubits[k] = number(q)
		}
	}
	if w.plan.FromZero() {
		return nil
	}
	start, assumed, err := w.inputPlaces(t.stream.Declarations(), t.markAt(0).layout, measured)
	for _, q := range start {
		w.start = append(w.start, number(q))
	}
	w.startAssumed = assumed
	return err
}

// input yields an operator's input, in the order of the simulator's states: every state, with a
// random phase. Two different operators agree on it with probability 0.
func (w *wholeCheck) input() func(ansatz.State) complex128 {
	rng, size := w.random(forAmplitudes), 1/math.Sqrt(w.spec.Problem.States())
	return func(ansatz.State) complex128 { return cmplx.Rect(size, 2*math.Pi*rng.Float64()) }
}

// expect returns the state that the circuit must end in or, if ideal, that it would with no product formula.
func (w *wholeCheck) expect(ctx context.Context, ideal bool) (*exact.Simulator, error) {
	sim, err := exact.New(ctx, w.spec.Problem, exact.Options{NoSymmetry: true})
	if err == nil && !w.plan.FromZero() {
		input := w.input()
		err = sim.Load(func(s ansatz.State) complex128 {
			amplitude := input(s)
			if !ideal {
				w.inputs = append(w.inputs, term{w.dataBits(s), amplitude})
			}
			return amplitude
		})
	}
	for _, s := range w.stages {
		if ideal && s.Operation == ansatz.PartialSwaps {
			s.Operation = ansatz.TranspositionWalk
		}
		if err == nil {
			err = sim.Apply(ctx, s)
		}
	}
	return sim, err
}

// dataBits encodes a state. Any that is checked whole has fewer than 64 bits.
func (w *wholeCheck) dataBits(s ansatz.State) (bits uint64) {
	w.encoding.Encode(s, func(bit int) { bits |= 1 << bit })
	return bits
}

// initial yields the terms of the state that the circuit starts from.
func (w *wholeCheck) initial() iter.Seq2[sparse.Basis, complex128] {
	return func(yield func(sparse.Basis, complex128) bool) {
		basis := make(sparse.Basis, sparse.Words(len(w.names)))
		if w.plan.FromZero() {
			yield(basis, 1)
		}
		for _, in := range w.inputs {
			clear(basis)
			for bit, q := range w.start {
				if in.bits>>bit&1 == 1 {
					basis.Flip(q)
				}
			}
			if !yield(basis, in.amplitude) {
				return
			}
		}
	}
}

// outcome is the state that a circuit ended in.
type outcome struct {
	terms iter.Seq2[sparse.Basis, complex128]
	lost  float64
}

func (w *wholeCheck) simulateDense(ctx context.Context, _ budget) (outcome, error) {
	state, err := dense.New(len(w.names))
	if err != nil {
		return outcome{}, err
	}
	state.Clear()
	for basis, amplitude := range w.initial() {
		state.SetAmplitude(basis[0], amplitude)
	}
	// Amplitudes too small to list can add up to no more than this.
	const lost = 1e-13
	terms := func(yield func(sparse.Basis, complex128) bool) {
		basis := sparse.Basis{0}
		for bits, amplitude := range state.Above(lost * math.Pow(2, -float64(len(w.names))/2)) {
			if basis[0] = bits; !yield(basis, amplitude) {
				return
			}
		}
	}
	return outcome{terms, lost}, state.Apply(ctx, w.gates, nil)
}

func (w *wholeCheck) simulateSparse(ctx context.Context, limit budget) (outcome, error) {
	terms, _ := w.terms()
	state := sparse.NewState(len(w.names), int(min(limit.growth*(terms+1<<13), memory.Available()/bytesPerTerm)))
	for basis, amplitude := range w.initial() {
		state.Add(basis, amplitude)
	}
	var err error
	for i := 1; i < len(w.cuts) && err == nil; i++ {
		state.Progress = func(done, _ int) { w.progress(w.cuts[i-1]+done, len(w.gates)) }
		err = state.Apply(ctx, w.gates[w.cuts[i-1]:w.cuts[i]], nil)
	}
	if errors.Is(err, sparse.ErrSpread) {
		err = unchecked(ErrNeedsOriginal, "its state grows too wide to follow, where the algorithm has %.0f amplitudes", terms)
	}
	return outcome{state.All(), state.Lost()}, err
}
